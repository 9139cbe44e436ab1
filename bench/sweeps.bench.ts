import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { runInMemory } from "../src/engine/run-in-memory";
import { readModel } from "../src/formats";
import { corpusModels } from "../src/testing/corpus";
import { compare, describeTiming, peer, strata, timeProcess, withCopies } from "./harness";

/** Sweeps against lqns, and what warm restarts gain. */

function largestDifference(file: string): number {
  const { model } = readModel(readFileSync(file), file);
  const [warm, cold] = [false, true].map((cold) =>
    (model ? runInMemory(model, { cold }).rows : []).flatMap(({ cells }) => Object.values(cells).map(Number)),
  );
  return warm.reduce((most, value, at) => Math.max(most, Math.abs(value / cold[at] - 1)), 0);
}

for (const file of corpusModels("speed").filter((path) => basename(path).startsWith("sweep-"))) {
  console.log(basename(file));
  withCopies([file], ([copy]) => {
    // Strata writes no result files here, so neither does lqns.
    const warm = compare(strata("run", copy), peer("LQNS", "--no-advisories", "--output=/dev/null", copy));
    const cold = timeProcess(strata("run", "--cold", copy));
    console.log(
      `  --cold  ${describeTiming(cold)}, so warm restarts gain ${(cold.seconds / warm.seconds).toFixed(1)} times`,
    );
  });
  console.log(`  warm and cold results differ by at most ${largestDifference(file).toExponential(1)} of their value`);
}
