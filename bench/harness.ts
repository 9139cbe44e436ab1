import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { bin } from "../package.json";

/** Times whole processes, so that start-up and writing count. Each benchmark is a file beside this one. */

export type CommandLine = readonly [program: string, ...words: string[]];

export interface Timing {
  /** The median wall-clock time of the runs. */
  readonly seconds: number;
  /** Whether it was stopped at the time limit, which `seconds` then is. */
  readonly stopped: boolean;
  readonly exitCode: number | null;
}

export interface TimingOptions {
  /** The most runs. No further one starts once `ENOUGH_SECONDS` have been spent. */
  readonly runs?: number;
  readonly limitSeconds?: number;
}

const ENOUGH_SECONDS = 10;
/** A machine's speed drifts, so two programs take turns: this often, unless `ENOUGH_TURNS` seconds are spent first. */
const TURNS = 5;
const ENOUGH_TURNS = 40;

/** The built command line with these words. */
export function strata(...words: string[]): CommandLine {
  return [process.execPath, resolve(bin.strata), ...words];
}

/** The program that the variable `LQNS` or `LQSIM` names, with these words; nothing, and a remark, if it is not set. */
export function peer(variable: "LQNS" | "LQSIM", ...words: string[]): CommandLine | undefined {
  const program = process.env[variable];
  if (!program) console.log(`  ${variable} is not set to the path of ${variable.toLowerCase()}, so there is no ratio.`);
  return program ? [program, ...words] : undefined;
}

export function median(values: readonly number[]): number {
  return values.toSorted((one, other) => one - other)[Math.floor((values.length - 1) / 2)];
}

export function timeProcess(
  [program, ...words]: CommandLine,
  { runs = 7, limitSeconds = 300 }: TimingOptions = {},
): Timing {
  const times: number[] = [];
  let exitCode: number | null = null;
  for (let spent = 0; times.length < runs && spent < ENOUGH_SECONDS; spent += times[times.length - 1]) {
    const started = performance.now();
    const { status, error } = spawnSync(program, words, {
      stdio: "ignore",
      timeout: limitSeconds * 1000,
      killSignal: "SIGKILL",
    });
    if ((error as NodeJS.ErrnoException)?.code === "ETIMEDOUT")
      return { seconds: limitSeconds, stopped: true, exitCode: null };
    if (error) throw error;
    times.push((performance.now() - started) / 1000);
    exitCode = status;
  }
  return { seconds: median(times), stopped: false, exitCode };
}

/** Works in a folder that is removed afterwards, on copies of the files, since lqns and lqsim write beside their input. */
export function withCopies<Result>(
  files: readonly string[],
  work: (copies: string[], folder: string) => Result,
): Result {
  const folder = mkdtempSync(join(tmpdir(), "strata-bench-"));
  try {
    const copies = files.map((file) => join(folder, basename(file)));
    for (const [index, file] of files.entries()) copyFileSync(file, copies[index]);
    return work(copies, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function describeTiming({ seconds, stopped, exitCode }: Timing): string {
  if (stopped) return `stopped after ${seconds} s`;
  return `${seconds.toPrecision(3)} s${exitCode === 0 ? "" : ` (exit code ${exitCode})`}`;
}

function middle(timings: readonly Timing[]): Timing {
  const seconds = median(timings.map((timing) => timing.seconds));
  return timings.find((timing) => timing.seconds === seconds) ?? timings[0];
}

/** Times Strata and a peer on the same work, and prints both times and their ratio. Returns Strata's timing. */
export function compare(ours: CommandLine, theirs: CommandLine | undefined): Timing {
  const turns: { own: Timing; other?: Timing }[] = [];
  for (let spent = 0; turns.length < TURNS && spent < ENOUGH_TURNS; ) {
    const turn = { own: timeProcess(ours, { runs: 3 }), other: theirs && timeProcess(theirs, { runs: 1 }) };
    spent += turn.own.seconds + (turn.other?.seconds ?? 0);
    turns.push(turn);
  }
  const own = middle(turns.map((turn) => turn.own));
  console.log(`  strata  ${describeTiming(own)}`);
  if (!theirs) return own;
  const other = middle(turns.flatMap((turn) => turn.other ?? []));
  console.log(`  ${basename(theirs[0]).padEnd(6)}  ${describeTiming(other)}`);
  const ratio = `${other.stopped ? "over " : ""}${(other.seconds / own.seconds).toFixed(1)} times as fast`;
  console.log(`  ratio   ${own.exitCode === 0 ? ratio : "none, since Strata did not finish cleanly"}`);
  return own;
}
