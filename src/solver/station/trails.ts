import type { Network } from "../../model/network";
import { customersOf, type Service, type Station, type Visit } from "../graph";
import { Crowd, Presence } from "./crowd";

/** From the bottom of the graph upward: what a request to each service brings to one station, and leaves running there. */

export class Trace {
  /** Of one request, before and after its reply, and of one execution of each work. */
  readonly awaited = new Presence();
  readonly lingering = new Presence();
  readonly byWork: Presence[];
  /** What is still running when it replies, and for how long that goes on. */
  readonly trail = new Crowd();
  trailDuration = 0;
  /** For each call: the share of what one request leaves running that the other visits meet, and that later calls outlive. */
  readonly met = new Map<Visit, number>();
  readonly surviving = new Map<Visit, number>();
  /** By work: what the service's own calls have left running when it goes on. */
  readonly left: Crowd[];
  /** Companions that came with the request, and the caller that goes on after the reply. */
  readonly inherited = new Crowd();
  readonly continuing = new Crowd();

  constructor(readonly service: Service) {
    this.byWork = service.works.map(() => new Presence());
    this.left = service.works.map(() => new Crowd());
  }
}

/** A customer who is always at work in this service meets what it left running at the mean rate, which the chain has. */
export function beyondMean({ station }: Service): number {
  return Math.max(0, 1 - station.busy / customersOf(station));
}

export class Trails {
  /** Of the services above the station, callers first. */
  readonly traces: Trace[];
  readonly traceOf = new Map<Service | undefined, Trace>();
  /** Where `trailOf` puts its result. */
  readonly crowd = new Crowd();
  private readonly presence = new Presence();

  constructor(
    private readonly network: Network,
    private readonly station: Station,
    /** Whether the requests of a visit to the station can be in the way. */
    private readonly obstructs: (visit: Visit) => boolean,
  ) {
    const found = new Set<Service>();
    for (const { from } of station.visits) if (from) found.add(from);
    for (const service of found) for (const { from } of service.incoming) if (from) found.add(from);
    this.traces = [...found].sort((a, b) => a.id - b.id).map((service) => new Trace(service));
    for (const trace of this.traces) this.traceOf.set(trace.service, trace);
  }

  /** Takes the current waits. */
  update(): void {
    for (let index = this.traces.length - 1; index >= 0; index--) this.gather(this.traces[index]);
  }

  /** Whether the visit is to the station, and can be in the way there. */
  isInTheWay(visit: Visit | undefined): visit is Visit {
    return visit?.station === this.station && this.obstructs(visit);
  }

  /** Requests to one replica of the station's side, for one execution of the visit's work. */
  countOf(visit: Visit): number {
    const spread = visit.kind === "compute" ? 1 : this.network.calls.fanOut[visit.call];
    return (visit.served * visit.count) / spread;
  }

  /** Puts in `crowd` what one request of a visit leaves running, and returns for how long. */
  trailOf(visit: Visit): number {
    const { crowd } = this;
    const { to, work } = visit;
    crowd.clear();
    if (!to) return 0;
    if (visit.kind === "async") {
      const duration = visit.wait + to.holding;
      crowd.join(1, this.presenceOf(visit), duration);
      return duration;
    }
    if (visit.station === this.station && to.holding > to.firstPhase) {
      // Its maker can call again after one more slice.
      crowd.include(1, to.lingeringAfter(work?.compute ? work.compute.wait + work.compute.holding : 0));
      return to.holding - to.firstPhase;
    }
    const below = this.traceOf.get(to);
    if (below) crowd.add(1, below.trail);
    return below?.trailDuration ?? 0;
  }

  /** What one request of a visit brings to the station while it lasts. */
  private presenceOf(visit: Visit): Presence {
    const { presence } = this;
    const below = this.traceOf.get(visit.to);
    presence.clear();
    if (visit.station === this.station) {
      presence.visits = 1;
      presence.time = this.obstructs(visit) ? Math.max(0, visit.wait - visit.behindSiblings) + visit.blocking : 0;
      presence.work = presence.time * visit.holding;
    }
    if (below) presence.add(1, below.awaited);
    return presence;
  }

  private gather(trace: Trace): void {
    const { service, awaited, lingering } = trace;
    awaited.clear();
    lingering.clear();
    service.works.forEach((work, index) => {
      const own = trace.byWork[index];
      own.clear();
      if (work.compute?.station === this.station) own.add(work.compute.count, this.presenceOf(work.compute));
      for (const call of work.calls) if (call.kind !== "async") own.add(this.countOf(call), this.presenceOf(call));
      (service.plan.awaited[index] ? awaited : lingering).add(work.executions, own);
    });
    for (const forward of service.forwards) awaited.add(this.countOf(forward), this.presenceOf(forward));
    this.gatherTrails(trace);
  }

  /**
   * Work that is left running lasts an exponential time D. A caller with r visits to come, each of which uses up
   * `burn` of that time, finds it running at r·D / (D + time away + r·burn) of them.
   */
  private gatherTrails(trace: Trace): void {
    const { service, awaited, lingering, trail, left } = trace;
    const { crowd } = this;
    trail.clear();
    for (const running of left) running.clear();
    let durations = 0;
    const leave = (count: number, duration: number): void => {
      trail.add(count, crowd);
      durations += count * crowd.count * duration;
    };
    const { servers } = this.station;
    const away = Math.max(0, service.firstPhase - awaited.time);
    for (const [index, work] of service.works.entries()) {
      const isHome = work.compute?.station === this.station;
      for (const call of work.calls) {
        const duration = this.trailOf(call);
        trace.met.set(call, 0);
        trace.surviving.set(call, 0);
        if (!(crowd.count > 0)) continue;
        const isMessage = call.kind === "async";
        const count = work.executions * this.countOf(call);
        const own = awaited.visits > 0 ? awaited.time / awaited.visits : 0;
        const waited = Math.min(crowd.work, duration) / servers;
        const burn = waited + own * (1 - waited / duration);
        const visits = Math.max(0, awaited.visits - (isHome ? 1 : 0));
        const atOnce = isHome && !isMessage ? 0.5 : 0;
        const kept = Math.max(0, 1 - (atOnce * burn) / duration);
        const survives = duration / (duration + away + visits * burn);
        // On a shared core, caller and second phase take turns, and half of the time the caller goes last.
        const core = work.compute?.station;
        const turns =
          call.station === this.station && !isMessage && core && core === call.to?.works[0].compute?.station
            ? 1 - 0.5 / core.servers
            : 1;
        const perVisit = awaited.visits > 0 ? (atOnce + kept * visits * survives) / awaited.visits : survives;
        const met = turns * perVisit * (isMessage ? 1 : beyondMean(service));
        trace.met.set(call, met);
        trace.surviving.set(call, survives);
        for (let other = 0; other < left.length; other++)
          if (!service.plan.over[index].has(other)) left[other].add(count * met, crowd);
        leave(count * survives * kept, duration);
      }
    }
    for (const forward of service.forwards) leave(this.countOf(forward), this.trailOf(forward));
    const duration = service.holding - service.firstPhase;
    crowd.clear();
    crowd.join(1, lingering, duration);
    leave(1, duration);
    trace.trailDuration = trail.count > 0 ? durations / trail.count : 0;
  }
}
