import { handoverShare } from "./handover";
import { quickReturns } from "./returns";
import type { Rank, Survey } from "./survey";

const flowOf = ({ streams }: Rank): number => streams.reduce((sum, { flow }) => sum + flow, 0);

/** Under preemption, a slice that follows one of a lower rank at once has a core. Returns their share of the rank's. */
function shieldVisits({ rankOf }: Survey, rank: Rank): number {
  let shielded = 0;
  for (const stream of rank.streams) {
    for (const visit of stream.visits) {
      visit.shielded = handoverShare(visit, (previous) => rankOf(previous) < stream.rank);
      shielded += visit.flow * visit.shielded;
    }
  }
  return shielded / flowOf(rank);
}

/** A customer who has just been served at a lower rank was not kept out by a higher, and so finds none running. */
export function shield(survey: Survey): void {
  const { ranks, streams, sources, station } = survey;
  const flow = ranks.reduce((sum, rank) => sum + flowOf(rank), 0);
  let lower = flow;
  for (const rank of ranks) {
    lower = Math.max(0, lower - flowOf(rank));
    rank.shielded = 0;
    if (!(rank.held > 0 && lower > 1e-12 * flow)) continue;
    const returning = quickReturns(sources, streams, rank.held / flowOf(rank));
    rank.shieldedByVisits = survey.waitsForLower ? 0 : shieldVisits(survey, rank) / station.servers;
    rank.shielded = Math.max(rank.shieldedByVisits, (returning * lower) / (flow * station.servers));
    sources.pools.forEach((pool, index) => {
      if (pool.station.isUsers || !(pool.station.busy > 0)) return;
      pool.station.shielded += (rank.shielded * rank.parked[index]) / (pool.station.busy * pool.copies);
    });
  }
}
