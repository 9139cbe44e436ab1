import { lastShare } from "../chain/blocks";
import type { Rung } from "./ladder";
import type { Congestion } from "./retries";

/** Keeps the elimination finite where failures or retries are all but impossible. */
const LEAK = 1e-70;

/** The task's queue while a given number of requests wait to retry: a birth-death chain that is left from its rungs. */
export class OrbitLevel {
  /** By rung, the rates of: one more request; leaving to the level above; to the level below; and so with one more request. */
  readonly births: Float64Array;
  readonly up: Float64Array;
  readonly down: Float64Array;
  readonly downAndIn: Float64Array;
  /** The result of `settle` or `pass`. */
  readonly probability: Float64Array;
  /** By rung: the share of its births that lead to the next rung, and the rate of moving to the one before. */
  readonly top: Float64Array;
  private readonly deaths: Float64Array;
  private readonly pivot: Float64Array;
  private readonly fromAbove: Float64Array;

  constructor(private readonly rungs: readonly Rung[]) {
    const column = (): Float64Array => new Float64Array(rungs.length);
    [this.births, this.up, this.down, this.downAndIn] = [column(), column(), column(), column()];
    [this.probability, this.top, this.deaths, this.pivot, this.fromAbove] = [
      column(),
      column(),
      column(),
      column(),
      column(),
    ];
  }

  private lumpBlocks(): void {
    const { rungs, births, downAndIn, top, deaths } = this;
    for (let rung = 0; rung < rungs.length; rung++) {
      const { width, departures } = rungs[rung];
      const ratio = (births[rung] + downAndIn[rung]) / departures;
      top[rung] = rung + 1 < rungs.length ? lastShare(ratio, width) : 0;
      deaths[rung] = departures * lastShare(1 / ratio, width);
    }
  }

  /** The stationary distribution under `births` alone. */
  settle(): void {
    const { births, top, deaths, probability } = this;
    this.downAndIn.fill(0);
    this.lumpBlocks();
    let total = 1;
    probability[0] = 1;
    for (let rung = 1; rung < probability.length; rung++) {
      probability[rung] = (probability[rung - 1] * births[rung - 1] * top[rung - 1]) / deaths[rung];
      total += probability[rung];
      if (total < 1e100) continue;
      for (let lower = 0; lower <= rung; lower++) probability[lower] /= total;
      total = 1;
    }
    for (let rung = 0; rung < probability.length; rung++) probability[rung] /= total;
  }

  /** After `settle`: how attempts under a rule fail. The decay is the slope of their correlation at no lag. */
  congestion(rule: number): Congestion {
    const { rungs, probability, deaths } = this;
    let failure = 0;
    let success = 0;
    let late = 0;
    for (let rung = 0; rung < rungs.length; rung++) {
      const fate = rungs[rung].fates[rule];
      failure += probability[rung] * (fate.refused + fate.late);
      success += probability[rung] * fate.success;
      late += probability[rung] * fate.late;
    }
    let variance = 1e-300;
    let change = 0;
    for (let rung = 0, before = 0; rung < rungs.length; rung++) {
      const fate = rungs[rung].fates[rule];
      const deviation = (fate.refused + fate.late) * success - fate.success * failure;
      variance += probability[rung] * deviation ** 2;
      change += probability[rung] * deaths[rung] * (deviation - before) ** 2;
      before = deviation;
    }
    return {
      failure,
      success,
      lateShare: late / (failure + 1e-300),
      correlation: Math.min(1, variance / (failure * success + 1e-300)),
      decay: change / variance,
    };
  }

  /** Replaces the flows into the rungs by the mean time that they spend in each before they leave the level. */
  private sojourn(inflow: Float64Array): void {
    const { births, top, deaths, pivot } = this;
    const last = inflow.length - 1;
    for (let rung = 1; rung <= last; rung++)
      inflow[rung] += (inflow[rung - 1] * births[rung - 1] * top[rung - 1]) / pivot[rung - 1];
    inflow[last] /= pivot[last];
    for (let rung = last - 1; rung >= 0; rung--)
      inflow[rung] = (inflow[rung] + inflow[rung + 1] * deaths[rung + 1]) / pivot[rung];
  }

  /** The rate at which a distribution over the rungs leaves upward. */
  flowUp(time: Float64Array = this.probability): number {
    let flow = 0;
    for (let rung = 0; rung < time.length; rung++) flow += time[rung] * this.up[rung];
    return flow;
  }

  flowDown(time: Float64Array = this.probability): number {
    let flow = 0;
    for (let rung = 0; rung < time.length; rung++) flow += time[rung] * (this.down[rung] + this.downAndIn[rung]);
    return flow;
  }

  /**
   * Finds the distribution on this level, given where the flows from the levels above and below land. Each flow
   * equals the one that leaves in its direction, which fixes their ratio. The elimination never subtracts.
   * Afterwards `descending` holds where the flow out of this level lands on the one below.
   */
  pass(descending: Float64Array, ascending: Float64Array | undefined, isTop: boolean): void {
    const { births, up, down, downAndIn, top, deaths, pivot, probability, fromAbove } = this;
    const size = probability.length;
    this.lumpBlocks();
    const leak = LEAK * this.rungs[size - 1].departures;
    for (let rung = 0, leaving = 0; rung < size; rung++) {
      up[rung] = isTop ? 0 : up[rung] + leak;
      if (ascending) down[rung] += leak;
      leaving = up[rung] + down[rung] + downAndIn[rung] + (rung > 0 ? (deaths[rung] * leaving) / pivot[rung - 1] : 0);
      pivot[rung] = leaving + births[rung] * top[rung];
    }
    fromAbove.set(descending);
    this.sojourn(fromAbove);
    probability.fill(0);
    if (ascending) {
      probability.set(ascending);
      this.sojourn(probability);
    }
    const aboveWeight = ascending ? this.flowUp() : 1;
    const belowWeight = isTop ? 1 : this.flowDown(fromAbove);
    let total = 0;
    for (let rung = 0; rung < size; rung++) {
      probability[rung] = belowWeight * probability[rung] + aboveWeight * fromAbove[rung];
      total += probability[rung];
    }
    for (let rung = 0; rung < size; rung++) probability[rung] /= total;
    const flow = this.flowDown() || 1;
    for (let rung = 0, carried = 0; rung < size; rung++) {
      const entering = (probability[rung] * downAndIn[rung]) / flow;
      descending[rung] = carried + (probability[rung] * down[rung]) / flow + entering * (1 - top[rung]);
      carried = entering * top[rung];
    }
  }
}
