import { hasErrors } from "../model/diagnostic";
import type { Model } from "../model/model";
import type { SolutionsOptions } from "./bindings/solutions";
import { checkProgram } from "./check";
import { LqxError, type ProgramDiagnostic } from "./errors";
import type { Files, Host } from "./host";
import { compileProgram } from "./runtime/compile";
import { Runtime } from "./runtime/runtime";
import { expressionVariable, hasSpex, translateSpex } from "./spex/translate";
import { parseProgram } from "./syntax/parse";
import type { Program } from "./syntax/tree";

/** A model's LQX, or else its SPEX, ready to run any number of times. */
export interface LoadedProgram {
  readonly model: Model;
  readonly program: Program;
  /** The LQX that a SPEX experiment stands for. */
  readonly translation?: string;
  readonly expressions: readonly string[];
}

export interface Tally {
  /** Calls of `solve` and `simulate`, in all shards. */
  readonly solutions: number;
  /** Of this shard's, those that did not converge, and those that gave no results. */
  readonly unconverged: number;
  readonly failed: number;
  /** What ended the program early. */
  readonly error?: ProgramDiagnostic;
}

export type InterpretOptions = Omit<SolutionsOptions, "expressions">;

/** The lines of a translation mean nothing to its user, so the statement at fault is quoted instead. */
function inTermsOf(translation: string | undefined, diagnostic: ProgramDiagnostic): ProgramDiagnostic {
  if (translation === undefined || !diagnostic.place) return diagnostic;
  const { place, ...rest } = diagnostic;
  const line = translation.split("\n")[place.line - 1].trim();
  const isWritten = diagnostic.severity === "error" && !/solve\(|simulate\(/.test(line);
  return isWritten ? { ...rest, message: `${rest.message} In SPEX: ${line}` } : rest;
}

function loadSpex(
  model: Model,
  simulate: boolean,
): { loaded?: LoadedProgram; diagnostics: readonly ProgramDiagnostic[] } {
  const { source, expressions, diagnostics } = translateSpex(model, simulate);
  if (source === undefined) return { diagnostics };
  const { program, diagnostics: syntax } = parseProgram(source, () => "");
  const faults = [...syntax, ...checkProgram(program, model)].filter(({ severity }) => severity === "error");
  if (faults.length > 0) return { diagnostics: faults.map((fault) => inTermsOf(source, fault)) };
  return { loaded: { model, program, translation: source, expressions }, diagnostics };
}

export function loadProgram(
  model: Model,
  files: Pick<Files, "read">,
  simulate = false,
): { loaded?: LoadedProgram; diagnostics: readonly ProgramDiagnostic[] } {
  if (!model.lqx?.trim()) {
    if (hasSpex(model)) return loadSpex(model, simulate);
    return {
      diagnostics: [
        { severity: "error", code: "no-program", message: "The model has no LQX program and no SPEX experiment." },
      ],
    };
  }
  const { program, diagnostics } = parseProgram(model.lqx, (path) => files.read(path));
  if (hasErrors(diagnostics)) return { diagnostics };
  const found = checkProgram(program, model);
  // lqns runs a program whose faults lie in branches that are never taken, so these do not stop it from starting.
  const certain = new Set(["lqx-syntax", "lqx-function"]);
  const checks = found.map((one): ProgramDiagnostic => (certain.has(one.code) ? one : { ...one, severity: "warning" }));
  const loaded = hasErrors(checks) ? undefined : { model, program, expressions: [] };
  return { loaded, diagnostics: [...diagnostics, ...checks] };
}

export function interpret(loaded: LoadedProgram, host: Host, options: InterpretOptions): Tally {
  const { model, program, translation, expressions } = loaded;
  const report = (diagnostic: ProgramDiagnostic): void => host.report(inTermsOf(translation, diagnostic));
  const runtime = new Runtime(model, { ...host, report }, { ...options, expressions });
  const { solutions, globals } = runtime;
  for (const [index, text] of expressions.entries()) globals.set(expressionVariable(index), runtime.global(text));
  let error: ProgramDiagnostic | undefined;
  try {
    compileProgram(program, runtime)();
    // As in lqns, a program that only sets parameters is followed by one solution.
    if (solutions.count === 0 && solutions.isReady) solutions.next({});
  } catch (thrown) {
    const fault =
      thrown instanceof RangeError
        ? new LqxError("lqx-memory", `The program ran out of room: ${thrown.message}.`)
        : thrown;
    if (!(fault instanceof LqxError)) throw fault;
    error = inTermsOf(translation, fault.toDiagnostic());
  } finally {
    runtime.rows?.finish();
    for (const file of runtime.openFiles) file.close();
  }
  return { solutions: solutions.count, unconverged: solutions.unconverged, failed: solutions.failed, error };
}
