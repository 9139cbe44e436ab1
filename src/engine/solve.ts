import { buildNetwork } from "../model/bind";
import { checkModel, relationChecker } from "../model/check";
import { hasErrors, ModelError } from "../model/diagnostic";
import { type Bindings, defaultBindings } from "../model/expression";
import type { Model } from "../model/model";
import { type Solver, type SolverOptions, solverFor } from "../solver";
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

/** Whether a parameter decides how many users, threads, cores, places or fixed calls there are. */
function isResizable({ tasks, processors, decisions }: Model): boolean {
  const works = tasks.flatMap((task) => [...task.activities, ...task.entries.flatMap((entry) => entry.phases)]);
  return [
    ...[...tasks, ...processors].flatMap(({ multiplicity, replication }) => [multiplicity, replication]),
    ...tasks.flatMap((task) => [task.queueLength, task.initially, ...task.precedences.map(({ quorum }) => quorum)]),
    ...decisions.flatMap(({ queueLimit, maxRetries }) => [queueLimit, maxRetries]),
    ...works.flatMap((work) => [
      work.cvSquared,
      ...(work.callOrder === "deterministic" ? work.calls : []).map(({ mean }) => mean),
    ]),
  ].some((value) => typeof value === "string");
}

/** Returns a function that is given each set of parameters in turn, and counts the last steps that were alike. */
function stepCounter(): (bindings: Bindings) => number {
  let last: number[] = [];
  let lastStep: number[] = [];
  let count = 0;
  return (bindings) => {
    const values = Object.values(bindings);
    const step = values.map((value, index) => value - last[index]);
    const isAlike = step.every((change, index) => Math.abs(change - lastStep[index]) <= 1e-6 * Math.abs(change));
    count = isAlike ? count + 1 : 1;
    [last, lastStep] = [values, step];
    return count;
  };
}

function prepare(source: Model, options: SolveOptions, use: SolverOptions["use"]): PreparedSolver {
  const model = withPragmas(source, options);
  const defaults = { ...defaultBindings(model), ...options.bindings };
  const countSteps = stepCounter();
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
          solver ??= solverFor(network, {
            use,
            cold: options.cold === true,
            simulateLayer,
            onProgress: options.onProgress,
          });
          return success(solver(countSteps(values)), checks);
        } catch (error) {
          return refusal(error, checks);
        }
      };
      return solveAt(bindings);
    },
  };
}

/** Checks a model and builds its structure once, for a sweep. All of its solutions are by one method. */
export function prepareSolver(model: Model, options: SolveOptions = {}): PreparedSolver {
  return prepare(model, options, isResizable(model) ? "resizing" : "sweep");
}

/** Solves a model analytically. */
export function solve(model: Model, options: SolveOptions = {}): Outcome {
  return prepare(model, options, "single").solve();
}
