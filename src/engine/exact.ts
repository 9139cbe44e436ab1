import { describeProgress, solveChain } from "../markov";
import type { Model } from "../model/model";
import { type AnalysisOptions, analyse } from "./analysis";
import { type Outcome, success } from "./outcome";

/** Solves the Markov chain of a whole model, whatever method its pragmas name. */
export function solveExactly(model: Model, options: AnalysisOptions = {}): Outcome {
  const { answer, diagnostics } = analyse(model, options, (network) =>
    solveChain(network, { onProgress: (progress) => options.onProgress?.(describeProgress(progress)) }),
  );
  return answer ? success(answer, diagnostics) : { diagnostics };
}
