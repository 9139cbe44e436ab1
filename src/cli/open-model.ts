import { locate, readModel } from "../formats";
import { checkModel } from "../model/check";
import { didYouMean } from "../model/check/suggest";
import { type Diagnostic, hasErrors, isWorthSaying } from "../model/diagnostic";
import { parametersUsed } from "../model/edit/values";
import { parametersIn } from "../model/expression";
import type { Model } from "../model/model";
import { CommandError, EXIT, endWith } from "./exit";
import { readInput } from "./files";
import type { ModelOptions } from "./options";
import { diagnosticLine, printMessage } from "./terminal";

export interface ModelFile {
  /** With the options applied. Absent when the file could not be parsed. */
  readonly model?: Model;
  /** What the reader had to say. */
  readonly diagnostics: readonly Diagnostic[];
  /** Gives diagnostics their places in this file, and sorts them by place. */
  located(diagnostics: readonly Diagnostic[]): Diagnostic[];
}

export interface OpenModel {
  readonly model: Model;
  /** Prints errors and warnings about the model, each with its place in the file. */
  report(diagnostics: readonly Diagnostic[]): void;
}

function withOptions(model: Model, { set = [], pragma = [] }: ModelOptions, file: string): Model {
  if (set.length + pragma.length === 0) return model;
  const declared = new Map(model.parameters.map((parameter) => [parameter.name, parameter]));
  const program = [model.lqx, ...Object.values(model.spex ?? {})].join("\n");
  const known = new Set([...declared.keys(), ...parametersUsed(model), ...parametersIn(program)]);
  for (const { name, value } of set) {
    if (!known.has(name)) throw new CommandError(`"${file}" has no parameter ${name}.${didYouMean(name, known)}`);
    declared.set(name, { ...declared.get(name), name, value });
  }
  const kept = model.pragmas.filter(
    ({ name }) => !pragma.some((given) => given.name.toLowerCase() === name.toLowerCase()),
  );
  return { ...model, parameters: [...declared.values()], pragmas: [...kept, ...pragma] };
}

function byPlace({ place: one }: Diagnostic, { place: other }: Diagnostic): number {
  return one && other ? one.line - other.line || one.column - other.column : Number(!one) - Number(!other);
}

export function readModelFile(file: string, options: ModelOptions = {}): ModelFile {
  const reading = readModel(readInput(file), file === "-" ? undefined : file);
  const { model, diagnostics } = reading;
  return {
    model: model && withOptions(model, options, file),
    diagnostics,
    located: (found) => (found.length === 0 ? [] : locate(found, reading.places).sort(byPlace)),
  };
}

/** Everything that the reader and the checks say of a file. */
export function allDiagnostics({ model, diagnostics, located }: ModelFile): Diagnostic[] {
  const said = new Set(diagnostics.map(({ message }) => message));
  return located([...diagnostics, ...(model ? checkModel(model) : []).filter(({ message }) => !said.has(message))]);
}

/**
 * Reads a model for an engine, which will check it, and prints the reader's warnings. If the reader found an
 * error, prints all of the file's faults, marks the command as failed, and returns nothing.
 */
export function openModel(file: string, options: ModelOptions = {}): OpenModel | undefined {
  const read = readModelFile(file, options);
  const print = (diagnostics: readonly Diagnostic[]): void => {
    for (const diagnostic of diagnostics.filter(isWorthSaying)) printMessage(diagnosticLine(file, diagnostic));
  };
  if (!read.model || hasErrors(read.diagnostics)) {
    print(allDiagnostics(read));
    endWith(EXIT.failed);
    return undefined;
  }
  print(read.located(read.diagnostics));
  return { model: read.model, report: (diagnostics) => print(read.located(diagnostics)) };
}
