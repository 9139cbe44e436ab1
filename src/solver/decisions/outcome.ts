import type { Fate } from "./ladder";
import type { Retries } from "./retrial";
import { orbitOf, type RetryPolicy, timeToGiveUp } from "./retries";

/** What becomes of one request, over all of its attempts. */
export interface Outcome {
  readonly success: number;
  readonly abort: number;
  /** Mean retries of a request, and the part of that which requests that succeed make. */
  readonly retries: number;
  readonly retriesToSuccess: number;
  /** Attempts that are served but get no reply in time, and the time from their start to their replies. */
  readonly late: number;
  readonly wasted: number;
  /** The share of all service that goes on after its timeout. */
  readonly orphanShare: number;
  /** Of an attempt that is served. */
  readonly wait: number;
  readonly waitSquare: number;
  /** The time to the reply of an attempt that succeeds, over that of all that are served. */
  readonly successShare: number;
  /** The time spent on failed attempts and sleeps: by a request, the part of that on the way to a success, and by one that aborts. */
  readonly lost: number;
  readonly lostToSuccess: number;
  readonly lostVariance: number;
  readonly giveUp: number;
}

/** When all attempts have the same fate, independently. */
export function independentOutcome(policy: RetryPolicy, fate: Fate): Outcome {
  const failure = fate.refused + fate.late;
  if (!(policy.retries > 0 && failure > 0)) return outcomeOf(policy, fate, undefined);
  const { last, pause } = orbitOf(policy, { failure, success: fate.success, lateShare: 0, correlation: 0, decay: 0 });
  return outcomeOf(policy, fate, { fate, abort: last * failure, pause });
}

/** Without `retries`, any that the policy allows follow at once and fail like the first attempt. */
export function outcomeOf(policy: RetryPolicy, first: Fate, retries: Retries | undefined): Outcome {
  const most = policy.retries;
  const failed = first.refused + first.late;
  const again = retries?.fate;
  const ends = retries ? Math.max(1e-30, retries.fate.success + retries.abort) : 1;
  const abort = retries ? (failed * retries.abort) / ends : failed;
  const rescued = again ? (failed * again.success) / ends : 0;
  const tries = again ? failed / ends : 0;
  const over = (figure: keyof Omit<Fate, "add">): number => first[figure] + (again ? tries * again[figure] : 0);
  const success = Math.max(1e-300, first.success + rescued);
  const served = success + over("late");
  const giveUp = timeToGiveUp(policy);
  const retriesOfAborted = abort > 0 ? abort * most : 0;
  const retriesOfRescued = rescued > 0 ? Math.min(most, Math.max(1, (tries - retriesOfAborted) / rescued)) : 0;
  const pause = retries?.pause ?? 0;
  const lostByRescued = Math.min(
    most < Infinity ? giveUp : Infinity,
    policy.backoff === 1 || !(rescued > 0)
      ? retriesOfRescued * pause
      : Math.max(
          policy.lag + policy.sleep * (1 - policy.jitter / 2),
          (tries * pause - abort * (giveUp - policy.lag)) / rescued,
        ),
  );
  // The retries of the rescued are taken as geometric, as far as their limit allows.
  const spread = (retriesOfRescued - 1) * Math.min(retriesOfRescued, most - retriesOfRescued);
  const lost = rescued * lostByRescued + abort * giveUp;
  const lostSquare = rescued * (lostByRescued ** 2 + (rescued > 0 ? spread * pause ** 2 : 0)) + abort * giveUp ** 2;
  const untilReply = (over("wait") + over("response")) / served;
  return {
    success,
    abort,
    retries: retriesOfAborted + rescued * retriesOfRescued,
    retriesToSuccess: rescued * retriesOfRescued,
    late: over("late"),
    wasted: over("wasted"),
    orphanShare: over("response") > 0 ? Math.min(1, over("orphaned") / over("response")) : 0,
    wait: over("wait") / served,
    waitSquare: over("waitSquare") / served,
    successShare: over("response") > 0 ? Math.min(1, over("time") / success / untilReply) : 1,
    lost,
    lostToSuccess: rescued * lostByRescued,
    lostVariance: Math.max(0, lostSquare - lost * lost),
    giveUp,
  };
}
