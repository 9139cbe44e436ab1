import type { Network } from "../model/network";
import type { Results } from "../model/results";
import type { Progress } from "./lqn/explore";
import { Figures } from "./lqn/figures";
import type { Ties } from "./lqn/plan";
import { MAX_STATES, solvedChain } from "./lqn/solved-chain";
import { strayRequest, strayResults } from "./lqn/stray";
import { Timings } from "./lqn/timings";
import { unusedEntries, withTimesOf } from "./unused";

export { estimateStates } from "./lqn/estimate";
export { whyNotExact } from "./lqn/support";
export type { Progress };
export { unusedEntries, withTimesOf };

export interface ChainOptions {
  /** Past this many states it stops with the error `too-many-states`. */
  readonly maxStates?: number;
  /** Each variance takes a further chain. By default they are given for chains of up to 20,000 states. */
  readonly variances?: boolean;
  /** The times of each entry that gets no requests take a further chain too. By default they are given. */
  readonly unusedTimes?: boolean;
  /** `random` unless the pragma `ties` says otherwise. */
  readonly ties?: Ties;
  /** May throw to stop the work. */
  readonly onProgress?: (progress: Progress) => void;
}

export function describeProgress({ stage, states, residual }: Progress): string {
  const size = `${states.toLocaleString("en")} states`;
  if (stage === "building") return `Building the chain: ${size}`;
  return stage === "solving"
    ? `Solving ${size}: error ${residual?.toExponential(0)}`
    : `Working out variances: ${size}`;
}

/** Solves the Markov chain of a whole layered network. Throws a ModelError that says why if it cannot. */
export function solveChain(network: Network, options: ChainOptions = {}): Results {
  const { maxStates = MAX_STATES, onProgress } = options;
  const chain = solvedChain(network, { maxStates, onProgress }, options.ties);
  const states = chain.exploration.states.count;
  const limits = { maxStates: Math.min(MAX_STATES, 20 * states + 1000), onProgress };
  let results = new Figures(chain, new Timings(chain, limits, options.variances ?? states <= 20_000)).results();
  for (const entry of options.unusedTimes === false ? [] : unusedEntries(results)) {
    const stray = strayRequest(chain, entry, { maxStates: Math.min(maxStates, limits.maxStates) });
    if (stray) results = withTimesOf(network, results, entry, strayResults(stray, entry, results));
  }
  return results;
}
