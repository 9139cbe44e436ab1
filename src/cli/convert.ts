import { extname } from "node:path";
import { type Command, Option } from "commander";
import { diagramSvg, type Theme } from "../diagram";
import { refusal } from "../engine/outcome";
import { solve } from "../engine/solve";
import { formatOfName, type ModelFormat, type Written, writeForLqns, writeModel } from "../formats";
import { writeReport } from "../html-report";
import { checkModel } from "../model/check";
import { type Diagnostic, hasErrors } from "../model/diagnostic";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { EXIT, endWith, usageError } from "./exit";
import { writeOutput } from "./files";
import { openModel } from "./open-model";
import { addExamples, addModelOptions, type ModelOptions } from "./options";
import { printOutput } from "./terminal";

type Target = ModelFormat | "svg" | "html";

interface ConvertOptions extends ModelOptions {
  readonly output: string;
  readonly format?: Target;
  readonly forLqns?: boolean;
  readonly results?: boolean;
  readonly theme?: Theme;
}

const TARGETS: readonly Target[] = ["lqnx", "lqn", "json", "svg", "html"];
const THEMES: readonly Theme[] = ["light", "dark", "print"];

function targetOf({ output, format, forLqns, results, theme }: ConvertOptions): Target {
  const extension = extname(output).toLowerCase();
  if (!format && (extension === ".lqxo" || extension === ".lqjo")) {
    throw usageError(`A ${extension} file holds results. Write it with strata solve --out-dir.`);
  }
  const target = format ?? TARGETS.find((own) => `.${own}` === extension) ?? formatOfName(output);
  if (!target)
    throw usageError(
      `The name "${output}" tells no format. End it in .lqnx, .lqn, .json, .svg or .html, or add --format.`,
    );
  if ((target === "svg" || target === "html") && forLqns)
    throw usageError("lqns reads only models. Leave out --for-lqns, or write a model file.");
  if (target !== "svg" && (results || theme))
    throw usageError("--results and --theme are for a diagram, written as .svg.");
  return target;
}

function write(
  model: Model,
  results: Results | undefined,
  target: Target,
  { forLqns, theme }: ConvertOptions,
): Partial<Written> & Pick<Written, "diagnostics"> {
  if (target === "svg") return { text: diagramSvg(model, { results, theme }), diagnostics: [] };
  if (target === "html") return { text: writeReport(model, results), diagnostics: [] };
  try {
    return forLqns ? writeForLqns(model, results, target) : writeModel(model, target);
  } catch (error) {
    return refusal(error);
  }
}

function convert(file: string, options: ConvertOptions): void {
  const target = targetOf(options);
  const opened = openModel(file, options);
  if (!opened) return;
  const { model } = opened;
  const report = (diagnostics: readonly Diagnostic[]): void => {
    opened.report(diagnostics);
    if (hasErrors(diagnostics)) endWith(EXIT.failed);
  };
  const needsResults = options.results || target === "html" || (options.forLqns && model.decisions.length > 0);
  const { results, diagnostics } = needsResults ? solve(model) : { results: undefined, diagnostics: checkModel(model) };
  report(diagnostics);
  // A model with faults is still converted, so that it can be mended in its new form.
  if (needsResults && !results) return;
  const written = write(model, results, target, options);
  report(written.diagnostics);
  if (written.text === undefined) return;
  if (options.output === "-") printOutput(written.text);
  else writeOutput(options.output, written.text);
  if (results && !results.converged) endWith(EXIT.notConverged);
}

export function define(command: Command): void {
  command
    .argument("<file>", "a model in any format; - for standard input")
    .requiredOption("-o, --output <file>", "the file to write, whose extension gives the format; - for standard output")
    .addOption(new Option("--format <format>", "the format, whatever the extension").choices(TARGETS))
    .option("--for-lqns", "write what lqns runs: numbers for parameters, and plain calls for decisions")
    .option("--results", "solve the model, and show the results on its diagram")
    .addOption(new Option("--theme <theme>", "the colours of a diagram (default: light)").choices(THEMES));
  addExamples(addModelOptions(command), {
    "strata convert old.lqn -o new.lqnx": "Turn the classic text format into LQNX.",
    "strata convert shop.lqnx -o shop.svg --results --theme print": "Draw the solved model in black and white.",
    "strata convert shop.lqnx -o plain.lqnx --for-lqns": "Write a file for lqns and lqsim.",
  });
  command.action(convert);
}
