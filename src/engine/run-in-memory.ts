import { MemoryFiles } from "../lqx/memory-files";
import type { Model } from "../model/model";
import { type Host, type ProgramDiagnostic, type Row, type RunOptions, type RunSummary, runProgram } from "./run";

export interface InMemoryOptions extends RunOptions {
  /** Texts that the program may read, by file name. The one named `stdin` is its standard input. */
  readonly files?: Readonly<Record<string, string>>;
}

export interface RunOutcome extends RunSummary {
  /** What the program printed. */
  readonly output: string;
  /** What it plotted, or else the columns that it printed. */
  readonly rows: readonly Row[];
  /** What it wrote, by file name. */
  readonly files: Readonly<Record<string, string>>;
  readonly diagnostics: readonly ProgramDiagnostic[];
}

/** Runs a model's LQX program or SPEX experiment to its end, without touching a disk. */
export function runInMemory(model: Model, { files, ...options }: InMemoryOptions = {}): RunOutcome {
  let output = "";
  const rows: Row[] = [];
  const diagnostics: ProgramDiagnostic[] = [];
  const written = new Map<string, string>();
  const host: Host = {
    files: new MemoryFiles(files, (name, text, isNew) => written.set(name, isNew ? text : written.get(name) + text)),
    print(text) {
      output += text;
    },
    report: (diagnostic) => diagnostics.push(diagnostic),
    tables: { row: (row) => rows.push(row), view() {} },
  };
  const summary = runProgram(model, host, options);
  return { ...summary, output, rows, files: Object.fromEntries(written), diagnostics };
}
