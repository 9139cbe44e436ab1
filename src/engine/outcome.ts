import { type Diagnostic, ModelError } from "../model/diagnostic";
import type { Results } from "../model/results";

/** What an engine gives back. Without `results`, the diagnostics hold at least one error that says why. */
export interface Outcome {
  readonly results?: Results;
  /** Those of the checks, then those of the engine. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The outcome of work that threw `error`. Anything but a ModelError is a fault of Strata's, and is thrown on. */
export function refusal(error: unknown, checks: readonly Diagnostic[] = []): Outcome {
  if (!(error instanceof ModelError)) throw error;
  return { diagnostics: [...checks, ...error.diagnostics] };
}

export function success(results: Results, checks: readonly Diagnostic[] = []): Outcome {
  return { results, diagnostics: [...checks, ...results.diagnostics] };
}
