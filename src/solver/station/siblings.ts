import type { Service } from "../graph";
import { type Moments, slowerOf } from "../order-statistics";
import { type Crowd, Presence } from "./crowd";
import type { Trace, Trails } from "./trails";

/** Branches that share a server fall into taking turns, and so meet less often than their overlap in time says. */
const ALTERNATION = 0.7;

function timeOf({ works, stepMean, stepVariance }: Service, branch: readonly number[]): Moments {
  const time = { mean: 0, variance: 0 };
  for (const work of branch) {
    const { executions } = works[work];
    time.mean += executions * stepMean[work];
    time.variance += executions * (stepVariance[work] + Math.abs(1 - executions) * stepMean[work] ** 2);
  }
  return time;
}

/** Adds to `crowd` the other branches of each fork that a work is in. `firsts` is the share of its visits that begin the branch. */
export function addSiblings(
  crowd: Crowd,
  trails: Trails,
  { service, byWork }: Trace,
  index: number,
  firsts: number,
): void {
  const presence = new Presence();
  for (const branches of service.plan.forks) {
    const own = branches.find((branch) => branch.includes(index));
    if (!own) continue;
    const together = own[0] === index ? firsts : 0;
    for (const other of branches) {
      if (other.includes(index)) continue;
      presence.clear();
      for (const work of other) presence.add(service.works[work].executions, byWork[work]);
      if (!(presence.time > 0)) continue;
      const [mine, theirs] = [timeOf(service, own), timeOf(service, other)];
      const overlap = (mine.mean + theirs.mean - slowerOf(mine, theirs).mean) / (mine.mean || 1);
      const before = crowd.count;
      crowd.join(ALTERNATION * (1 - together) * overlap, presence, theirs.mean);
      const { compute, executions } = service.works[other[0]];
      // Branches reach their processor at the same moment, in random order.
      if (trails.isInTheWay(compute) && executions > 0) crowd.include(together / 2, compute.holding);
      crowd.siblings += crowd.count - before;
      crowd.most++;
    }
  }
}
