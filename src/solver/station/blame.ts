import type { RequestGraph } from "../graph";
import type { Survey } from "./survey";

/**
 * Shares out the waiting at each station among the pools whose requests cause it. A pool whose threads wait for
 * each other is slower when more of them are busy, and one whose threads wait for rivals is faster when those
 * are stuck in its own queue.
 */

function blameSelves(survey: Survey): void {
  survey.count();
  const { present, queued, sources } = survey;
  survey.contested = 0;
  for (const pool of sources.pools) {
    const { station, parked, copies } = pool;
    const own = (parked / copies) * (1 - 1 / station.servers);
    const others = Math.max(0, present - parked / copies);
    const waiting = own > 0 ? (((queued * parked) / present) * own) / (own + others) : 0;
    const active = station.isUsers ? station.servers : station.busy;
    pool.blockedHere = waiting > 0 ? (waiting * survey.station.replicas) / (station.replicas * active) : 0;
    station.selfBlocked += pool.blockedHere;
    pool.holders = present > 0 ? parked / present : 0;
    pool.rivalry = 0;
  }
}

function blameRivals(survey: Survey, surveys: readonly (Survey | undefined)[], parkedBy: Float64Array): void {
  const { present, queued } = survey;
  const { pools } = survey.sources;
  if (!(queued > 0)) return;
  for (const pool of pools) parkedBy[pool.station.id] = pool.parked;
  for (const { station, parked } of pools) {
    const above = surveys[station.id];
    const rest = present - parked;
    if (!above || !(parked > 0 && rest > 1e-12 * present)) continue;
    const own = parked * (1 - 1 / station.servers);
    const waiting = (queued * parked * survey.station.replicas) / (present * station.replicas * station.busy);
    above.contested += (waiting * rest) / (rest + own);
    for (const pool of above.sources.pools) {
      const rivals = Math.min(rest, parkedBy[pool.station.id] - pool.holders * parked);
      if (!(rivals > 0)) continue;
      const excluded = (rivals * pool.holders) / (pool.station.servers * pool.copies);
      pool.rivalry += (waiting * (rivals - excluded)) / (rest - excluded + own + 1e-9 * present);
    }
  }
  for (const pool of pools) parkedBy[pool.station.id] = 0;
}

/** `surveys` is by station, for those that can have a queue. */
export function assignBlame({ stations }: RequestGraph, surveys: readonly (Survey | undefined)[]): void {
  for (const station of stations) station.selfBlocked = 0;
  for (const survey of surveys) if (survey) blameSelves(survey);
  const parkedBy = new Float64Array(stations.length);
  for (const survey of surveys) if (survey) blameRivals(survey, surveys, parkedBy);
  for (const survey of surveys) {
    if (!survey || !(survey.contested > 0)) continue;
    for (const pool of survey.sources.pools) pool.rivalry = Math.min(1, pool.rivalry / survey.contested);
  }
}
