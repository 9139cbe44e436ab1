import { type ChainOptions, solveChain } from "../markov";
import { bindModel } from "../model/bind";
import { checkModel } from "../model/check";
import { hasErrors } from "../model/diagnostic";
import type { Bindings } from "../model/expression";
import type { Model } from "../model/model";
import { type Outcome, refusal, success } from "./outcome";

export interface ExactOptions extends ChainOptions {
  readonly bindings?: Bindings;
}

/** Solves the Markov chain of a whole model. */
export function solveExactly(model: Model, options: ExactOptions = {}): Outcome {
  const checks = checkModel(model, options.bindings);
  if (hasErrors(checks)) return { diagnostics: checks };
  try {
    return success(solveChain(bindModel(model, options.bindings), options), checks);
  } catch (error) {
    return refusal(error, checks);
  }
}
