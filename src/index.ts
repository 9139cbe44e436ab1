/** The library: what `import { … } from "strata-lqn"` gives, in Node and in browsers. Whatever is named here is kept. */

export { stateProbabilities, timeDistribution } from "./engine/distribution";
export type { Outcome } from "./engine/outcome";
export { type InMemoryOptions as RunOptions, type RunOutcome, runInMemory as run } from "./engine/run-in-memory";
export { type SimulationOptions, simulate } from "./engine/simulate";
export { type SolveOptions, solve } from "./engine/solve";
export { transient } from "./engine/transient";
export {
  locate,
  type ModelFormat,
  type Reading,
  type ResultFormat,
  readModel,
  type Written,
  writeModel,
  writeResults,
} from "./formats";
export type { StateProbabilities, TimeDistribution, Transient } from "./model/analyses";
export { checkModel } from "./model/check";
export { type Diagnostic, ModelError } from "./model/diagnostic";
export type { Model } from "./model/model";
export { type MultiTierSystem, multiTierModel } from "./model/multi-tier";
export { type Figure, indexResults, type Results } from "./model/results";
