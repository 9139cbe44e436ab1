import type { Service, Visit } from "../graph";

/**
 * The share of a work's visits to its processor that begin at the very moment when another slice ends there: after
 * a call to or from a task on the same processor, after the last activity, or when a thread takes its next request
 * from the queue. Such a visit finds a core just freed. Only slices that `counts` accepts are counted.
 */
export function handoverShare(visit: Visit, counts: (previous: Visit) => boolean): number {
  const { from, work, station } = visit;
  if (!from || !work || visit.kind !== "compute") return 0;
  const after = (previous: Visit | undefined): number => (previous?.station === station && counts(previous) ? 1 : 0);
  let handed = work === from.works[0] ? firstHandover(from, after(visit), after) : after(visit);
  for (const call of work.calls) if (call.kind === "sync") handed += call.count * after(call.to?.works[0].compute);
  return handed / visit.count;
}

function firstHandover(service: Service, afterOwn: number, after: (previous: Visit | undefined) => number): number {
  if (!(service.flow > 0)) return 0;
  const queued = service.station.delayProbability;
  let fromCallers = 0;
  for (const { flow, work, from } of service.incoming) fromCallers += flow * after((work ?? from?.works[0])?.compute);
  return queued * afterOwn + ((1 - queued) * fromCallers) / service.flow;
}
