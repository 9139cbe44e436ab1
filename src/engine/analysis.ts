import { describeProgress, estimateStates, whyNotExact } from "../markov";
import type { Limits } from "../markov/lqn/explore";
import { MAX_STATES } from "../markov/lqn/solved-chain";
import type { Analysis } from "../model/analyses";
import { bindModel } from "../model/bind";
import { checkModel } from "../model/check";
import { didYouMean } from "../model/check/suggest";
import { type Diagnostic, hasErrors, ModelError, modelError } from "../model/diagnostic";
import type { Bindings } from "../model/expression";
import type { Model } from "../model/model";
import type { Network } from "../model/network";
import { refusal } from "./outcome";

/** What distributions, state probabilities and transients have in common. */

export interface AnalysisOptions {
  /** Parameter values, over the model's defaults. */
  readonly bindings?: Bindings;
  /** Told now and then how far a long analysis has come. */
  readonly onProgress?: (text: string) => void;
}

/** The largest chain that is used unasked. It takes a few seconds. */
const SMALL_CHAIN = 20_000;

/** Checks a model and runs `work` on its Network. What the work has to say goes into `notes`. */
export function analyse<Answer>(
  model: Model,
  { bindings }: AnalysisOptions,
  work: (network: Network, notes: Diagnostic[]) => Answer,
): Analysis<Answer> {
  const checks = checkModel(model, bindings);
  if (hasErrors(checks)) return { diagnostics: checks };
  const notes: Diagnostic[] = [];
  try {
    return { answer: work(bindModel(model, bindings), notes), diagnostics: [...checks, ...notes] };
  } catch (error) {
    return { diagnostics: refusal(error, checks).diagnostics };
  }
}

/** Uses the chain if it is asked for, or under `auto` if it is small; otherwise the approximation. */
export function exactlyIfSmall<Answer>(
  network: Network,
  options: AnalysisOptions & { readonly method?: string },
  exactly: (limits: Limits) => Answer,
  approximately: () => Answer,
): Answer {
  const { method = "auto", onProgress } = options;
  const within = (maxStates: number): Answer =>
    exactly({ maxStates, onProgress: (progress) => onProgress?.(describeProgress(progress)) });
  if (method === "exact") return within(MAX_STATES);
  if (method !== "auto" || whyNotExact(network) || estimateStates(network, { backlog: 8 }) > 50 * SMALL_CHAIN)
    return approximately();
  try {
    return within(SMALL_CHAIN);
  } catch (error) {
    if (!(error instanceof ModelError) || error.diagnostics[0].code === "deadlock") throw error;
    return approximately();
  }
}

export function indexOfName(kind: string, names: readonly string[], name: string): number {
  const index = names.indexOf(name);
  if (index < 0) throw modelError("undefined-name", `The model has no ${kind} "${name}".${didYouMean(name, names)}`);
  return index;
}
