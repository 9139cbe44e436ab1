import { countPoints, type Shard, shareOf } from "../experiments/shards";
import type { ProgramDiagnostic } from "../lqx/errors";
import type { Engines, Files, Host, Origin, SimulationRequest } from "../lqx/host";
import { type InterpretOptions, interpret, type LoadedProgram, loadProgram } from "../lqx/interpret";
import { checkModel } from "../model/check";
import { hasErrors } from "../model/diagnostic";
import type { Bindings } from "../model/expression";
import type { Model } from "../model/model";
import { stateProbabilities, timeDistribution } from "./distribution";
import type { Outcome } from "./outcome";
import { simulate } from "./simulate";
import { type PreparedSolver, prepareSolver, type SolveOptions } from "./solve";
import { transient } from "./transient";

export type { Cell, ChartView, Files, Host, Origin, Row } from "../lqx/host";
export type { ProgramDiagnostic, Shard };

export interface RunOptions extends Omit<SolveOptions, "pragmas">, SimulationRequest {
  /** `solve()` simulates. */
  readonly simulate?: boolean;
  /** Computes and prints only this part of a sweep of independent points. */
  readonly shard?: Shard;
}

export interface RunSummary {
  /** `failed` after an error, which the host has been told of. */
  readonly status: "done" | "failed";
  /** Solutions that the program asked for, in all shards. */
  readonly solutions: number;
  /** Of those computed here, how many did not converge, and how many gave no results. */
  readonly unconverged: number;
  readonly unsolved: number;
}

const FAILED: RunSummary = { status: "failed", solutions: 0, unconverged: 0, unsolved: 0 };

function interpretOptions(options: RunOptions): InterpretOptions {
  const { method, cold, bindings, seed, precision, time } = options;
  let prepared: { model: Model; solver: PreparedSolver } | undefined;
  let first: Bindings | undefined;
  const engines: Engines = {
    solve(model, values) {
      if (prepared?.model !== model) {
        prepared = { model, solver: prepareSolver(model, { method, cold }) };
        if (first) prepared.solver.solve(first);
      }
      first ??= values;
      return prepared.solver.solve(values);
    },
    restart() {
      prepared = undefined;
    },
    simulate: (model, values, request) => simulate(model, { ...request, bindings: values }),
    stateProbabilities,
    transient,
    percentile(model, values, passage, level) {
      const { answer, diagnostics } = timeDistribution(model, passage, { bindings: values, levels: [level] });
      return { time: answer?.percentiles[0].time.value, diagnostics };
    },
  };
  return {
    engines,
    bindings,
    cold,
    engine: options.simulate ? "simulator" : "solver",
    simulation: { seed, precision, time },
  };
}

/** Faults of the model that no value of a parameter can mend. A model with no tasks may still run a plain program. */
function structuralFaults(model: Model): ProgramDiagnostic[] {
  if (model.tasks.length === 0) return [];
  const faults = checkModel({ ...model, parameters: [] }).filter(({ severity }) => severity === "error");
  return faults.filter(({ code }) => code !== "unbound-value").map(({ place: _, ...fault }) => fault);
}

function load(model: Model, host: Pick<Host, "files" | "report">, options: RunOptions): LoadedProgram | undefined {
  const { loaded, diagnostics } = loadProgram(model, host.files, options.simulate);
  const faults = structuralFaults(model);
  for (const diagnostic of [...faults, ...diagnostics]) host.report(diagnostic);
  return hasErrors(faults) ? undefined : loaded;
}

/** The number of a program's points if they are independent and can be counted in this time; else undefined. */
export function independentPoints(
  model: Model,
  files: Files,
  options: RunOptions,
  milliseconds: number,
): number | undefined {
  const loaded = load(model, { files, report() {} }, options);
  const counted = loaded && countPoints(loaded, files, interpretOptions(options), milliseconds);
  return counted?.error ? undefined : counted?.points;
}

/** Runs a model's LQX program, or else its SPEX experiment. It never throws for a fault of either. */
export function runProgram(model: Model, host: Host, options: RunOptions = {}): RunSummary {
  const loaded = load(model, host, options);
  if (!loaded) return FAILED;
  const counted = options.shard && countPoints(loaded, host.files, interpretOptions(options));
  if (counted?.error) {
    host.report(counted.error);
    return FAILED;
  }
  const share = counted && options.shard && shareOf(options.shard, counted.points);
  const { solutions, unconverged, failed, ...ending } = interpret(loaded, host, {
    ...interpretOptions(options),
    share,
  });
  let { error } = ending;
  if (!error && counted && solutions !== counted.points) {
    const message = "A failed solution changed the course of the program, so the shards do not join. Run it whole.";
    error = { severity: "error", code: "lqx-dependent", message };
  }
  if (error) host.report(error);
  return { status: error ? "failed" : "done", solutions, unconverged, unsolved: failed };
}

/** Computes one solution of a run again. The run's `first` goes before it, since that fixed the method. */
export function revisit(model: Model, origin: Origin, first: Origin): Outcome {
  const { engines } = interpretOptions({});
  if (origin.engine === "simulator") return engines.simulate(model, origin.bindings, origin.simulation ?? {});
  engines.solve(model, first.bindings);
  return engines.solve(model, origin.bindings);
}
