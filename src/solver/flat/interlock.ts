import { sum } from "../../queueing/network";
import type { RequestGraph, Service, Station, Visit } from "../graph";

/**
 * Two requests that hold threads of one upstream task cannot both belong to the same thread. This is what a layer
 * forgets in every interlock (Li, chapter 3) and sub-chain dependency (chapter 4).
 */

/** For each upstream task, the share of a stream of requests that hold one of its threads: the interlocking ratio. */
export type Held = ReadonlyMap<Station, number>;

const NOTHING: Held = new Map();

/** Branches that one thread of a task can run at once. */
export function strands({ services }: Station): number {
  const widths = services.map(({ plan }) => plan.forks.reduce((width, branches) => width + branches.length - 1, 1));
  return Math.max(1, ...widths);
}

export class Interlocks {
  private readonly byService = new Map<Service, Held>();

  constructor(private readonly graph: RequestGraph) {}

  /** Takes the shares from the current flows, callers first. */
  update(): void {
    for (const service of this.graph.services) {
      const held = new Map<Station, number>();
      for (const visit of service.flow > 0 ? service.incoming : []) {
        for (const [source, share] of this.heldBy(visit)) {
          held.set(source, (held.get(source) ?? 0) + (share * visit.flow) / service.flow);
        }
      }
      this.byService.set(service, held);
    }
  }

  /**
   * The upper-level adjustment (equation 3.20). Part of a request's service is a wait, below, for other requests from
   * the same source. An arrival from that source cannot also be one of those, so it finds this share less of the queue.
   */
  nestedShare({ from, to, holding, hold }: Visit): number {
    if (!from || !to || hold === "nothing" || holding === 0) return 0;
    const source = from.station;
    let nested = 0;
    for (const visit of to.works.flatMap(({ calls, compute }) => (compute ? [...calls, compute] : calls))) {
      if (visit.hold !== "both" || visit.wait === 0) continue;
      const others = visit.station.visits.filter((other) => other.from?.station !== to.station);
      const interlocked = sum(
        others.map((other) => other.flow * other.holding * (this.heldBy(other).get(source) ?? 0)),
      );
      nested +=
        (visit.multiplier * visit.wait * interlocked) /
        (sum(
          visit.station.visits.map((other) =>
            other.from?.station === to.station && to.station.servers === 1 ? 0 : other.flow * other.holding,
          ),
        ) || 1);
    }
    return Math.min(1, nested / holding / Math.max(1, Math.min(source.servers, source.capacity) - 1));
  }

  /** A second phase holds its own thread but none above it, and a forwarded request the reverse. */
  heldBy({ from, hold, fanIn }: Visit): Held {
    if (!from || hold === "nothing") return NOTHING;
    const above = hold === "thread" ? NOTHING : (this.byService.get(from) ?? NOTHING);
    const held = new Map(hold === "caller" ? above : [...above, [from.station, 1]]);
    // Only one of the replicas that share the station is the arrival's own.
    const rivals = fanIn * strands(from.station);
    for (const [source, share] of held) held.set(source, share / Math.sqrt(rivals));
    return held;
  }
}

/**
 * The share of one stream that an arrival of another can find: 1 − Pr(IL) · IR_k · IR_j at their tightest common
 * source (equation 3.7), with Pr(IL) one over that source's threads (equation 3.3). Within one chain this is the
 * (C − 1)/C of equation 4.5.
 */
export function visibleShare(arriving: Held, present: Held): number {
  let hidden = 0;
  for (const [source, share] of arriving) {
    hidden = Math.max(hidden, (share * (present.get(source) ?? 0)) / Math.min(source.servers, source.capacity));
  }
  return Math.max(0, 1 - hidden);
}
