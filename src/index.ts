/** The library: what `import { … } from "strata-lqn"` gives, in Node and in browsers. Whatever is named here is kept. */

import type { Outcome } from "./engine/outcome";
import { type SolveOptions as SweepOptions, solve as solveAny } from "./engine/solve";
import { type ModelFormat, type Written, writeModel as writeForAudience } from "./formats";
import type { Model } from "./model/model";

export { stateProbabilities, timeDistribution } from "./engine/distribution";
export type { Outcome } from "./engine/outcome";
export { type InMemoryOptions as RunOptions, type RunOutcome, runInMemory as run } from "./engine/run-in-memory";
export { type SimulationOptions, simulate } from "./engine/simulate";
export { transient } from "./engine/transient";
export {
  locate,
  type ModelFormat,
  type Reading,
  type ResultFormat,
  readModel,
  type Written,
  writeResults,
} from "./formats";
export type { StateProbabilities, TimeDistribution, Transient } from "./model/analyses";
export { checkModel } from "./model/check";
export { type Diagnostic, ModelError } from "./model/diagnostic";
export type { Model } from "./model/model";
export { type MultiTierSystem, multiTierModel } from "./model/multi-tier";
export { type Figure, indexResults, type Results } from "./model/results";

// These two leave out options that only the editor and the sweeps use, and that may change.

export type SolveOptions = Omit<SweepOptions, "cold">;

/** Solves a model analytically. */
export const solve: (model: Model, options?: SolveOptions) => Outcome = solveAny;

/** The text of a model, which `readModel` brings back whole. A model with faults is written with them. */
export const writeModel: (model: Model, format: ModelFormat) => Written = writeForAudience;
