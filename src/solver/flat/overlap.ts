import { sum } from "../../queueing/network";
import { type Station, type Visit, visitsOf } from "../graph";
import { siblingsOf } from "./requests";

/** The chances of 0, 1, … `most` idle servers, if each is idle independently of the rest. */
function idleChances({ servers, busy }: Station, most: number): number[] {
  const load = Math.min(1 - 1e-12, Math.max(1e-12, busy / servers));
  let log = servers * Math.log(load);
  return Array.from({ length: Math.min(servers, most) + 1 }, (_, idle) => {
    if (idle > 0) log += Math.log(((servers - idle + 1) * (1 - load)) / (idle * load));
    return Math.exp(log);
  });
}

/**
 * The wait of a request for the other branches of its own fork, by the overlap of Mak and Lundstrom. Two exponential
 * branches of means a and b that start together overlap for ab / (a + b). So a request of the first finds the second
 * still running with the chance b / (a + b), and at this station with the chance R / (a + b), R being its time here.
 */
export function siblingWait(visit: Visit): number {
  const { from, station } = visit;
  if (!from || station.servers === Infinity || visit.kind === "async") return 0;
  const length = (branch: readonly number[]): number =>
    sum(branch.map((work) => from.works[work].executions * from.stepMean[work]));
  /** The chances of finding 0, 1, 2, … siblings. */
  let counts = [1];
  let found = 0;
  let work = 0;
  for (const { own, other } of siblingsOf(visit)) {
    const both = length(own) + length(other);
    let chance = 0;
    for (const index of both > 0 ? other : []) {
      for (const { station: at, kind, count, wait, behindSiblings, holding } of visitsOf(from.works[index])) {
        if (at !== station || kind === "async") continue;
        const here = (from.works[index].executions * count * (Math.max(0, wait - behindSiblings) + holding)) / both;
        chance += here;
        work += here * holding;
      }
    }
    found += chance;
    const [before, present] = [counts, Math.min(1, chance)];
    counts = [...before, 0].map((without, n) => without * (1 - present) + (before[n - 1] ?? 0) * present);
  }
  if (found === 0) return 0;
  // Siblings fill the servers that the request would have left idle. It awaits one departure for each of the rest.
  const departures = idleChances(station, counts.length).map(
    (chance, idle) => chance * sum(counts.map((ofCount, n) => ofCount * Math.max(0, n - Math.max(0, idle - 1)))),
  );
  return (sum(departures) * (station.isShared ? visit.holding : work / found)) / station.servers;
}
