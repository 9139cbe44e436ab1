import { StiffIntegrator } from "./integrator";
import {
  type Discipline,
  isOpen,
  type Method,
  type QueueingNetwork,
  type Solution,
  sum,
  throughputsAt,
} from "./network";
import { atMost, requireAll, stable, uncorrected } from "./requirements";

/** A mass of like requests at a station. */
export interface Mass {
  readonly amount: number;
  readonly service: number;
  readonly priority: number;
}

/**
 * The rate at which each mass completes, in the limit of many customers and servers. Nothing waits until the mass
 * exceeds the servers. Then sharing slows all alike, a queue makes all wait alike, and priorities serve in turn.
 */
export function completionRates(discipline: Discipline, servers: number, masses: readonly Mass[]): number[] {
  const rates = masses.map(({ amount, service }) => amount / service);
  if (sum(masses.map((mass) => mass.amount)) <= servers) return rates;
  const rank = (mass: Mass): number => (discipline === "hol" || discipline === "preemptive" ? mass.priority : 0);
  let free = servers;
  for (const level of [...new Set(masses.map(rank))].sort((a, b) => b - a)) {
    const peers = masses.filter((mass) => rank(mass) === level);
    const present = sum(peers.map((mass) => mass.amount));
    // A trickle is left to the lowest priorities, which keeps their equations regular.
    const room = Math.max(free, 1e-9 * servers);
    free -= present;
    if (present <= room) continue;
    const wait = discipline === "ps" ? 0 : commonWait(peers, room);
    masses.forEach((mass, i) => {
      if (rank(mass) === level)
        rates[i] = discipline === "ps" ? (rates[i] * room) / present : mass.amount / (mass.service + wait);
    });
  }
  return rates;
}

/** The wait w at which Σ amount · service / (service + w) servers are busy, by Newton's method on its reciprocal. */
function commonWait(masses: readonly Mass[], servers: number): number {
  let wait = 0;
  for (let iteration = 0; iteration < 100; iteration++) {
    let [busy, slope] = [0, 0];
    for (const { amount, service } of masses) {
      const serving = (Math.max(0, amount) * service) / (service + wait);
      busy += serving;
      slope += serving / (service + wait);
    }
    const step = ((busy / servers - 1) * busy) / slope;
    wait += step;
    if (step <= 1e-15 * wait) break;
  }
  return wait;
}

/**
 * The mean-field equations of a network. The state is the mass of each flow, then of each chain's think time.
 * A customer goes on to a flow, or to think, in proportion to the visits.
 */
function equationsOf({ chains, stations }: QueueingNetwork): {
  start: Float64Array;
  rates(state: Float64Array): number[];
  drift(state: Float64Array): Float64Array;
} {
  const flows = stations.flatMap((station) => station.flows);
  const places = [...flows, ...chains.map((chain, k) => ({ chain: k, visits: 1, service: chain.thinkTime }))];
  const visits = places.map((place) => (place.service > 0 ? place.visits : 0));
  const cycle = chains.map((_, k) => sum(visits.filter((_, i) => places[i].chain === k)));
  const share = (i: number): number => (visits[i] > 0 ? visits[i] / cycle[places[i].chain] : 0);
  const rates = (state: Float64Array): number[] => {
    let i = 0;
    const massOf = ({ service, priority = 0 }: { service: number; priority?: number }): Mass => ({
      amount: state[i++],
      service: service || 1,
      priority,
    });
    const served = stations.flatMap((station) =>
      completionRates(station.discipline, station.servers, station.flows.map(massOf)),
    );
    return [...served, ...completionRates("ps", Infinity, places.slice(flows.length).map(massOf))];
  };
  return {
    start: Float64Array.from(places, ({ chain }, i) =>
      isOpen(chains[chain]) ? 0 : chains[chain].population * share(i),
    ),
    rates,
    drift(state) {
      const leaving = rates(state);
      const moving = chains.map((chain, k) =>
        isOpen(chain) ? (chain.arrivalRate ?? 0) * cycle[k] : sum(leaving.filter((_, i) => places[i].chain === k)),
      );
      return state.map((_, i) => moving[places[i].chain] * share(i) - leaving[i]);
    },
  };
}

const equationCount = ({ chains, stations }: QueueingNetwork): number =>
  chains.length + sum(stations.map(({ flows }) => flows.length));

/** Integrates the mean-field equations until they rest. The error shrinks as populations and servers grow together. */
export const fluid: Method = {
  whyNot: requireAll(stable, uncorrected, atMost(300, "equations", equationCount)),
  solve(network): Solution {
    const { start, rates, drift } = equationsOf(network);
    const integrator = new StiffIntegrator(drift, start, 1e-2 * Math.max(1, sum(start)), 1e-3);
    const longest = Math.max(...network.stations.flatMap(({ flows }) => flows.map((flow) => flow.service)), 1e-300);
    let converged = false;
    for (let horizon = longest; horizon < 1e12 * longest && !converged && integrator.advanceTo(horizon); horizon *= 4) {
      const leaving = rates(integrator.state);
      converged = drift(integrator.state).every(
        (change, i) => Math.abs(change) <= 1e-11 * Math.abs(leaving[i]) + 1e-300,
      );
    }
    const leaving = rates(integrator.state);
    let i = -1;
    const wait = network.stations.map(({ flows }) =>
      flows.map(({ service }) =>
        leaving[++i] > 0 && service > 0 ? Math.max(0, integrator.state[i] / leaving[i] - service) : 0,
      ),
    );
    return { wait, throughput: throughputsAt(network, wait), converged };
  },
};
