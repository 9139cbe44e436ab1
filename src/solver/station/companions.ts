import type { Network } from "../../model/network";
import { NONE } from "../../model/network";
import type { RequestGraph, Service, Station, Visit } from "../graph";
import { type Moments, slowerOf } from "../order-statistics";
import { Crowd, Presence } from "./crowd";

/**
 * Requests that one customer has at a station at the same time: from the branches of a fork, from a second phase
 * or an asynchronous call that its last call left running, or from the caller that such work runs beside.
 * They meet far more often than their mean rates say, because they start together.
 */

/** Branches that share a server fall into taking turns, and so meet less often than their overlap in time says. */
const ALTERNATION = 0.7;

class Node {
  /** Of one request, before and after its reply, and of one execution of each work. */
  readonly awaited = new Presence();
  readonly lingering = new Presence();
  readonly byWork: Presence[];
  /** What is still running when it replies, and for how long that goes on. */
  readonly trail = new Crowd();
  trailDuration = 0;
  /** For each call: the share of what one request leaves running that the other visits meet. */
  readonly met = new Map<Visit, number>();
  /** What its own calls leave running while it goes on. */
  readonly left = new Crowd();
  /** Companions that came with the request, and the caller that goes on after the reply. */
  readonly inherited = new Crowd();
  readonly continuing = new Crowd();

  constructor(readonly service: Service) {
    this.byWork = service.works.map(() => new Presence());
  }
}

const startsAnything = ({ plan, works }: Service): boolean =>
  plan.forks.length > 0 ||
  plan.awaited.includes(false) ||
  works.some((work) => work.calls.some((call) => call.kind === "async"));

/** The stations at which a customer can have two requests at once. */
export function stationsWithCompanions({ services, visits }: RequestGraph): Set<Station> {
  const starters = services.filter(startsAnything);
  const below = new Set<Service | undefined>(starters);
  for (const service of services) if (service.incoming.some(({ from }) => below.has(from))) below.add(service);
  return new Set([...starters, ...visits.filter(({ from }) => below.has(from))].map(({ station }) => station));
}

/** A customer who is always at work in this service meets what it left running at the mean rate, which the chain has. */
function beyondMean({ station }: Service): number {
  return Math.max(0, 1 - station.busy / Math.min(station.servers, station.capacity));
}

export class Companions {
  private readonly nodes: Node[];
  private readonly nodeOf = new Map<Service | undefined, Node>();
  /** By task: its share of the work at the station that runs after a reply. */
  private readonly lingeringShare = new Map<Station, number>();
  private readonly presence = new Presence();
  private readonly crowd = new Crowd();
  private readonly passed = new Crowd();

  constructor(
    private readonly network: Network,
    private readonly station: Station,
  ) {
    const found = new Set<Service>();
    for (const { from } of station.visits) if (from) found.add(from);
    for (const service of found) for (const { from } of service.incoming) if (from) found.add(from);
    this.nodes = [...found].sort((a, b) => a.id - b.id).map((service) => new Node(service));
    for (const node of this.nodes) this.nodeOf.set(node.service, node);
  }

  /** Sets the companions of every visit to the station, from the current waits. */
  update(): void {
    const { nodes, lingeringShare } = this;
    for (let index = nodes.length - 1; index >= 0; index--) this.gather(nodes[index]);
    const total = nodes.reduce((sum, { service, lingering }) => sum + service.flow * lingering.time, 1e-300);
    lingeringShare.clear();
    for (const { service, lingering, inherited, continuing } of nodes) {
      inherited.clear();
      continuing.clear();
      const share = (service.flow * lingering.time) / total;
      if (share > 0) lingeringShare.set(service.station, (lingeringShare.get(service.station) ?? 0) + share);
    }
    for (const node of nodes) this.passDown(node);
  }

  /** Requests to one replica of the station's side, for one execution of the visit's work. */
  private countOf(visit: Visit): number {
    const spread = visit.kind === "compute" ? 1 : this.network.calls.fanOut[visit.call];
    return (visit.served * visit.count) / spread;
  }

  /** What one request of a visit brings to the station while it lasts. */
  private presenceOf(visit: Visit): Presence {
    const { presence } = this;
    presence.clear();
    if (visit.station === this.station) {
      presence.visits = 1;
      presence.time = Math.max(0, visit.wait - visit.behindSiblings) + visit.blocking;
      presence.work = presence.time * visit.holding;
    }
    const below = this.nodeOf.get(visit.to);
    if (below) presence.add(1, below.awaited);
    return presence;
  }

  /** The time from the reply to a call until its maker can call again. */
  private gapAfter({ work }: Visit): number {
    return work?.compute ? work.compute.wait + work.compute.holding : 0;
  }

  /** Puts in `crowd` what one request of a visit leaves running, and returns for how long. */
  private trailOf(visit: Visit): number {
    const { crowd } = this;
    const { to } = visit;
    crowd.clear();
    if (!to) return 0;
    const isHere = visit.station === this.station;
    if (visit.kind === "async") {
      const duration = visit.wait + to.holding;
      crowd.join(1, this.presenceOf(visit), duration);
      return duration;
    }
    if (isHere && to.holding > to.firstPhase) {
      crowd.include(1, to.lingeringAfter(this.gapAfter(visit)));
      return to.holding - to.firstPhase;
    }
    const below = this.nodeOf.get(to);
    if (below) crowd.add(1, below.trail);
    return below?.trailDuration ?? 0;
  }

  private gather(node: Node): void {
    const { service, awaited, lingering } = node;
    awaited.clear();
    lingering.clear();
    service.works.forEach((work, index) => {
      const own = node.byWork[index];
      own.clear();
      if (work.compute?.station === this.station) own.add(work.compute.count, this.presenceOf(work.compute));
      for (const call of work.calls) if (call.kind !== "async") own.add(this.countOf(call), this.presenceOf(call));
      (service.plan.awaited[index] ? awaited : lingering).add(work.executions, own);
    });
    for (const forward of service.forwards) awaited.add(this.countOf(forward), this.presenceOf(forward));
    this.gatherTrails(node);
  }

  /**
   * Work that is left running lasts an exponential time D. A caller with r visits to come, each of which uses up
   * `burn` of that time, finds it running at r·D / (D + time away + r·burn) of them.
   */
  private gatherTrails(node: Node): void {
    const { service, awaited, lingering, trail, left } = node;
    const { crowd } = this;
    trail.clear();
    left.clear();
    let durations = 0;
    const leave = (count: number, duration: number): void => {
      trail.add(count, crowd);
      durations += count * crowd.count * duration;
    };
    const { servers } = this.station;
    const away = Math.max(0, service.firstPhase - awaited.time);
    for (const work of service.works) {
      const isHome = work.compute?.station === this.station;
      for (const call of work.calls) {
        const duration = this.trailOf(call);
        node.met.set(call, 0);
        if (!(crowd.count > 0)) continue;
        const count = work.executions * this.countOf(call);
        const own = awaited.visits > 0 ? awaited.time / awaited.visits : 0;
        const waited = Math.min(crowd.work, duration) / servers;
        const burn = waited + own * (1 - waited / duration);
        const visits = Math.max(0, awaited.visits - (isHome ? 1 : 0));
        const atOnce = isHome && call.kind !== "async" ? 0.5 : 0;
        const kept = Math.max(0, 1 - (atOnce * burn) / duration);
        const survives = duration / (duration + away + visits * burn);
        // On a shared core, caller and second phase take turns, and half of the time the caller goes last.
        const core = work.compute?.station;
        const turns =
          call.station === this.station && call.kind !== "async" && core && core === call.to?.works[0].compute?.station
            ? 1 - 0.5 / core.servers
            : 1;
        const perVisit = awaited.visits > 0 ? (atOnce + kept * visits * survives) / awaited.visits : survives;
        const met = turns * perVisit * beyondMean(service);
        node.met.set(call, met);
        left.add(count * met, crowd);
        leave(count * survives * kept, duration);
      }
    }
    for (const forward of service.forwards) leave(this.countOf(forward), this.trailOf(forward));
    const duration = service.holding - service.firstPhase;
    crowd.clear();
    crowd.join(1, lingering, duration);
    leave(1, duration);
    node.trailDuration = trail.count > 0 ? durations / trail.count : 0;
  }

  /** Adds to `crowd` the other branches of each fork that the work is in. `firsts` is the share of its visits that begin the branch. */
  private addSiblings(node: Node, index: number, firsts: number): void {
    const { service, byWork } = node;
    const { crowd, presence } = this;
    const timeOf = (branch: readonly number[]): Moments => {
      const time = { mean: 0, variance: 0 };
      for (const work of branch) {
        const { executions } = service.works[work];
        const mean = service.stepMean[work];
        time.mean += executions * mean;
        time.variance += executions * (service.stepVariance[work] + Math.abs(1 - executions) * mean * mean);
      }
      return time;
    };
    for (const branches of service.plan.forks) {
      const own = branches.find((branch) => branch.includes(index));
      if (!own) continue;
      const together = own[0] === index ? firsts : 0;
      for (const other of branches) {
        if (other.includes(index)) continue;
        presence.clear();
        for (const work of other) presence.add(service.works[work].executions, byWork[work]);
        if (!(presence.time > 0)) continue;
        const [mine, theirs] = [timeOf(own), timeOf(other)];
        const overlap = (mine.mean + theirs.mean - slowerOf(mine, theirs).mean) / (mine.mean || 1);
        const before = crowd.count;
        const executions = service.works[other[0]].executions;
        crowd.join(ALTERNATION * (1 - together) * overlap, presence, theirs.mean);
        const start = service.works[other[0]].compute;
        if (start?.station === this.station && executions > 0) {
          // Branches reach their processor at the same moment, in random order.
          crowd.include(together / 2, start.holding);
        }
        crowd.siblings += crowd.count - before;
        crowd.most++;
      }
    }
  }

  private passDown(node: Node): void {
    const { service } = node;
    service.works.forEach((work, index) => {
      if (work.compute?.station === this.station) this.pass(node, index, work.compute);
      for (const call of work.calls)
        if (call.station === this.station || this.nodeOf.has(call.to)) this.pass(node, index, call);
    });
    for (const forward of service.forwards) this.pass(node, NONE, forward);
  }

  /** Finds the companions of one visit, and hands them to the service that it asks for. */
  private pass(node: Node, index: number, visit: Visit): void {
    const { service } = node;
    const { crowd, passed } = this;
    const { to } = visit;
    passed.clear();
    const isMessage = visit.kind === "async";
    // A message outlives the request that sent it, and with it that request's companions.
    passed.add(isMessage ? 0 : 1, index === NONE || service.plan.awaited[index] ? node.inherited : node.continuing);
    if (index !== NONE) passed.add(1, node.left);
    if (visit.work && to) {
      this.trailOf(visit);
      const count = visit.work.executions * this.countOf(visit);
      const counted = count * (node.met.get(visit) ?? 0);
      // The first of a fixed number of calls has none before it.
      if (this.network.activities.deterministic[visit.work.activity])
        passed.add(-Math.min(1, 1 / count ** 2) * counted, crowd);
      // Nor can a request be served by the thread that is still busy with an earlier one.
      const excluded = visit.station === this.station ? 0 : 1 / visit.station.servers ** 2;
      passed.thinTrails(
        1 -
          excluded *
            (isMessage ? this.messageShare(node, visit.station) : (this.lingeringShare.get(visit.station) ?? 0)),
      );
    }
    if (index !== NONE && service.plan.forks.length > 0) {
      crowd.clear();
      this.addSiblings(node, index, visit.kind === "compute" ? 1 / visit.count : 0);
      passed.add(1, crowd);
    }
    const below = this.nodeOf.get(to);
    const share = to && to.flow > 0 ? visit.flow / to.flow : 0;
    if (isMessage && to) {
      passed.siblings = 0;
      if (below) this.addCaller(passed, 1, node, visit, to.holding);
    } else if (below && to) this.addCaller(below.continuing, share, node, visit, to.holding - to.firstPhase);
    below?.inherited.add(share, passed);
    if (visit.station !== this.station) return;
    visit.companions = Math.max(0, passed.count);
    // With several servers, the shortest of the services in the way is the one that must end.
    const mean = Math.max(0, passed.work / passed.count);
    const harmonic = passed.rate > 0 ? Math.min(mean, passed.count / passed.rate) : mean;
    const queueing = this.station.servers === 1 ? 1 : Math.min(1, passed.count / this.station.servers);
    visit.companionService = passed.count > 0 ? mean ** queueing * harmonic ** (1 - queueing) : 0;
    visit.mostCompanions = passed.most;
    visit.siblings = Math.min(visit.companions, Math.max(0, passed.siblings));
  }

  /** The share of what a service's calls leave running that is its messages to one task. */
  private messageShare({ service, met, left }: Node, task: Station): number {
    let count = 0;
    for (const work of service.works) {
      for (const call of work.calls) {
        if (call.kind !== "async" || call.station !== task) continue;
        this.trailOf(call);
        count += work.executions * this.countOf(call) * (met.get(call) ?? 0) * this.crowd.count;
      }
    }
    return left.count > 0 ? count / left.count : 0;
  }

  /** Adds the caller that goes on beside work of this duration. At first it is at its own processor. */
  private addCaller(crowd: Crowd, flowShare: number, node: Node, visit: Visit, duration: number): void {
    if (!(duration > 0)) return;
    const rest = node.service.firstPhase;
    const share = flowShare * beyondMean(node.service);
    const resumed = visit.work?.compute;
    const below = this.nodeOf.get(visit.to);
    const visits = (visit.kind === "async" ? below?.awaited : below?.lingering)?.visits ?? 0;
    const first = visit.to?.works[0].compute?.station === this.station ? 1 / Math.max(1, visits) : 0;
    crowd.join((share * (1 - first) * rest) / (rest + duration), node.awaited, rest);
    if (resumed?.station === this.station) {
      const chance = share * first * (visit.kind === "async" ? 1 : 0.5);
      crowd.include(chance, resumed.holding);
    }
  }
}
