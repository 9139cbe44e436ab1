/** What a caller does after a failed attempt. */
export interface RetryPolicy {
  /** `Infinity` for no end. */
  readonly retries: number;
  /** From an attempt's start to its failure: the timeout, or 0. */
  readonly lag: number;
  readonly sleep: number;
  readonly backoff: number;
  readonly jitter: number;
}

/** How attempts fail at a station, taken as a process with two states. */
export interface Congestion {
  /** The probabilities that an attempt at a random time fails, and that it does not. */
  readonly failure: number;
  readonly success: number;
  /** The share of failures that got a thread. They show the congestion as it is at the timeout, not as it was at the start. */
  readonly lateShare: number;
  /** Two attempts a time t apart have the correlation `correlation` · e^(−`decay` · t). */
  readonly correlation: number;
  readonly decay: number;
}

/** The retries that follow one failure, as a memoryless orbit that has the same means. */
export interface Orbit {
  /** Their mean number, and the mean time from one attempt's start to the next. */
  readonly retries: number;
  readonly pause: number;
  /** The share of failed retries that were the last. */
  readonly last: number;
  /**
   * A retry after a fixed sleep has left the failure further behind than one after a random sleep of the same mean.
   * These scale the rates at which the orbit's retries succeed and fail, to make up for that.
   */
  readonly succeeds: number;
  readonly fails: number;
}

/** Sleeps are taken to grow no more after so many retries, or by no more than this factor. */
const STAGES = 48;
const MOST_GROWTH = 1e12;

export function meanSleep({ sleep, backoff, jitter }: RetryPolicy, retry: number): number {
  return sleep * Math.min(MOST_GROWTH, backoff ** Math.min(retry, STAGES - 1)) * (1 - jitter / 2);
}

/** From the first attempt's start to the last one's failure. */
export function timeToGiveUp(policy: RetryPolicy): number {
  const { retries, lag } = policy;
  if (retries === Infinity) return 0;
  let sleeps = Math.max(0, retries - STAGES) * meanSleep(policy, STAGES);
  for (let retry = 0; retry < Math.min(retries, STAGES); retry++) sleeps += meanSleep(policy, retry);
  return (retries + 1) * lag + sleeps;
}

/** (1 − e^−x) / x. */
function meanDecay(x: number): number {
  return x > 0 ? -Math.expm1(-x) / x : 1;
}

export function orbitOf(policy: RetryPolicy, { failure, success, lateShare, correlation, decay }: Congestion): Orbit {
  const { retries: most, lag, backoff, jitter } = policy;
  const sums = { retries: 0, time: 0, failed: 0, succeeded: 0, timeBlocked: 0, timeFree: 0 };
  let reaching = 1;
  for (let stage = 0; stage < most && reaching > 0; ) {
    const alike = backoff === 1 || stage === STAGES - 1 ? most - stage : 1;
    const sleep = meanSleep(policy, stage);
    const pause = lag + sleep + 1e-100;
    const rate = Math.max(decay, 1e-4 / pause);
    const spread = (jitter * sleep) / (1 - jitter / 2);
    const memory = Math.exp(-rate * (pause - spread / 2)) * meanDecay(rate * spread);
    const fresher = Math.exp(-rate * (sleep - spread / 2)) * meanDecay(rate * spread);
    const atEnd = correlation * (memory + lateShare * (fresher - memory));
    const meanwhile = (correlation * (1 - memory)) / (rate * pause);
    const leaves = Math.min(1, Math.max(1e-30, success * (1 - atEnd)));
    const fails = failure + success * atEnd;
    const count = reaching * (alike === 1 ? 1 : -Math.expm1(alike * Math.log1p(-leaves)) / leaves);
    sums.retries += count;
    sums.time += count * pause;
    sums.failed += count * fails;
    sums.succeeded += count * (1 - atEnd);
    sums.timeBlocked += count * pause * (failure + success * meanwhile);
    sums.timeFree += count * pause * (1 - meanwhile);
    reaching *= alike === Infinity ? 0 : fails ** alike;
    stage += alike;
  }
  const pause = sums.time / sums.retries;
  return {
    retries: sums.retries,
    pause,
    last: sums.failed > 0 ? Math.min(1, reaching / sums.failed) : 1,
    succeeds: (sums.succeeded * pause) / sums.timeFree,
    fails: sums.timeBlocked > 0 ? (sums.failed * pause) / sums.timeBlocked : 1,
  };
}
