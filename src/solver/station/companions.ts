import { type Network, NONE } from "../../model/network";
import type { RequestGraph, Service, Station, Visit } from "../graph";
import { Crowd } from "./crowd";
import { addSiblings } from "./siblings";
import type { Survey } from "./survey";
import { beyondMean, type Trace, Trails } from "./trails";

/**
 * Requests that one customer has at a station at the same time: from the branches of a fork, from a second phase
 * or an asynchronous call that its last call left running, or from the caller that such work runs beside.
 * They meet far more often than their mean rates say, because they start together.
 */

const startsAnything = ({ plan, works }: Service): boolean =>
  plan.forks.length > 0 ||
  plan.awaited.includes(false) ||
  works.some((work) => work.calls.some((call) => call.kind === "async"));

/** The stations at which a customer can have two requests at once. */
export function stationsWithCompanions({ services, visits }: RequestGraph): Set<Station> {
  const starters = services.filter(startsAnything);
  if (starters.length === 0) return new Set();
  const below = new Set<Service | undefined>(starters);
  for (const service of services) if (service.incoming.some(({ from }) => below.has(from))) below.add(service);
  return new Set([...starters, ...visits.filter(({ from }) => below.has(from))].map(({ station }) => station));
}

/** Hands companions down the graph, from the calls that start them to some visits of one station. */
export class Companions {
  private readonly station: Station;
  private readonly trails: Trails;
  /** By task: its share of the work at the station that runs after a reply. */
  private readonly lingeringShare = new Map<Station, number>();
  private readonly passed = new Crowd();
  private readonly siblings = new Crowd();

  constructor(
    network: Network,
    private readonly survey: Survey,
    private readonly visits: ReadonlySet<Visit>,
    /** Whether the requests of a visit to the station can be in the way of those. */
    obstructs: (visit: Visit) => boolean,
  ) {
    this.station = survey.station;
    this.trails = new Trails(network, survey.station, obstructs);
  }

  /** Sets the companions of its visits, from the current waits. */
  update(): void {
    const { trails, lingeringShare } = this;
    trails.update();
    const total = trails.traces.reduce((sum, { service, lingering }) => sum + service.flow * lingering.time, 1e-300);
    lingeringShare.clear();
    for (const { service, lingering, inherited, continuing } of trails.traces) {
      inherited.clear();
      continuing.clear();
      const share = (service.flow * lingering.time) / total;
      if (share > 0) lingeringShare.set(service.station, (lingeringShare.get(service.station) ?? 0) + share);
    }
    for (const trace of trails.traces) this.passDown(trace);
  }

  private passDown(trace: Trace): void {
    const { service } = trace;
    service.works.forEach((work, index) => {
      if (work.compute?.station === this.station) this.pass(trace, index, work.compute);
      for (const call of work.calls)
        if (call.station === this.station || this.trails.traceOf.has(call.to)) this.pass(trace, index, call);
    });
    for (const forward of service.forwards) this.pass(trace, NONE, forward);
  }

  /** Finds the companions of one visit, and hands them to the service that it asks for. */
  private pass(trace: Trace, index: number, visit: Visit): void {
    const { service } = trace;
    const { passed, siblings } = this;
    const { to } = visit;
    passed.clear();
    passed.add(1, index === NONE || service.plan.awaited[index] ? trace.inherited : trace.continuing);
    if (index !== NONE) passed.add(1, trace.left[index]);
    this.addEarlierCalls(trace, visit);
    if (index !== NONE && service.plan.forks.length > 0) {
      siblings.clear();
      addSiblings(siblings, this.trails, trace, index, visit.kind === "compute" ? 1 / visit.count : 0);
      passed.add(1, siblings);
    }
    const below = this.trails.traceOf.get(to);
    if (below && passed.siblings > 0 && visit.station !== this.station) {
      // Branches that need the same thread are not below it together.
      const holders = this.survey.sources.pools.find((pool) => pool.station === visit.station)?.holders ?? 0;
      passed.thinSiblings(1 - Math.min(1, holders) / visit.station.servers ** 2);
    }
    const share = to && to.flow > 0 ? visit.flow / to.flow : 0;
    if (visit.kind === "async") {
      passed.siblings = 0;
      if (below) this.addSender(trace, visit, below);
    } else if (below) this.addCaller(share, trace, visit, below);
    below?.inherited.add(share, passed);
    if (this.visits.has(visit)) this.assign(visit);
  }

  private assign(visit: Visit): void {
    const { count, work, rate, most, siblings } = this.passed;
    visit.companions = Math.max(0, count);
    // With several servers, the shortest of the services in the way is the one that must end.
    const mean = Math.max(0, work / count);
    const harmonic = rate > 0 ? Math.min(mean, count / rate) : mean;
    const queueing = this.station.servers === 1 ? 1 : Math.min(1, count / this.station.servers);
    visit.companionService = count > 0 ? mean ** queueing * harmonic ** (1 - queueing) : 0;
    visit.mostCompanions = most;
    visit.siblings = Math.min(visit.companions, Math.max(0, siblings));
  }

  /** `passed` has what the service's calls leave for any of its visits. This corrects that for a call's own kind. */
  private addEarlierCalls(trace: Trace, visit: Visit): void {
    const { trails, passed } = this;
    const { work, station } = visit;
    if (!work || !visit.to) return;
    const isMessage = visit.kind === "async";
    const count = work.executions * trails.countOf(visit);
    const met = trace.met.get(visit) ?? 0;
    // A geometric number of messages has `count` before each, and a fixed number (count − 1) / 2.
    const earlier = work.isDeterministic ? Math.max(0, isMessage ? (count - 1) / 2 : count - 1 / count) : count;
    trails.trailOf(visit);
    passed.add(earlier * (isMessage ? (trace.surviving.get(visit) ?? 0) : met) - count * met, trails.crowd);
    // A request cannot be served by the thread that is still busy with an earlier one.
    if (station === this.station) return;
    const own = isMessage ? this.messageShare(trace, station) : (this.lingeringShare.get(station) ?? 0);
    passed.thinTrails(1 - own / station.servers ** 2);
  }

  /** The share of what a service's calls leave running that is its messages to one task. */
  private messageShare({ service, surviving }: Trace, task: Station): number {
    const { trails } = this;
    let toTask = 0;
    let all = 0;
    for (const work of service.works) {
      for (const call of work.calls) {
        trails.trailOf(call);
        const count = work.executions * trails.countOf(call) * (surviving.get(call) ?? 0) * trails.crowd.count;
        if (call.kind === "async" && call.station === task) toTask += count;
        all += count;
      }
    }
    return all > 0 ? toTask / all : 0;
  }

  /** The share of a request's `visits` to the station that are the first slice of the service it asks for. */
  private firstShare({ service }: Trace, visits: number): number {
    return service.works[0].compute?.station === this.station ? 1 / Math.max(1, visits) : 0;
  }

  /** Adds the caller that goes on beside a second phase. At first they race for the caller's processor. */
  private addCaller(flowShare: number, { service, awaited }: Trace, { work }: Visit, below: Trace): void {
    const duration = below.service.holding - below.service.firstPhase;
    if (!(duration > 0)) return;
    const rest = service.firstPhase;
    const share = flowShare * beyondMean(service);
    const first = this.firstShare(below, below.lingering.visits);
    below.continuing.join((share * (1 - first) * rest) / (rest + duration), awaited, rest);
    const resumed = work?.compute;
    if (this.trails.isInTheWay(resumed)) below.continuing.include((share * first) / 2, resumed.holding);
  }

  /** Adds the sender that goes on beside a message. It keeps its processor, until its run ends. */
  private addSender({ service, awaited }: Trace, { work, wait }: Visit, below: Trace): void {
    const { passed } = this;
    const duration = below.service.holding;
    if (!(duration > 0)) return;
    const rest = service.firstPhase;
    const first = this.firstShare(below, below.awaited.visits);
    passed.join(((1 - first) * rest) / (rest + duration), awaited, rest);
    const running = work?.compute;
    if (!this.trails.isInTheWay(running) || !(running.holding > 0)) return;
    // A fixed number of sends lie evenly over the run. With a random number, all of a run is still to come.
    const restOfRun = running.holding / (work?.isDeterministic ? 2 : 1);
    passed.include((first * restOfRun) / (restOfRun + wait), restOfRun);
    passed.most = Math.max(passed.most, 1);
  }
}
