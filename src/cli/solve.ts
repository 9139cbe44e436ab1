import { type Command, Option } from "commander";
import { solve } from "../engine/solve";
import { METHOD_NAMES } from "../model/methods";
import { type AnalyseOptions, addAnalyseOptions, analyseFiles } from "./analyse";
import { addExamples } from "./options";
import { showProgress } from "./terminal";

interface SolveCommandOptions extends AnalyseOptions {
  readonly method?: string;
}

export function define(command: Command): void {
  addAnalyseOptions(command).addOption(
    new Option("--method <name>", "how to solve (default: auto)").choices(METHOD_NAMES),
  );
  addExamples(command, {
    "strata solve shop.lqnx": "Print throughputs, utilizations and waits.",
    "strata solve shop.lqnx --set users=200 --format csv": "Solve with another value for $users, for a spreadsheet.",
    "strata solve models/*.lqn --out-dir results": "Write results/NAME.lqxo for each model.",
  });
  command.action((files: string[], options: SolveCommandOptions) =>
    analyseFiles(files, options, "Solving", (model) =>
      solve(model, { method: options.method, onProgress: showProgress }),
    ),
  );
}
