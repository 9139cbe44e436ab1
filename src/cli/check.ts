import type { Command } from "commander";
import { hasErrors } from "../model/diagnostic";
import { forEachFile } from "./batch";
import { EXIT, endWith } from "./exit";
import { allDiagnostics, readModelFile } from "./open-model";
import { addExamples, addModelOptions, type ModelOptions } from "./options";
import { diagnosticLine, printMessage } from "./terminal";

function checkFile(file: string, options: ModelOptions): void {
  const diagnostics = allDiagnostics(readModelFile(file, options));
  for (const diagnostic of diagnostics) printMessage(diagnosticLine(file, diagnostic));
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
