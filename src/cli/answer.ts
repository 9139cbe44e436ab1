import { type Command, Option } from "commander";
import type { AnalysisOptions } from "../engine/analysis";
import { type Cell, toCsv } from "../formats/csv";
import type { Table } from "../formats/results/tables";
import { printTable } from "../formats/results/text";
import type { Analysis, Resource } from "../model/analyses";
import type { Model } from "../model/model";
import { EXIT, endWith } from "./exit";
import { openModel } from "./open-model";
import { addModelOptions, type ModelOptions } from "./options";
import { diagnosticLine, printMessage, printOutput, showProgress } from "./terminal";

/** What the subcommands for distributions, states and transients share. */

export interface AnswerOptions<Method extends string> extends ModelOptions {
  readonly format: "table" | "json" | "csv";
  readonly method: Method;
}

export interface ResourceOptions {
  readonly task?: readonly string[];
  readonly processor?: readonly string[];
}

/** Notes are not printed as a rule, but these say how far an answer can be trusted. */
const CAVEATS = ["method-assumption", "chain-truncated"];

export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function addAnswerOptions(command: Command, methods: readonly string[]): Command {
  return addModelOptions(command.argument("<file>", "a model, or - for standard input"))
    .addOption(new Option("--method <name>", "auto is exact when the model is small").choices(methods).default("auto"))
    .addOption(new Option("--format <name>", "how to print").choices(["table", "json", "csv"]).default("table"));
}

export function addResourceOptions(command: Command): Command {
  return command
    .option("--task <name>", "a task to report; may be repeated", collect)
    .option("--processor <name>", "a processor to report; may be repeated", collect);
}

export function resourcesIn({ task = [], processor = [] }: ResourceOptions): Resource[] {
  return [
    ...task.map((name) => ({ kind: "task", name }) as const),
    ...processor.map((name) => ({ kind: "processor", name }) as const),
  ];
}

function csvOf({ columns, rows }: Table): string {
  const simulated = columns.map((_, i) =>
    rows.some((row) => typeof row[i] === "object" && row[i].interval !== undefined),
  );
  return toCsv([
    columns.flatMap(({ title }, i) => (simulated[i] ? [title, `${title} ±`] : [title])),
    ...rows.map((row) =>
      row.flatMap((cell, i): Cell[] =>
        typeof cell !== "object" ? [cell] : simulated[i] ? [cell.value, cell.interval] : [cell.value],
      ),
    ),
  ]);
}

/** Runs an analysis of a file's model, and prints its answer whole as JSON, or else as a table. */
export function printAnswer<Answer extends object>(
  file: string,
  options: AnswerOptions<string>,
  analyse: (model: Model, options: AnalysisOptions) => Analysis<Answer>,
  tableOf: (answer: Answer) => Table,
): void {
  const opened = openModel(file, options);
  if (!opened) return;
  const { answer, diagnostics } = analyse(opened.model, { onProgress: showProgress });
  opened.report(diagnostics);
  for (const note of diagnostics) if (CAVEATS.includes(note.code)) printMessage(diagnosticLine(file, note));
  if (!answer) {
    endWith(EXIT.failed);
    return;
  }
  if (diagnostics.some(({ code }) => code === "not-converged")) endWith(EXIT.notConverged);
  if (options.format === "json")
    printOutput(
      `${JSON.stringify({ version: 1, ...answer }, (_, value) => (value === Infinity ? "inf" : value), 2)}\n`,
    );
  else
    printOutput(options.format === "csv" ? csvOf(tableOf(answer)) : printTable(tableOf(answer), opened.model.timeUnit));
}
