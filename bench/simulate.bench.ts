import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { corpusModels, corpusPath } from "../src/testing/corpus";
import { describeTiming, peer, strata, timeProcess, withCopies } from "./harness";

/** Strata on one thread beside lqsim, for the same model time, on the first models of each random suite. */

const SUITES = ["layered", "interlock", "pools", "phases", "open", "forkjoin", "priority", "services", "fairshare"];
const MODELS = Number(process.env.BENCH_MODELS ?? 2);
/** The model time is set so that each run serves about this many requests. */
const REQUESTS = Number(process.env.BENCH_REQUESTS ?? 3e7);

type Reference = Record<string, Record<string, readonly number[]>>;

function timeFor(suite: string, file: string): number {
  const models: Reference = JSON.parse(readFileSync(corpusPath(suite, "reference.json"), "utf8")).models;
  const figures = Object.entries(models[basename(file)]).filter(([name]) => name.startsWith("throughput "));
  return Math.round(REQUESTS / figures.reduce((sum, [, [value]]) => sum + value, 0));
}

console.log(`simulate: ${REQUESTS.toExponential()} requests on one thread`);
const ratios = SUITES.flatMap((suite) =>
  withCopies(corpusModels(suite).slice(0, MODELS), (files, folder) =>
    files.flatMap((file) => {
      const time = timeFor(suite, file);
      const own = timeProcess(strata("simulate", file, "--time", `${time}`, "--threads", "1", "--out-dir", folder), {
        runs: 1,
      });
      const theirs = peer("LQSIM", "--blocks", `2,${time / 2},1`, file);
      const other = theirs && timeProcess(theirs, { runs: 1 });
      const ratio = other && own.exitCode === 0 && other.exitCode === 0 ? other.seconds / own.seconds : undefined;
      const rival = other ? `, lqsim ${describeTiming(other)}, ratio ${ratio?.toFixed(1) ?? "none"}` : "";
      console.log(`  ${basename(file).padEnd(20)} strata ${describeTiming(own)}${rival}`);
      return ratio ?? [];
    }),
  ),
);
if (ratios.length > 0) {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`  geometric mean of ${ratios.length} ratios: ${mean.toFixed(1)} times as fast`);
}
