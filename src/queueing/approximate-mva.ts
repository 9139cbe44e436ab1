import { ArrivalModel } from "./arrival";
import { withinCapacity } from "./capacity";
import type { Method, MethodOptions, QueueingNetwork, Solution } from "./network";
import { isOpen, sum, throughputsAt } from "./network";
import { atMost, requireAll, stable } from "./requirements";

const TOLERANCE = 1e-10;
const ITERATION_LIMIT = 20_000;

/** By station and flow: the requests present and the busy servers, for each customer of the flow's chain. */
interface Shares {
  readonly present: number[][];
  readonly busy: number[][];
}

interface Estimate extends Shares {
  readonly wait: number[][];
  readonly converged: boolean;
}

/** Linearizer's D: how the shares change when a customer of each chain is taken away. */
type Deviations = readonly (Shares | undefined)[];

function perFlow({ stations }: QueueingNetwork, value: (m: number, f: number) => number): number[][] {
  return stations.map((station, m) => station.flows.map((_, f) => value(m, f)));
}

/**
 * The Bard-Schweitzer fixed point at one population: an arrival of chain j finds (N − e_j)(F + D_j) of each flow,
 * where F is its share at N (Li, equations 2.4 and 2.6).
 */
function core(
  network: QueueingNetwork,
  models: readonly ArrivalModel[],
  population: readonly number[],
  deviations: Deviations,
  start?: Estimate,
): Estimate {
  const { chains } = network;
  const wait = perFlow(network, (m, f) => start?.wait[m][f] ?? 0);
  const present = perFlow(network, () => 0);
  const busy = perFlow(network, () => 0);
  const cycle = new Float64Array(chains.length);
  const openWait = perFlow(network, () => 0);
  const look = (m: number, arriving: number): void => {
    const { found, station, openFlows } = models[m];
    const deviation = deviations[arriving];
    models[m].meet(population, arriving);
    for (let g = 0; g < station.flows.length; g++) {
      const others = found.customers[station.flows[g].chain];
      found.present[g] = others * Math.max(0, present[m][g] + (deviation?.present[m][g] ?? 0));
      found.busy[g] = Math.min(found.present[g], others * Math.max(0, busy[m][g] + (deviation?.busy[m][g] ?? 0)));
    }
    if (openFlows.length > 0) models[m].settleOpenFlows(arriving < 0 ? wait[m] : openWait[m]);
  };
  let change = Infinity;
  let damping = 1;
  for (let iteration = 0; ; iteration++) {
    for (let k = 0; k < chains.length; k++) cycle[k] = chains[k].thinkTime;
    models.forEach(({ station }, m) => {
      station.flows.forEach(({ chain, visits, service, secondPhase = 0 }, f) => {
        cycle[chain] += visits * (wait[m][f] + service - secondPhase);
      });
    });
    models.forEach(({ station }, m) => {
      station.flows.forEach(({ chain, visits, service }, f) => {
        const rate = population[chain] > 0 && cycle[chain] > 0 ? visits / cycle[chain] : 0;
        present[m][f] = rate * (wait[m][f] + service);
        busy[m][f] = rate * service;
      });
    });
    if (change < TOLERANCE || iteration === ITERATION_LIMIT) break;
    if (iteration % 50 === 49) damping = Math.max(0.1, damping * 0.7);
    change = 0;
    models.forEach((model, m) => {
      const { flows, servers } = model.station;
      if (servers === Infinity) return;
      let looked = -1;
      for (let f = 0; f < flows.length; f++) {
        const { chain, service } = flows[f];
        if (population[chain] <= 0) continue;
        if (looked !== chain) look(m, chain);
        looked = chain;
        const step = model.wait(f) - wait[m][f];
        wait[m][f] += damping * step;
        if (step !== 0) change = Math.max(change, Math.abs(step) / (wait[m][f] + service));
      }
    });
  }
  for (const m of models.keys()) look(m, -1);
  return { wait, present, busy, converged: change < 1e4 * TOLERANCE };
}

function approximate(network: QueueingNetwork, options: MethodOptions, refinements: number): Solution {
  const models = network.stations.map((station) => new ArrivalModel(network, station, options.multiserver));
  const population = network.chains.map((chain) => (isOpen(chain) ? 0 : chain.population));
  let deviations: Deviations = [];
  let estimate = core(network, models, population, deviations);
  for (let round = 0; round < refinements; round++) {
    const [full, known] = [estimate, deviations];
    deviations = population.map((customers, j) => {
      if (customers < 1) return undefined;
      const fewer = population.with(j, customers - 1);
      const less = core(network, models, fewer, known, full);
      const change = (kind: keyof Shares): number[][] =>
        perFlow(network, (m, f) =>
          fewer[network.stations[m].flows[f].chain] > 0 ? less[kind][m][f] - full[kind][m][f] : 0,
        );
      return { present: change("present"), busy: change("busy") };
    });
    estimate = core(network, models, population, deviations, full);
  }
  const { wait, converged } = estimate;
  return withinCapacity(network, { wait, converged, throughput: throughputsAt(network, wait) });
}

/** Arithmetic steps of one round of Linearizer's iteration at every population. */
export function linearizerCost({ chains, stations }: QueueingNetwork): number {
  return (chains.length + 1) * sum(stations.map((station) => station.flows.length ** 2));
}

export const schweitzer: Method = {
  takesCorrections: true,
  whyNot: stable,
  solve: (network, options = {}) => approximate(network, options, 0),
};

/** Chandy and Neuse's Linearizer. */
export const linearizer: Method = {
  takesCorrections: true,
  whyNot: requireAll(stable, atMost(5e6, "steps in each iteration", linearizerCost)),
  solve: (network, options = {}) => approximate(network, options, 3),
};
