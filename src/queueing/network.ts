/** One flat queueing network, closed, open or mixed, and the interface of the methods that solve it. */

/** Customers with one route. A closed chain has a population and a think time, an open one an arrival rate. */
export interface Chain {
  readonly name: string;
  /** `Infinity` for an open chain. */
  readonly population: number;
  readonly thinkTime: number;
  readonly arrivalRate?: number;
}

/** The requests of one kind that one chain makes of a station. */
export interface Flow {
  readonly chain: number;
  /** Requests in each cycle of the chain. */
  readonly visits: number;
  /** Mean time for which a request holds a server. */
  readonly service: number;
  /** 1 when absent. */
  readonly cvSquared?: number;
  /** Higher goes first under `hol` and `preemptive`. */
  readonly priority?: number;
  /** The part of `service` that goes on after the customer has left. */
  readonly secondPhase?: number;
  /** Mean wait for work of the customer's own: the second phase of its last request, and other branches of its fork. */
  readonly ownWait?: number;
  /** The chance that a request finds the second phase of the customer's last one. */
  readonly overtakes?: number;
  /** Mean time from a customer's leaving to its return. Without it, arrivals fall at random in a service. */
  readonly away?: number;
}

export type Discipline = "fcfs" | "ps" | "hol" | "preemptive";

export interface Station {
  readonly name: string;
  /** `Infinity` for a delay. */
  readonly servers: number;
  readonly discipline: Discipline;
  readonly flows: readonly Flow[];
  /** `visible[f][g]` scales how much of flow g an arrival of flow f finds; 1 when absent. */
  readonly visible?: readonly (readonly number[])[];
}

export interface QueueingNetwork {
  readonly chains: readonly Chain[];
  readonly stations: readonly Station[];
}

export interface Solution {
  /** Cycles per unit time, by chain. */
  readonly throughput: readonly number[];
  /** Queueing delay of one request without its service, by station and flow. */
  readonly wait: readonly (readonly number[])[];
  /** Probability of 0, 1, 2, … requests at each station, from the methods that know it. */
  readonly marginals?: readonly (readonly number[])[];
  readonly converged: boolean;
}

export const MULTISERVERS = [
  "bruell",
  "conway",
  "reiser",
  "reiser-ps",
  "rolia",
  "rolia-ps",
  "schmidt",
  "suri",
  "zhou",
] as const;
export type Multiserver = (typeof MULTISERVERS)[number];

export interface MethodOptions {
  /** How MVA approximates a station with several servers. By default `reiser`. */
  readonly multiserver?: Multiserver;
}

export interface Method {
  /** Whether it reads `secondPhase`, `ownWait` and `visible`. Other methods refuse them. */
  readonly takesCorrections?: boolean;
  /** Why it cannot solve this network, as a clause that follows "because"; nothing if it can. */
  whyNot(network: QueueingNetwork): string | undefined;
  /** Needs a network that `whyNot` passes. */
  solve(network: QueueingNetwork, options?: MethodOptions): Solution;
}

export function isOpen(chain: Chain): boolean {
  return chain.population === Infinity;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Total service of each chain at a station in one cycle. */
export function demands(station: Station, chains: number): number[] {
  const demand = new Array<number>(chains).fill(0);
  for (const flow of station.flows) demand[flow.chain] += flow.visits * flow.service;
  return demand;
}

/** Mean busy servers of a station at these throughputs. */
export function busyServers(station: Station, throughput: readonly number[]): number {
  return sum(station.flows.map((flow) => throughput[flow.chain] * flow.visits * flow.service));
}

/** Throughputs by Little's law over each chain's cycle. */
export function throughputsAt(network: QueueingNetwork, wait: Solution["wait"]): number[] {
  const cycle = network.chains.map((chain) => chain.thinkTime);
  network.stations.forEach((station, m) => {
    station.flows.forEach((flow, f) => {
      if (flow.visits > 0) cycle[flow.chain] += flow.visits * (wait[m][f] + flow.service - (flow.secondPhase ?? 0));
    });
  });
  return network.chains.map((chain, k) =>
    isOpen(chain) ? (chain.arrivalRate ?? 0) : chain.population > 0 && cycle[k] > 0 ? chain.population / cycle[k] : 0,
  );
}

export function hasPriorities(station: Station): boolean {
  if (station.discipline === "fcfs" || station.discipline === "ps" || station.servers === Infinity) return false;
  return station.flows.some((flow) => (flow.priority ?? 0) !== (station.flows[0].priority ?? 0));
}

export function hasCorrections(station: Station): boolean {
  return station.visible !== undefined || station.flows.some((flow) => flow.secondPhase || flow.ownWait);
}

/** Whether the station meets the conditions of Baskett, Chandy, Muntz and Palacios. */
export function isProductForm(station: Station): boolean {
  if (hasCorrections(station) || hasPriorities(station)) return false;
  if (station.servers === Infinity || station.discipline === "ps") return true;
  return station.flows.every((flow) => flow.service === station.flows[0].service && (flow.cvSquared ?? 1) === 1);
}
