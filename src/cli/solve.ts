import type { Command } from "commander";
import { solve } from "../engine/solve";
import { type AnalyseOptions, addAnalyseOptions, analyseFiles } from "./analyse";
import { addExamples } from "./options";

interface SolveCommandOptions extends AnalyseOptions {
  readonly method?: string;
}

export function define(command: Command): void {
  addAnalyseOptions(command).option("--method <name>", "how to solve (default: auto)");
  addExamples(command, {
    "strata solve shop.lqnx": "Print throughputs, utilizations and waits.",
    "strata solve shop.lqnx --set users=200 --format csv": "Solve with another value for $users, for a spreadsheet.",
    "strata solve models/*.lqn --out-dir results": "Write results/NAME.lqxo for each model.",
  });
  command.action((files: string[], options: SolveCommandOptions) =>
    analyseFiles(files, options, "Solving", (model) => solve(model, { method: options.method })),
  );
}
