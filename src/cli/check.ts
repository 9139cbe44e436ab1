import { dirname } from "node:path";
import type { Command } from "commander";
import type { ProgramDiagnostic } from "../lqx/errors";
import { loadProgram } from "../lqx/interpret";
import { hasErrors } from "../model/diagnostic";
import type { Model } from "../model/model";
import { forEachFile } from "./batch";
import { EXIT, endWith } from "./exit";
import { allDiagnostics, readModelFile } from "./open-model";
import { addExamples, addModelOptions, type ModelOptions } from "./options";
import { printProgramDiagnostic } from "./program-diagnostics";
import { programFiles } from "./program-files";
import { diagnosticLine, printMessage } from "./terminal";

/** The faults of the model's LQX or SPEX that show without running it. */
function programFaults(file: string, model: Model | undefined): readonly ProgramDiagnostic[] {
  const found = model
    ? loadProgram(
        model,
        programFiles(dirname(file), [], () => {}),
      ).diagnostics
    : [];
  return found.filter(({ code }) => code !== "no-program");
}

function checkFile(file: string, options: ModelOptions): void {
  const read = readModelFile(file, options);
  const ofModel = allDiagnostics(read);
  const ofProgram = hasErrors(read.diagnostics) ? [] : programFaults(file, read.model);
  for (const diagnostic of ofModel) printMessage(diagnosticLine(file, diagnostic));
  for (const diagnostic of ofProgram) printProgramDiagnostic(file, diagnostic);
  const diagnostics = [...ofModel, ...ofProgram];
  if (hasErrors(diagnostics)) endWith(EXIT.failed);
  else if (diagnostics.length === 0 && process.stderr.isTTY) printMessage(`${file}: no faults`);
}

export function define(command: Command): void {
  addModelOptions(command.argument("<file...>", "models in any format; - for standard input"));
  addExamples(command, {
    "strata check shop.lqnx": "List every fault as FILE:LINE:COLUMN: severity: sentence.",
    "strata check models/*.lqn": "Exit with 1 if any of the models has an error.",
  });
  command.action((files: string[], options: ModelOptions) =>
    forEachFile(files, "Checking", (file) => checkFile(file, options)),
  );
}
