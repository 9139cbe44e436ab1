import { join } from "node:path";
import { type Command, Option } from "commander";
import type { Outcome } from "../engine/outcome";
import { writeResults } from "../formats";
import { type ResultFormat, stemOfName } from "../formats/file-names";
import type { Model } from "../model/model";
import { forEachFile } from "./batch";
import { CommandError, EXIT, endWith, usageError } from "./exit";
import { writeOutput } from "./files";
import { openModel } from "./open-model";
import { addModelOptions, type ModelOptions } from "./options";
import { printOutput } from "./terminal";

/** What `solve` and `simulate` share: models in, results out. */
export interface AnalyseOptions extends ModelOptions {
  readonly outDir?: string;
  readonly format?: ResultFormat;
}

/** Those of lqns, so that results never replace a model in JSON. */
const EXTENSIONS: Readonly<Record<ResultFormat, string>> = { table: "out", json: "lqjo", csv: "csv", lqxo: "lqxo" };

/** Adds the files and the options of `AnalyseOptions`. */
export function addAnalyseOptions(command: Command): Command {
  const format = new Option("--format <format>", "form of the results (default: table, or lqxo with --out-dir)");
  command
    .argument("<file...>", "models in LQNX, the classic text format or JSON; - for standard input")
    .option("--out-dir <dir>", "write each model's results to a file of its name in this folder")
    .addOption(format.choices(Object.keys(EXTENSIONS)));
  return addModelOptions(command);
}

/** Runs an engine on each file, writes the results, and sets the exit code. `verb` names the work in progress. */
export async function analyseFiles(
  files: readonly string[],
  options: AnalyseOptions,
  verb: string,
  engine: (model: Model, file: string) => Outcome | Promise<Outcome>,
): Promise<void> {
  const { outDir, format = outDir === undefined ? "table" : "lqxo" } = options;
  if (outDir === undefined && files.length > 1 && (format === "lqxo" || format === "csv")) {
    throw usageError(`The ${format} format holds one model. For several, add --out-dir.`);
  }
  const sources = new Map<string, string>();
  await forEachFile(files, verb, async (file) => {
    const stem = file === "-" ? "stdin" : stemOfName(file);
    const target = outDir === undefined ? undefined : join(outDir, `${stem}.${EXTENSIONS[format]}`);
    if (target && (sources.get(target) ?? file) !== file) {
      throw new CommandError(
        `The results of "${file}" would replace those of "${sources.get(target)}" in "${target}". Rename one of them.`,
      );
    }
    const opened = openModel(file, options);
    if (!opened) return;
    const { results, diagnostics } = await engine(opened.model, file);
    opened.report(diagnostics);
    if (!results) return endWith(EXIT.failed);
    const text = writeResults(opened.model, results, format);
    if (target) {
      writeOutput(target, text);
      sources.set(target, file);
    } else printOutput(files.length > 1 && format === "table" ? `==> ${file} <==\n${text}\n` : text);
    if (!results.converged) endWith(EXIT.notConverged);
  });
}
