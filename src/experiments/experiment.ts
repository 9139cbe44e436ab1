import type { Factor, Measure } from "./quantities";

/** The five kinds of experiment of Mroz and Franks. Each is run by writing it as an LQX program. */

/** A factor between two values. */
export interface Span {
  readonly factor: Factor;
  readonly low: number;
  readonly high: number;
}

export interface Axis extends Span {
  readonly points: number;
  /** Equal ratios rather than equal steps. */
  readonly geometric?: boolean;
}

export interface Traversal {
  readonly kind: "traversal";
  /** The first is the chart's x, and the innermost loop. */
  readonly axes: readonly Axis[];
  readonly measures: readonly Measure[];
  readonly engine: "solver" | "simulator" | "both";
}

export interface Factorial {
  readonly kind: "factorial";
  readonly spans: readonly Span[];
  readonly measure: Measure;
  /** Of each factor. More than 2 only in a full design. */
  readonly levels: number;
  /** The design has 1 / 2^halvings of the runs of the full one. */
  readonly halvings: number;
}

export interface Iteration {
  readonly kind: "iteration";
  readonly factor: Factor;
  readonly measure: Measure;
  /** The factor's next value: an LQX expression, in which `result` is the measure. */
  readonly formula: string;
  /** The share of the way to the next value that each step goes. */
  readonly weight: number;
}

export interface Sensitivity {
  readonly kind: "sensitivity";
  readonly factors: readonly Factor[];
  readonly measures: readonly Measure[];
}

export interface Search {
  readonly kind: "search";
  readonly aim: "most" | "fewest";
  /** In order of importance. */
  readonly spans: readonly Span[];
  readonly measure: Measure;
  readonly relation: "<=" | ">=";
  readonly goal: number;
}

export type Experiment = Traversal | Factorial | Iteration | Sensitivity | Search;

/** The name of a factor's parameter in the model that is run. */
export type NameOf = (factor: Factor) => string;

/** The values of an axis, without repeats. */
export function levelsOf({ factor, low, high, points, geometric }: Axis): number[] {
  const at = (share: number): number => (geometric ? low * (high / low) ** share : low + (high - low) * share);
  const values = Array.from({ length: points }, (_, index) => at(points === 1 ? 0 : index / (points - 1)));
  return [
    ...new Set(
      values.map((value) => (factor.isWhole ? Math.round(value) : Number(value.toPrecision(geometric ? 6 : 12)))),
    ),
  ];
}

/** A range around a factor's value that is wide enough to show where its curve bends. */
export function axisAround(factor: Factor): Axis {
  const { isWhole, least, most } = factor;
  const value = factor.value > 0 && factor.value < Infinity ? factor.value : 1;
  if (most === 1) return { factor, low: least > 0 ? 0.05 : 0, high: 1, points: least > 0 ? 20 : 21 };
  if (!isWhole)
    return { factor, low: Number((value / 10).toPrecision(6)), high: Number((value * 3).toPrecision(6)), points: 30 };
  const step = Math.max(1, Math.round((value * 3) / 60));
  const points = Math.ceil(Math.max(12, value * 3) / step);
  const low = step === 1 ? least : step;
  return { factor, low, high: low + (points - 1) * step, points };
}
