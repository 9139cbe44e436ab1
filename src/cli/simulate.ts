import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import type { Command } from "commander";
import { type RemoteRunner, Runner, type SimulationOptions, simulateOn } from "../engine/simulate";
import { COPIES, POSITIVE, type Range, SEED } from "../model/ranges";
import { type AnalyseOptions, addAnalyseOptions, analyseFiles } from "./analyse";
import { builtPath } from "./files";
import { addExamples, numberIn } from "./options";
import { showProgress } from "./terminal";

interface Options
  extends AnalyseOptions,
    Pick<SimulationOptions, "seed" | "precision" | "time" | "events" | "replications"> {
  readonly threads?: number;
}

const REPLICATIONS: Range = {
  words: "a whole number from 2 to 1000",
  accepts: (n) => COPIES.accepts(n) && n >= 2 && n <= 1000,
};
const DEFAULT_REPLICATIONS = 16;

async function simulateFiles(files: readonly string[], options: Options): Promise<void> {
  const { seed, precision, time, events, replications, threads = availableParallelism() } = options;
  const count = Math.min(threads, replications ?? DEFAULT_REPLICATIONS);
  const workers = Array.from({ length: count - 1 }, () => new Worker(builtPath("simulate-worker.js")));
  // This thread comes last, so that the others have their orders before it sets to work.
  const runners: RemoteRunner[] = [...workers.map((worker) => wrap<Runner>(nodeEndpoint(worker))), new Runner()];
  const crash = new Promise<never>((_, reject) => {
    for (const worker of workers) worker.on("error", reject);
  });
  try {
    await analyseFiles(files, options, "Simulating", (model, file) =>
      Promise.race([
        crash,
        simulateOn(runners, model, { seed, precision, time, events, replications }, ({ fraction }) =>
          showProgress(`Simulating ${file}… ${Math.floor(100 * fraction)}%`),
        ),
      ]),
    );
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

export function define(command: Command): void {
  addAnalyseOptions(command)
    .option("--seed <n>", "the same seed gives the same results, on any number of threads (default: 1)", numberIn(SEED))
    .option(
      "--precision <percent>",
      "stop when the 95% intervals are this narrow (default: 1, or none with --time)",
      numberIn(POSITIVE),
    )
    .option("--time <t>", "stop after this much model time in all, warm-up aside", numberIn(POSITIVE))
    .option("--events <n>", "stop after about this many events (default: 3e8, or none with --time)", numberIn(COPIES))
    .option("--replications <n>", "independent runs that the intervals come from (default: 16)", numberIn(REPLICATIONS))
    .option("--threads <n>", "threads to run them on (default: one for each core)", numberIn(COPIES))
    .action(simulateFiles);
  addExamples(command, {
    "strata simulate shop.lqnx": "to ±1%, as a table",
    "strata simulate shop.lqnx --precision 0.2 --set users=500": "more closely, with another value of $users",
    "strata simulate models/*.lqnx --time 1e6 --out-dir results":
      "a million units of time each, into results/NAME.lqxo",
  });
}
