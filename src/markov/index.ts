import { ModelError } from "../model/diagnostic";
import type { Network } from "../model/network";
import type { Results } from "../model/results";
import { absorptionMoments } from "./chain/evolve";
import type { Progress } from "./lqn/explore";
import { Figures } from "./lqn/figures";
import { passageOf } from "./lqn/passage";
import type { Probe } from "./lqn/path";
import type { Ties } from "./lqn/plan";
import { MAX_STATES, solvedChain } from "./lqn/solved-chain";

export { estimateStates } from "./lqn/estimate";
export { whyNotExact } from "./lqn/support";
export type { Progress };

export interface ChainOptions {
  /** Past this many states it stops with the error `too-many-states`. */
  readonly maxStates?: number;
  /** Each variance takes a further chain. By default they are given for chains of up to 20,000 states. */
  readonly variances?: boolean;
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
  const varianceOf = (probe: Probe): number | undefined => {
    if (!(options.variances ?? states <= 20_000)) return undefined;
    onProgress?.({ stage: "variances", states });
    try {
      const passage = passageOf(chain, probe, { maxStates: Math.min(MAX_STATES, 20 * states + 1000) });
      return passage && absorptionMoments(passage.generator, passage.start).variance;
    } catch (error) {
      if (error instanceof ModelError) return undefined;
      throw error;
    }
  };
  return new Figures(chain, varianceOf).results();
}
