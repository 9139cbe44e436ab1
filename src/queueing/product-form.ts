import { demands, type QueueingNetwork, type Solution, sum, throughputsAt } from "./network";
import { closed, noPriorities, type Requirement, requireAll, uncorrected, wholePopulations } from "./requirements";

/**
 * What a normalizing constant knows of a closed network: demands alone. A first-come, first-served station whose
 * flows differ, or are not exponential, is thereby taken for processor sharing.
 */
export interface ProductForm {
  /** By chain. Chains that take no time anywhere count as empty. */
  readonly population: readonly number[];
  /** By chain: think time, and service at stations where nobody can queue. */
  readonly delay: readonly number[];
  readonly queues: readonly {
    readonly station: number;
    readonly servers: number;
    readonly demand: readonly number[];
  }[];
}

export const productFormFits: Requirement = requireAll(closed, wholePopulations, noPriorities, uncorrected);

export function productFormOf({ chains, stations }: QueueingNetwork): ProductForm {
  const delay = chains.map((chain) => chain.thinkTime);
  const queues = stations.flatMap((station, m) => {
    const demand = demands(station, chains.length);
    if (station.servers < sum(chains.map((chain, k) => (demand[k] > 0 ? chain.population : 0)))) {
      return [{ station: m, servers: station.servers, demand }];
    }
    for (const k of chains.keys()) delay[k] += demand[k];
    return [];
  });
  const takesTime = (k: number): boolean => delay[k] > 0 || queues.some(({ demand }) => demand[k] > 0);
  return { population: chains.map((chain, k) => (takesTime(k) ? chain.population : 0)), delay, queues };
}

/** Identical queues, as loose layering gives. */
export const homogeneous: Requirement = (network) => {
  const [first, ...others] = productFormOf(network).queues;
  const differs = others.find(
    ({ servers, demand }) => servers > 1 || first.servers > 1 || demand.some((own, k) => own !== first.demand[k]),
  );
  if (!differs) return undefined;
  const [one, another] = [first, differs].map(({ station }) => network.stations[station].name);
  return `it needs one queue, or identical single servers, and here are "${one}" and "${another}" (loose layering gives each its own layer)`;
};

/** Mean of n/μ(n) on arrival, which is residence time over demand, if `found` gives the chances of n − 1. */
export function stretchOnArrival(found: readonly number[], speed: (present: number) => number): number {
  return sum(found.map((chance, n) => (chance * (n + 1)) / speed(n + 1)));
}

/** The solution in which chain k stays at queue q for `stretch(q, k)` times its demand. */
export function stretchedSolution(
  network: QueueingNetwork,
  { queues, population }: ProductForm,
  stretch: (queue: number, chain: number) => number,
): Solution {
  const wait = network.stations.map((station, m) => {
    const queue = queues.findIndex((candidate) => candidate.station === m);
    return station.flows.map(({ chain, service }) =>
      queue < 0 || population[chain] === 0 ? 0 : service * Math.max(0, stretch(queue, chain) - 1),
    );
  });
  return { wait, throughput: throughputsAt(network, wait), converged: true };
}
