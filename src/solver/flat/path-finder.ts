import { type RequestGraph, type Service, type Station, type Visit, visitsOf } from "../graph";
import { branchesOf, holdsThread } from "./requests";

/** The interlocking ratios of a stream of requests at one upstream task (Li, equation 3.5). */
export interface Ratios {
  /** The share of the stream that holds a thread of that task. */
  readonly held: number;
  /** The share that came from that task, which a reply on the way has since released. */
  readonly released: number;
}

/** The tasks that a stream comes from, its own among them. */
export type Sources = ReadonlyMap<Station, Ratios>;

const NONE: Sources = new Map();

/** Follows every stream of requests back to its sources, at the current flows. */
export function findSources({ services }: RequestGraph): Map<Visit, Sources> {
  const byVisit = new Map<Visit, Sources>();
  for (const service of services) {
    const above = new Map<Station, Ratios>();
    for (const visit of service.flow > 0 ? service.incoming : []) {
      const share = visit.flow / service.flow;
      for (const [source, { held, released }] of byVisit.get(visit) ?? NONE) {
        const known = above.get(source) ?? { held: 0, released: 0 };
        above.set(source, { held: known.held + share * held, released: known.released + share * released });
      }
    }
    for (const visit of [...service.works.flatMap(visitsOf), ...service.forwards])
      byVisit.set(visit, passedOn(service, above, visit));
  }
  return byVisit;
}

/** A second phase holds its own thread but none above it, and a forwarded request the reverse. */
function passedOn({ station }: Service, above: Sources, visit: Visit): Sources {
  if (visit.hold === "nothing") return NONE;
  // Two requests exclude each other only in the same replica and branch. Each brings the root of that chance.
  const own = 1 / Math.sqrt(visit.fanIn * branchesOf(visit));
  const sources = new Map<Station, Ratios>();
  for (const [source, { held, released }] of above) {
    const kept = visit.hold === "thread" ? 0 : held;
    sources.set(source, { held: own * kept, released: own * (released + held - kept) });
  }
  if (holdsThread(visit)) sources.set(station, { held: own, released: 0 });
  return sources;
}
