import { ModelError } from "../../model/diagnostic";
import { DEFAULT_BINS } from "../../model/model";
import type { WorkResult } from "../../model/results";
import { absorptionMoments, evolve } from "../chain/evolve";
import { total } from "../chain/vectors";
import type { Limits } from "./explore";
import { type Passage, passageOf } from "./passage";
import type { Probe } from "./path";
import type { SolvedChain } from "./solved-chain";

/** Figures that take a tagged chain each. They are left out where that chain is not wanted or does not fit. */
export class Timings {
  constructor(
    private readonly chain: SolvedChain,
    private readonly limits: Limits,
    private readonly wantsVariances: boolean,
  ) {}

  variance(probe: Probe): number | undefined {
    const passage = this.wantsVariances ? this.passage(probe) : undefined;
    return passage && absorptionMoments(passage.generator, passage.start).variance;
  }

  /** What the model asks to know of an activity's time, beyond its moments. */
  requested(activity: number): Pick<WorkResult, "exceeded" | "histogram"> {
    const { activities } = this.chain.plan.network;
    const [limit, request] = [activities.maxServiceTime[activity], activities.histogram[activity]];
    const passage = limit > 0 || request ? this.passage({ span: "activity", index: activity }) : undefined;
    if (!passage) return {};
    const tails = (times: readonly number[]): number[] =>
      Array.from(evolve(passage.generator, passage.start, times), total);
    const exceeded = limit > 0 ? { exceeded: { value: tails([limit])[0] } } : {};
    if (!request) return exceeded;
    const { min, max } = request;
    const bins = max > min ? (request.bins ?? DEFAULT_BINS) : 0;
    const edges = Array.from({ length: bins + 1 }, (_, i) => min + ((max - min) * i) / (bins || 1));
    const beyond = [1, ...tails(edges).map((tail, i) => (edges[i] > 0 ? tail : 1)), 0];
    const histogram = [0, ...edges].map((begin, i) => ({
      begin,
      end: edges[i] ?? Infinity,
      probability: { value: Math.max(0, beyond[i] - beyond[i + 1]) },
    }));
    return { ...exceeded, histogram };
  }

  private passage(probe: Probe): Passage | undefined {
    const { chain, limits } = this;
    limits.onProgress?.({ stage: "variances", states: chain.probability.length });
    try {
      return passageOf(chain, probe, { maxStates: limits.maxStates });
    } catch (error) {
      if (error instanceof ModelError) return undefined;
      throw error;
    }
  }
}
