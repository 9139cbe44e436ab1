import { gaussLaguerre, gaussLegendre, type Rule } from "./gauss";
import { normalized } from "./logarithms";
import { type Method, type Solution, sum } from "./network";
import { homogeneous, productFormOf, stretchedSolution } from "./product-form";
import { closed, noPriorities, type Requirement, requireAll, uncorrected } from "./requirements";

const ORDER = 96;
/** The integrand is neglected where its logarithm is this far below its peak. */
const DEPTH = 40;

/** The point between `inside` and `outside` at which `holds` stops being true. */
function boundary(inside: number, outside: number, holds: (u: number) => boolean): number {
  let [good, bad] = [inside, outside];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return bad;
}

const singleServers: Requirement = (network) => {
  const pool = productFormOf(network).queues.find(({ servers }) => servers > 1);
  return pool && `it needs single servers, and "${network.stations[pool.station].name}" has ${pool.servers}`;
};

/**
 * The McKenna-Mitra integral for m identical single servers, as theorem 2 of Casale, Gao, Niu and Zhu reduces it:
 * G(m, N) ∝ ∫ u^(m−1) e^−u Π (Z_r + D_r u)^N_r du. Residence over demand is G(m + 1, N − 1_r) / G(m, N − 1_r), the
 * mean of u/m under that integrand. It has one peak, and `place` says where the rule's nodes go around it.
 */
function quadrature(
  makeRule: () => Rule,
  place: (from: number, to: number, degree: number) => [start: number, scale: number],
): Method {
  let rule: Rule | undefined;
  return {
    whyNot: requireAll(closed, noPriorities, uncorrected, singleServers, homogeneous),
    solve(network): Solution {
      rule ??= makeRule();
      const { nodes, logWeights } = rule;
      const form = productFormOf(network);
      const m = form.queues.length;
      const demand = form.queues[0]?.demand;
      const stretches = form.population.map((count, arriving) => {
        if (m === 0 || count === 0) return 1;
        const others = form.population.with(arriving, Math.max(0, count - 1));
        const visiting = [...others.keys()].filter((r) => others[r] > 0 && demand[r] > 0);
        const degree = sum(visiting.map((r) => others[r])) + m;
        const log = (u: number): number =>
          (m - 1) * Math.log(u) - u + sum(visiting.map((r) => others[r] * Math.log(form.delay[r] / demand[r] + u)));
        const rises = (u: number): boolean =>
          (m - 1) / u + sum(visiting.map((r) => others[r] / (form.delay[r] / demand[r] + u))) > 1;
        const peak = boundary(0, degree, rises);
        const matters = (u: number): boolean => log(u) > log(peak) - DEPTH;
        const [start, scale] = place(
          boundary(peak, 0, matters),
          boundary(peak, 2 * degree + 5 * DEPTH, matters),
          degree,
        );
        const points = nodes.map((x) => start + scale * x);
        const weights = normalized(points.map((u, i) => logWeights[i] + log(u)));
        return sum(points.map((u, i) => weights[i] * u)) / m;
      });
      return stretchedSolution(network, form, (_, r) => stretches[r]);
    },
  };
}

/** Exact while the integrand's polynomial is within the rule's degree; beyond that the nodes are moved onto the peak. */
export const laguerre: Method = quadrature(
  () => gaussLaguerre(ORDER),
  (from, to, degree) => (degree < 2 * ORDER ? [0, 1] : [from, (to - from) / (2 * DEPTH)]),
);

export const legendre: Method = quadrature(
  () => gaussLegendre(ORDER),
  (from, to) => [from, to - from],
);
