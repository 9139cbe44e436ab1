import { dirname, join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { type Host, type Row, type RunSummary, runProgram, type Shard } from "../engine/run";
import { tablesAsCsv } from "../experiments/table";
import { stemOfName, writeResults } from "../formats";
import { COUNT, POSITIVE } from "../model/ranges";
import { EXIT, endWith } from "./exit";
import { writeOutput } from "./files";
import { openModel } from "./open-model";
import { addExamples, addModelOptions, type ModelOptions, numberIn } from "./options";
import { printProgramDiagnostic } from "./program-diagnostics";
import { programFiles, writeAll } from "./program-files";
import { printMessage, printOutput } from "./terminal";

interface Options extends ModelOptions {
  readonly simulate?: boolean;
  readonly cold?: boolean;
  readonly shard?: Shard;
  readonly method?: string;
  readonly seed?: number;
  readonly precision?: number;
  readonly time?: number;
  readonly outDir?: string;
  readonly table?: string;
  readonly allow?: readonly string[];
}

const FLUSH_MILLISECONDS = 50;
const FLUSH_LENGTH = 65536;

/** Gathers lines, since a write for each would cost more than a warm solution does. */
class Output {
  private text = "";
  private flushed = -Infinity;

  print(text: string): void {
    this.text += text;
    if (this.text.length > FLUSH_LENGTH) this.flush();
  }

  pulse(): void {
    if (this.text !== "" && performance.now() - this.flushed > FLUSH_MILLISECONDS) this.flush();
  }

  flush(): void {
    const { text } = this;
    this.text = "";
    this.flushed = performance.now();
    try {
      if (process.stdout.isTTY) printOutput(text);
      else writeAll(1, text);
    } catch (error) {
      // A reader such as `head` has seen enough.
      if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit();
      throw error;
    }
  }
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Write it as K/N, with K from 1 to N.");
}

function conclude(file: string, { status, solutions, unconverged, unsolved }: RunSummary): void {
  const tell = (count: number, what: string): void => {
    if (count > 0) printMessage(`${file}: warning: ${count} of ${solutions} solutions ${what}.`);
  };
  tell(unconverged, "did not converge");
  tell(unsolved, "gave no results");
  if (status === "failed" || (unsolved > 0 && unsolved === solutions)) endWith(EXIT.failed);
  else if (unconverged + unsolved > 0) endWith(EXIT.notConverged);
}

function run(file: string, options: Options): void {
  const open = openModel(file, options);
  if (!open) return;
  const { outDir, table, allow = [] } = options;
  const output = new Output();
  const rows: Row[] = [];
  const stem = file === "-" ? "model" : stemOfName(file);
  const host: Host = {
    files: programFiles(dirname(file), allow, () => output.flush()),
    print: (text) => output.print(text),
    pulse: () => output.pulse(),
    report(diagnostic) {
      output.flush();
      if (diagnostic.place) printProgramDiagnostic(file, diagnostic);
      else open.report([diagnostic]);
    },
    tables: table === undefined ? undefined : { row: (row) => rows.push(row), view() {} },
    solved({ name, model, results, bindings }) {
      if (outDir === undefined) return;
      const parameters = Object.entries(bindings).map(([parameter, value]) => ({ name: parameter, value }));
      const text = writeResults({ ...model, parameters }, results, "lqxo");
      writeOutput(join(outDir, `${stem}-${name.replace(/[^\w.+=-]+/g, "_")}.lqxo`), text);
    },
  };
  try {
    const { simulate, cold, shard, method, seed, precision, time } = options;
    const summary = runProgram(open.model, host, { simulate, cold, shard, method, seed, precision, time });
    output.flush();
    if (table !== undefined) writeOutput(table, tablesAsCsv(rows));
    conclude(file, summary);
  } finally {
    output.flush();
  }
}

export function define(command: Command): void {
  command
    .argument("<file>", "a model with an LQX program or a SPEX experiment")
    .option("--simulate", "let solve() simulate")
    .option("--cold", "begin each solution afresh, not from the last")
    .option("--shard <K/N>", "compute only part K of N of a sweep of independent points", parseShard)
    .option("--method <name>", "the solver's method, as for solve")
    .option("--seed <number>", "of the program's random numbers and of simulations (default: 1)", numberIn(COUNT))
    .option("--precision <percent>", "of simulations", numberIn(POSITIVE))
    .option("--time <time>", "model time of each simulation", numberIn(POSITIVE))
    .option("--out-dir <folder>", "write each solution to FOLDER/<model>-<number>.lqxo")
    .option("--table <file>", "write what is plotted, or else the printed columns, as CSV")
    .option(
      "--allow <folder>",
      "let the program use files in this folder too; may be repeated",
      (folder: string, earlier: readonly string[] = []) => [...earlier, folder],
    );
  addModelOptions(command);
  addExamples(command, {
    "strata run sweep.lqnx": "Run the model's program, and print what it prints.",
    "parallel -k strata run sweep.lqnx --shard {}/4 ::: 1 2 3 4": "The same, in four processes.",
  });
  command.action(run);
}
