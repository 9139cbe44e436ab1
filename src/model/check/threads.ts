import type { Precedence } from "../model";

/** A line of control in an activity graph: that of a request, a branch of an AND fork, or the body of a loop. */
export interface Thread {
  /** The thread and the link that started it; absent for a request's own. */
  readonly parent?: Thread;
  readonly fork?: Precedence;
  readonly depth: number;
  readonly inLoop: boolean;
  /** The share of requests that start it. */
  readonly share: number;
}

/**
 * The nearest thread from which all of these stem, which is absent if they stem from different requests,
 * and the threads that are left behind on the way up to it.
 */
export function meet(threads: readonly Thread[]): { common?: Thread; left: Thread[] } {
  const left = new Set<Thread>();
  let common: Thread | undefined = threads[0];
  for (const thread of threads) {
    let other: Thread | undefined = thread;
    while (other && other !== common && !left.has(other)) {
      if (common && common.depth > other.depth) {
        left.add(common);
        common = common.parent;
      } else {
        left.add(other);
        other = other.parent;
      }
    }
    if (!other) common = undefined;
  }
  return { common, left: [...left] };
}
