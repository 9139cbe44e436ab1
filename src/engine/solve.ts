import { describeProgress, solveChain } from "../markov";
import { buildNetwork } from "../model/bind";
import { checkModel, relationChecker } from "../model/check";
import { hasErrors, ModelError } from "../model/diagnostic";
import { type Bindings, defaultBindings } from "../model/expression";
import type { Model } from "../model/model";
import { layeredSolver, type Solver } from "../solver";
import { type Outcome, refusal, success } from "./outcome";
import { simulateLayer } from "./simulate-layer";

export interface SolveOptions {
  /** `auto` by default. It takes the place of the model's `method` pragma. */
  readonly method?: string;
  /** Over the model's own. */
  readonly pragmas?: Readonly<Record<string, string>>;
  /** Parameter values, over the model's defaults. */
  readonly bindings?: Bindings;
  /** Begin every solution of a sweep afresh, rather than from the last. */
  readonly cold?: boolean;
  /** Told now and then how far a long solution has come. */
  readonly onProgress?: (text: string) => void;
}

export interface PreparedSolver {
  /** Solves at these parameter values, over those of the options. */
  solve(bindings?: Bindings): Outcome;
}

function withPragmas(model: Model, { method, pragmas }: SolveOptions): Model {
  const added = Object.entries({ ...pragmas, ...(method !== undefined && { method }) });
  return { ...model, pragmas: [...model.pragmas, ...added.map(([name, value]) => ({ name, value }))] };
}

/** Checks a model and builds its structure once, for a sweep. */
export function prepareSolver(source: Model, options: SolveOptions = {}): PreparedSolver {
  const model = withPragmas(source, options);
  const defaults = { ...defaultBindings(model), ...options.bindings };
  let solveAt: ((bindings: Bindings) => Outcome) | undefined;
  return {
    solve(given) {
      const bindings = { ...defaults, ...given };
      if (solveAt) return solveAt(bindings);
      const checks = checkModel(model, bindings);
      if (hasErrors(checks)) return { diagnostics: checks };
      const { bind } = buildNetwork(model);
      let solver: Solver | undefined;
      let brokenRelations: ReturnType<typeof relationChecker> | undefined;
      solveAt = (values) => {
        try {
          const network = bind(values);
          if (values !== bindings) {
            brokenRelations ??= relationChecker(model);
            const faults = brokenRelations(values);
            if (hasErrors(faults)) throw new ModelError(faults);
          }
          if (network.pragmas.method === "exact")
            return success(
              solveChain(network, {
                onProgress: options.onProgress && ((progress) => options.onProgress?.(describeProgress(progress))),
              }),
              checks,
            );
          solver ??= layeredSolver(network, options.cold === true, simulateLayer);
          return success(solver(), checks);
        } catch (error) {
          return refusal(error, checks);
        }
      };
      return solveAt(bindings);
    },
  };
}

/** Solves a model analytically. */
export function solve(model: Model, options: SolveOptions = {}): Outcome {
  return prepareSolver(model, options).solve();
}
