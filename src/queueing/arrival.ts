import type { Ahead, Found } from "./found";
import { allBusyProbability, multiserverWait } from "./multiserver";
import { type Flow, hasPriorities, isOpen, type Multiserver, type QueueingNetwork, type Station } from "./network";

/** The least share of a station that higher priorities are taken to leave, so that a starved wait stays finite. */
const LEAST_SHARE = 1e-6;

/**
 * The mean rest of a service that an arrival finds under way. A customer who is back soon finds it just begun, and one
 * who was long away finds it at a random time; the interpolation follows Eager, Sorin and Vernon. One who overtakes
 * its own second phase cannot also find that of another (Li, equation 3.21).
 */
function residualLife(
  { away = Infinity, overtakes = 0 }: Flow,
  { service, cvSquared = 1, secondPhase = 0 }: Flow,
): number {
  if (service === 0) return 0;
  const atRandom = (service * (1 + cvSquared)) / 2;
  const life = service + (atRandom - service) / (1 + atRandom / away);
  return Math.max(0, life - (overtakes * secondPhase ** 2) / service);
}

/** One station in an MVA: the wait of an arrival, given what it finds. */
export class ArrivalModel {
  /** The caller fills this before it asks for a wait. */
  readonly found: Found;
  /** Indices of the open flows, highest priority first. */
  readonly openFlows: readonly number[];
  /** Chains with customers that come here. */
  readonly closedChains: readonly number[];
  private readonly waitingOf: Float64Array;
  private readonly busyOf: Float64Array;
  private readonly rank: readonly number[];
  private readonly open: readonly boolean[];

  constructor(
    private readonly network: QueueingNetwork,
    readonly station: Station,
    private readonly multiserver: Multiserver = "reiser",
  ) {
    const { flows } = station;
    const ranked = hasPriorities(station);
    const byFlow = (): Float64Array => new Float64Array(flows.length);
    this.found = {
      present: byFlow(),
      busy: byFlow(),
      customers: new Float64Array(network.chains.length),
      sources: 0,
      allBusy: Number.NaN,
    };
    this.waitingOf = byFlow();
    this.busyOf = byFlow();
    this.rank = flows.map((flow) => (ranked ? (flow.priority ?? 0) : 0));
    this.open = flows.map((flow) => isOpen(network.chains[flow.chain]));
    this.openFlows = [...flows.keys()].filter((f) => this.open[f]).sort((f, g) => this.rank[g] - this.rank[f]);
    this.closedChains = [...new Set(flows.filter((_, f) => !this.open[f]).map((flow) => flow.chain))];
  }

  /** Notes the customers that an arrival of this chain can meet at a population. A chain of −1 is an open arrival. */
  meet(population: readonly number[], arriving: number): void {
    const { found } = this;
    found.sources = 0;
    for (const k of this.closedChains) {
      found.customers[k] = Math.max(0, population[k] - (k === arriving ? 1 : 0));
      found.sources += found.customers[k];
    }
  }

  wait(f: number): number {
    const { found, rank, station } = this;
    const { flows, servers, discipline } = station;
    if (servers === Infinity) return 0;
    const visible = station.visible?.[f];
    const preempts = discipline === "preemptive";
    const ahead: { -readonly [Key in keyof Ahead]: Ahead[Key] } = {
      waitingOf: this.waitingOf,
      busyOf: this.busyOf,
      present: 0,
      busy: 0,
      waitingWork: 0,
      busyWork: 0,
      throughput: 0,
      openPresent: 0,
      openBusy: 0,
      sources: found.sources,
    };
    let residualWork = 0;
    let higherLoad = 0;
    let returningLoad = 0;
    for (let g = 0; g < flows.length; g++) {
      const lower = rank[g] < rank[f];
      const { service, chain } = flows[g];
      const share = lower && preempts ? 0 : visible ? visible[g] : 1;
      const busy = share * found.busy[g];
      const waiting = lower ? 0 : Math.max(0, share * found.present[g] - busy);
      ahead.waitingOf[g] = waiting;
      ahead.busyOf[g] = busy;
      ahead.present += busy + waiting;
      ahead.busy += busy;
      ahead.waitingWork += waiting * service;
      ahead.busyWork += busy * service;
      if (service > 0) ahead.throughput += busy / service;
      residualWork += busy * residualLife(flows[f], flows[g]);
      if (this.open[g]) {
        ahead.openPresent += busy + waiting;
        ahead.openBusy += busy;
      }
      if (rank[g] > rank[f]) {
        higherLoad += busy / servers;
        // While a customer is being waited for, it cannot arrive again.
        returningLoad += (busy / servers) * Math.max(0, 1 - 1 / this.network.chains[chain].population);
      }
    }
    const { service: own, ownWait = 0 } = flows[f];
    if (discipline === "ps") {
      return (
        (servers === 1 ? own * ahead.present : multiserverWait(this.multiserver, station, found, ahead, own)) + ownWait
      );
    }
    let wait = ahead.waitingWork + residualWork;
    if (servers > 1) {
      wait = multiserverWait(this.multiserver, station, found, ahead, own);
      // The residual life of a general service, for the one departure that an arrival at full servers awaits first.
      if (Math.abs(residualWork - ahead.busyWork) > 1e-12 * residualWork) {
        const gap = (allBusyProbability(servers, ahead) * ahead.busy) / ahead.throughput / servers;
        wait = Math.max(0, wait + gap * (residualWork / ahead.busyWork - 1));
      }
    }
    if (higherLoad > 0) {
      wait /= Math.max(LEAST_SHARE, 1 - returningLoad);
      const taken = Math.min(1 - LEAST_SHARE, higherLoad);
      if (preempts) wait += (own * Math.min(1, ahead.busy / servers) ** (servers - 1) * taken) / (1 - taken);
    }
    return wait + ownWait;
  }

  /**
   * Adds the open flows to `found`, which holds the closed ones, and writes their waits. A wait is linear in the
   * open queue of its own priority, so two evaluations give its fixed point.
   */
  settleOpenFlows(waits: number[]): void {
    const { found, openFlows, station } = this;
    const rate = (f: number): number =>
      (this.network.chains[station.flows[f].chain].arrivalRate ?? 0) * station.flows[f].visits;
    for (const f of openFlows) found.present[f] = found.busy[f] = rate(f) * station.flows[f].service;
    for (const level of new Set(openFlows.map((f) => this.rank[f]))) {
      const peers = openFlows.filter((f) => this.rank[f] === level);
      const place = (wait: readonly number[]): void => {
        peers.forEach((f, i) => {
          found.present[f] = found.busy[f] + rate(f) * wait[i];
        });
      };
      const base = peers.map((f) => this.wait(f));
      place(base);
      const added = peers.map((f, i) => this.wait(f) - base[i]);
      place(added);
      const again = peers.map((f, i) => this.wait(f) - base[i]);
      peers.forEach((f, i) => {
        waits[f] = base[i] + (added[i] > 0 ? added[i] / Math.max(LEAST_SHARE, 1 - again[i] / added[i]) : 0);
      });
      place(peers.map((f) => waits[f]));
    }
  }
}
