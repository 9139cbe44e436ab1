import {
  type ChartView,
  type ProgramDiagnostic,
  type Row,
  type RunOptions,
  type RunSummary,
  runProgram,
} from "../engine/run";
import { MemoryFiles } from "../lqx/memory-files";
import type { Model } from "../model/model";
import { entry, sketch, task, users } from "./sketch";

/** Users who think for `$z` and call one exponential server of demand `$d`: the machine repairman, solved exactly. */
export const REPAIRMAN: Model = sketch(
  [users("Users", "$n", "$z", { serve: 1 }), task("Server", [entry("serve", "$d")])],
  {
    parameters: [
      { name: "$n", value: 5 },
      { name: "$z", value: 4 },
      { name: "$d", value: 1 },
    ],
  },
);

/** Its response time, by mean value analysis. */
export function repairmanResponse(population: number, think = 4, demand = 1): number {
  let response = demand;
  for (let n = 2; n <= population; n++) response = demand * (1 + ((n - 1) * response) / (think + response));
  return response;
}

export interface Transcript extends RunSummary {
  readonly text: string;
  readonly diagnostics: readonly ProgramDiagnostic[];
  readonly error?: ProgramDiagnostic;
  readonly rows: readonly Row[];
  readonly views: Readonly<Record<string, ChartView>>;
  readonly files: MemoryFiles;
}

/** Runs a model's program, or this LQX on the repairman, and keeps all that it gives. */
export function transcribe(
  subject: Model | string,
  options: RunOptions & { attached?: Record<string, string> } = {},
): Transcript {
  const model = typeof subject === "string" ? { ...REPAIRMAN, lqx: subject } : subject;
  const pieces: string[] = [];
  const diagnostics: ProgramDiagnostic[] = [];
  const rows: Row[] = [];
  const views: Record<string, ChartView> = {};
  const files = new MemoryFiles(options.attached);
  const tables = { row: (row: Row) => rows.push(row), view: (table: string, view: ChartView) => (views[table] = view) };
  const summary = runProgram(
    model,
    { files, tables, print: (text) => pieces.push(text), report: (one) => diagnostics.push(one) },
    options,
  );
  const error = diagnostics.find(({ severity }) => severity === "error");
  return { ...summary, text: pieces.join(""), diagnostics, error, rows, views, files };
}
