import { expose } from "comlink";
import type { AnalysisOptions } from "../src/engine/analysis";
import { stateProbabilities, timeDistribution } from "../src/engine/distribution";
import { solveExactly } from "../src/engine/exact";
import { traceLayers } from "../src/engine/layers";
import { simulate } from "../src/engine/simulate";
import { transient } from "../src/engine/transient";

let report: AnalysisOptions["onProgress"];

/** A function cannot travel inside options, so the listener is set apart from them. */
const reporting = <Options>(options: Options): Options & AnalysisOptions => ({ ...options, onProgress: report });

const api = {
  listen(onProgress: (text: string) => void): void {
    report = onProgress;
  },
  solveExactly: ((model, options) => solveExactly(model, reporting(options))) satisfies typeof solveExactly,
  timeDistribution: ((model, passage, options) =>
    timeDistribution(model, passage, reporting(options))) satisfies typeof timeDistribution,
  stateProbabilities: ((model, resources, options) =>
    stateProbabilities(model, resources, reporting(options))) satisfies typeof stateProbabilities,
  transient: ((model, options) => transient(model, reporting(options))) satisfies typeof transient,
  traceLayers,
  simulate,
};

export type AnalysesApi = typeof api;

expose(api);
