import type { Station, Visit } from "../graph";
import { widthOf } from "../plan";

/** Who makes a layer's requests, and how many at once. */

/** Arrivals, messages and forwarded requests hold no thread of a task that sent them. */
export function holdsThread({ hold }: Visit): boolean {
  return hold === "both" || hold === "thread";
}

/** Branches that one thread of a task can run at once. */
export function strands({ services }: Station): number {
  return Math.max(1, ...services.map(({ plan }) => widthOf(plan)));
}

/** The branches of forks that run beside the maker of this visit, each as indices into its service's works. */
export function siblingsOf({ from, work }: Visit): { own: readonly number[]; other: readonly number[] }[] {
  if (!from || !work || from.plan.forks.length === 0) return [];
  const index = from.works.indexOf(work);
  return from.plan.forks.flatMap((branches) => {
    const own = branches.find((branch) => branch.includes(index));
    return own ? branches.filter((other) => !other.includes(index)).map((other) => ({ own, other })) : [];
  });
}

/** The branches into which the thread that makes this visit is divided: 1 outside a fork. */
export function branchesOf(visit: Visit): number {
  return visit.from && siblingsOf(visit).length > 0 ? strands(visit.from.station) : 1;
}
