import { ArrivalModel } from "./arrival";
import { withinCapacity } from "./capacity";
import { advance, latticeOf } from "./lattice";
import { logAdd } from "./logarithms";
import type { Method, MethodOptions, QueueingNetwork, Solution } from "./network";
import { demands, isOpen, isProductForm, sum, throughputsAt } from "./network";
import { atMost, requireAll, stable, wholePopulations } from "./requirements";

/** Multiservers that can queue and whose marginal probabilities the recursion gives exactly. */
function exactMultiservers(network: QueueingNetwork): number[] {
  const { chains, stations } = network;
  if (chains.some(isOpen) || !stations.every(isProductForm)) return [];
  const customers = sum(chains.map((chain) => chain.population));
  return [...stations.keys()].filter((m) => stations[m].servers > 1 && stations[m].servers < customers);
}

/** Arithmetic steps of exact MVA. */
export function exactMvaCost(network: QueueingNetwork): number {
  const multiservers = exactMultiservers(network);
  const perPopulation = sum(
    network.stations.map(({ flows, servers }) => flows.length * (flows.length + (servers < Infinity ? servers : 0))),
  );
  return latticeOf(network).size * perPopulation * 2 ** multiservers.length;
}

interface Recursion {
  /** Cycle time of each chain at each population. */
  readonly cycles: Float64Array;
  readonly wait: number[][];
}

/**
 * Reiser and Lavenberg's recursion over all populations, without the stations in `removed`. The probability of an
 * empty multiserver comes from the network without it: taking it as one less the others is unstable.
 */
function recurse(
  network: QueueingNetwork,
  options: MethodOptions,
  removed: readonly number[],
  known: Map<string, Recursion>,
): Recursion {
  const { chains, stations } = network;
  const { size, stride, full } = latticeOf(network);
  const exact = exactMultiservers(network);
  const without = (m: number): Recursion => {
    const rest = [...removed, m].sort();
    const recursion = known.get(rest.join()) ?? recurse(network, options, rest, known);
    known.set(rest.join(), recursion);
    return recursion;
  };
  const wait = stations.map((station) => station.flows.map(() => 0));
  const tables = stations.flatMap((station, m) => {
    if (removed.includes(m)) return [];
    const marginal = exact.includes(m)
      ? {
          cycles: without(m).cycles,
          log: new Float64Array(size * station.servers),
          demand: demands(station, chains.length),
        }
      : undefined;
    const table = (): Float64Array => new Float64Array(size * station.flows.length);
    const model = new ArrivalModel(network, station, options.multiserver);
    return [{ model, waits: wait[m], present: table(), busy: table(), marginal }];
  });
  const cycles = new Float64Array(size * chains.length);
  const population = chains.map(() => 0);
  let at = 0;
  do {
    const cycle = cycles.subarray(at * chains.length, (at + 1) * chains.length);
    for (let k = 0; k < chains.length; k++) cycle[k] = chains[k].thinkTime;
    for (const { model, waits, present, busy, marginal } of tables) {
      const { flows, servers } = model.station;
      for (let f = 0; f < flows.length; f++) {
        const { chain, visits, service, secondPhase = 0 } = flows[f];
        if (population[chain] === 0) continue;
        model.meet(population, chain);
        const before = at - stride[chain];
        for (let g = 0; g < flows.length; g++) {
          model.found.present[g] = present[before * flows.length + g];
          model.found.busy[g] = busy[before * flows.length + g];
        }
        if (marginal) {
          model.found.allBusy = 1;
          for (let n = 0; n < servers; n++) model.found.allBusy -= Math.exp(marginal.log[before * servers + n]);
        }
        waits[f] = model.wait(f);
        cycle[chain] += visits * (waits[f] + service - secondPhase);
      }
    }
    const rate = (k: number): number => (population[k] > 0 && cycle[k] > 0 ? population[k] / cycle[k] : 0);
    for (const { model, waits, present, busy, marginal } of tables) {
      const { flows, servers } = model.station;
      for (let f = 0; f < flows.length; f++) {
        const requests = rate(flows[f].chain) * flows[f].visits;
        model.found.present[f] = requests * (waits[f] + flows[f].service);
        model.found.busy[f] = requests * flows[f].service;
      }
      model.meet(population, -1);
      if (model.openFlows.length > 0) model.settleOpenFlows(waits);
      present.set(model.found.present, at * flows.length);
      busy.set(model.found.busy, at * flows.length);
      if (!marginal) continue;
      const { log, demand } = marginal;
      const k = population.findIndex((customers) => customers > 0);
      if (k >= 0) {
        const ratio = cycle[k] > 0 ? marginal.cycles[at * chains.length + k] / cycle[k] : 1;
        log[at * servers] = log[(at - stride[k]) * servers] + Math.log(ratio);
      }
      for (let n = 1; n < servers; n++) {
        let total = -Infinity;
        for (const j of model.closedChains) {
          if (population[j] === 0) continue;
          total = logAdd(total, Math.log((demand[j] * rate(j)) / n) + log[(at - stride[j]) * servers + n - 1]);
        }
        log[at * servers + n] = total;
      }
    }
    at++;
  } while (advance(population, full));
  return { cycles, wait };
}

export const exactMva: Method = {
  takesCorrections: true,
  whyNot: requireAll(wholePopulations, stable, atMost(2e7, "steps", exactMvaCost)),
  solve(network, options = {}): Solution {
    const { wait } = recurse(network, options, [], new Map());
    return withinCapacity(network, { wait, throughput: throughputsAt(network, wait), converged: true });
  },
};
