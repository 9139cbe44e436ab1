import type { RequestGraph } from "../graph";
import { shield } from "./shield";
import type { Rank, Survey } from "./survey";

/**
 * Shares out the waiting at each station among the pools whose requests cause it. A pool whose threads wait for
 * each other is slower when more of them are busy, and one whose threads wait for rivals is faster when those
 * are stuck in its own queue.
 */

/** The share of one rank's waiting during which another is served. */
function shareOfWait({ ranks, waitsForLower }: Survey, victim: number, culprit: number): number {
  if (ranks.length === 1) return 1;
  if (victim === culprit) return ranks[victim].ownShare;
  const weight = (rank: number): number =>
    (rank < victim ? 1 : rank > victim && waitsForLower ? 0.5 : 0) * ranks[rank].busy;
  const total = ranks.reduce((sum, _, rank) => sum + weight(rank), 1e-300);
  return ((1 - ranks[victim].ownShare) * weight(culprit)) / total;
}

function begin(survey: Survey): void {
  survey.count();
  survey.contested = 0;
  const { pools } = survey.sources;
  for (let index = 0; index < pools.length; index++) {
    const pool = pools[index];
    pool.holders = survey.present > 0 ? pool.parked / survey.present : 0;
    pool.blockedHere = pool.rivalry = pool.hindered = pool.crossing = pool.nuisance = 0;
  }
}

/** Shares out the waiting of `victim` for `culprit`: each of its held requests has `waiting` of it. */
function blame(
  survey: Survey,
  victim: Rank,
  culprit: Rank,
  waiting: number,
  { surveys, placeOf, crossings }: Context,
): void {
  const { pools } = survey.sources;
  const tiny = 1e-9 * culprit.held;
  for (let index = 0; index < pools.length; index++) {
    const pool = pools[index];
    const { station, copies } = pool;
    const victims = victim.parked[index];
    const culprits = culprit.parked[index];
    // Threads that never run short are not held back by what they wait for.
    if (!(victims + culprits > 0) || station.isAmple) continue;
    const perReplica = survey.station.replicas / station.replicas;
    const share = (waiting * victims * perReplica) / (station.isUsers ? station.servers : station.busy);
    const own = (culprits / copies) * (1 - 1 / station.servers);
    const rest = Math.max(0, culprit.held - culprits / copies);
    pool.blockedHere += (share * own) / (own + rest + tiny);
    station.selfBlocked += (share * own) / (own + rest + tiny);
    if (station.isUsers) {
      for (const other of survey.sources.crossed) {
        if (other === index) continue;
        const caused = (share * culprit.parked[other]) / (own + rest + tiny);
        const key = station.id * placeOf.length + pools[other].station.id;
        crossings.set(key, (crossings.get(key) ?? 0) + caused);
        pool.crossing -= caused;
        pools[other].nuisance -= caused * station.servers;
      }
    }
    const above = surveys[station.id];
    if (!above) continue;
    above.contested += (share * rest) / (own + rest + tiny);
    const uppers = above.sources.pools;
    for (let at = 0; at < uppers.length; at++) {
      const upper = uppers[at];
      const place = placeOf[upper.station.id];
      if (place < 0 || upper.station.isAmple) continue;
      const perToken = 1 / upper.members;
      const rivals = Math.min(rest, Math.max(0, culprit.parked[place] - upper.holders * culprits));
      const excluded = rivals * upper.holders * perToken;
      upper.rivalry += (share * (rivals - excluded)) / (own + rest - excluded + tiny);
      const hindered = Math.max(0, victim.parked[place] - upper.holders * victims) * waiting * perReplica;
      const met = culprits * (1 - upper.holders * perToken);
      upper.hindered += (hindered * met) / (Math.max(met, culprit.held - culprit.parked[place] * perToken) + tiny);
    }
  }
}

function blameAt(survey: Survey, context: Context): void {
  const { ranks, sources } = survey;
  if (ranks.length > 1) shield(survey);
  for (let index = 0; index < sources.pools.length; index++) context.placeOf[sources.pools[index].station.id] = index;
  for (let victim = 0; victim < ranks.length; victim++) {
    const { queued, held } = ranks[victim];
    for (let culprit = 0; culprit < ranks.length && queued > 0; culprit++) {
      const waiting = (shareOfWait(survey, victim, culprit) * queued) / held;
      if (waiting > 0 && ranks[culprit].held > 0) blame(survey, ranks[victim], ranks[culprit], waiting, context);
    }
  }
  for (let index = 0; index < sources.pools.length; index++) context.placeOf[sources.pools[index].station.id] = -1;
}

/** Adds up what the station's users wait for each other in all, from which `blame` has taken the part that is here. */
function cross({ sources }: Survey, { placeOf, crossings }: Context): void {
  const { pools, crossed } = sources;
  for (const victim of crossed) {
    const { station } = pools[victim];
    for (const culprit of crossed) {
      const caused = crossings.get(station.id * placeOf.length + pools[culprit].station.id) ?? 0;
      pools[victim].crossing += caused;
      pools[culprit].nuisance += caused * station.servers;
    }
  }
  for (const index of crossed) {
    const pool = pools[index];
    const free = pool.free(pool.parked) + 1e-9;
    pool.crossing = Math.min(0.9, (Math.max(0, pool.crossing) * pool.members) / free);
    pool.nuisance = Math.max(0, pool.nuisance) / free;
  }
}

interface Context {
  readonly surveys: readonly (Survey | undefined)[];
  /** By station: its place among the pools of the station at hand, or −1. */
  readonly placeOf: Int32Array;
  /** By pair of reference tasks: the share of the first one's time that it waits for the second. */
  readonly crossings: Map<number, number>;
}

/** `surveys` is by station, for those that can have a queue. */
export function assignBlame({ stations }: RequestGraph, surveys: readonly (Survey | undefined)[]): void {
  for (const station of stations) station.selfBlocked = station.shielded = 0;
  for (const survey of surveys) if (survey) begin(survey);
  const context = { surveys, placeOf: new Int32Array(stations.length).fill(-1), crossings: new Map<number, number>() };
  for (const survey of surveys) if (survey) blameAt(survey, context);
  for (const survey of surveys) if (survey) cross(survey, context);
  for (const survey of surveys) {
    if (!survey || !(survey.contested > 0)) continue;
    for (const pool of survey.sources.pools) pool.rivalry = Math.min(1, pool.rivalry / survey.contested);
  }
}
