import { logAdd, normalized } from "./logarithms";
import { type Method, type QueueingNetwork, type Solution, sum } from "./network";
import {
  homogeneous,
  type ProductForm,
  productFormFits,
  productFormOf,
  stretchedSolution,
  stretchOnArrival,
} from "./product-form";
import { requireAll } from "./requirements";

/**
 * The class-oriented method of moments for m identical queues and a delay, after Casale, Gao, Niu and Zhu,
 * "LN: A Meta-solver for Layered Queueing Network Analysis".
 */

/** Steps that the quadratic recursion may take, for means and for marginal probabilities alone. */
const MOST_STEPS = 5e7;
const MOST_STEPS_FOR_MARGINALS = 1e6;

/**
 * Theorem 1: a basis of G(m, ·) and G(m + 1, ·) at N and each N − 1_r is carried from one customer to the next.
 * Only ratios are needed, so it is rescaled at every step. Returns G(m + 1, N − 1_r) / G(m, N − 1_r) by chain.
 * Demands are multiplied by `nudge`, which changes nothing but the rounding.
 */
function stretchesByMoments({ population, delay, queues }: ProductForm, nudge: number): number[] {
  const m = queues.length;
  const [demand, think] = [queues[0].demand, delay].map((times) => times.map((time) => time * nudge));
  const order = [...population.keys()].filter((r) => population[r] > 0 && demand[r] > 0);
  let [own, added] = [1, 1];
  const ownLess = population.map(() => 0);
  const addedLess = population.map(() => 0);
  order.forEach((last, done) => {
    for (let n = 1; n <= population[last]; n++) {
      const grow = (g: number, gAdded: number): number => (think[last] * g + m * demand[last] * gAdded) / n;
      const next = grow(own, added);
      [ownLess[last], addedLess[last]] = [own / next, added / next];
      [own, added] = [1, 1 + demand[last] * addedLess[last]];
      for (const r of order.slice(0, done)) {
        ownLess[r] = grow(ownLess[r], addedLess[r]) / next;
        addedLess[r] = (population[r] - think[r] * ownLess[r]) / (m * demand[r]);
        added += demand[r] * addedLess[r];
      }
    }
  });
  return population.map((_, r) => (order.includes(r) ? addedLess[r] / ownLess[r] : 1));
}

/** Theorem 1 subtracts, which can lose every digit. Two runs that round differently show whether it has. */
function reliableStretches(form: ProductForm): number[] | undefined {
  if (form.queues[0].servers > 1) return undefined;
  const [first, second] = [1, 1.37].map((nudge) => stretchesByMoments(form, nudge));
  return first.every((stretch, r) => Math.abs(stretch - second[r]) < 1e-11 * stretch) ? first : undefined;
}

/** The speed of all the queues together with n present; for m single servers, n / (n + m − 1) of one. */
function speedOf({ queues }: ProductForm): (present: number) => number {
  return (n) => (queues.length > 1 ? n / (n + queues.length - 1) : Math.min(n, queues[0].servers));
}

/** Theorem 3, equation 5: the probabilities of n customers at the queues. It only adds, so it is stable. */
function presentAtQueues(form: ProductForm, population: readonly number[]): number[] {
  const speed = speedOf(form);
  const logs = new Float64Array(sum(population) + 1).fill(-Infinity);
  const gains = logs.map((_, n) => Math.log(n / speed(n)));
  logs[0] = 0;
  let customers = 0;
  population.forEach((count, r) => {
    const [think, demand] = [Math.log(form.delay[r]), Math.log(form.queues[0].demand[r])];
    for (let added = 0; added < count; added++) {
      for (let n = ++customers; n > 0; n--) logs[n] = logAdd(think + logs[n], demand + gains[n] + logs[n - 1]);
      logs[0] += think;
    }
  });
  return normalized(logs);
}

/** The probabilities at one of m identical queues: every way to share n customers among them is as likely. */
function presentAtOne(together: readonly number[], m: number): number[] {
  if (m === 1) return [...together];
  const one = together.map(() => 0);
  together.forEach((chance, n) => {
    let share = (m - 1) / (n + m - 1);
    for (let here = 0; here <= n; here++) {
      one[here] += chance * share;
      share *= (n - here) / (n - here + m - 2);
    }
  });
  return one;
}

function tooLong(network: QueueingNetwork): string | undefined {
  const form = productFormOf(network);
  const customers = sum(form.population);
  if (form.queues.length === 0 || customers ** 2 * form.population.length <= MOST_STEPS) return undefined;
  if (customers <= 1e6 && reliableStretches(form)) return undefined;
  return `its stable recursion would take too long for ${customers.toLocaleString("en")} customers (a quadrature would not)`;
}

export const comom: Method = {
  whyNot: requireAll(productFormFits, homogeneous, tooLong),
  solve(network): Solution {
    const form = productFormOf(network);
    const { population, queues } = form;
    if (queues.length === 0) return stretchedSolution(network, form, () => 1);
    const stretches =
      reliableStretches(form) ??
      population.map((count, r) => {
        if (count === 0) return 1;
        return stretchOnArrival(presentAtQueues(form, population.with(r, count - 1)), speedOf(form)) / queues.length;
      });
    const solution = stretchedSolution(network, form, (_, r) => stretches[r]);
    if (sum(population) ** 2 > MOST_STEPS_FOR_MARGINALS) return solution;
    const one = presentAtOne(presentAtQueues(form, population), queues.length);
    return {
      ...solution,
      marginals: network.stations.map((_, m) => (queues.some(({ station }) => station === m) ? one : [])),
    };
  },
};
