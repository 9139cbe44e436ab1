import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { solve } from "../src/engine/solve";
import { readModel } from "../src/formats";
import { corpusModels, corpusPath } from "../src/testing/corpus";
import { compare, describeTiming, median, peer, strata, timeProcess, withCopies } from "./harness";

const SUITES = ["layered", "interlock", "pools", "phases", "open", "forkjoin", "priority", "services"];
const randomModels = SUITES.flatMap(corpusModels);

/** The most memory that the process held, which it reports itself as it ends. */
function peakMegabytes(words: readonly string[]): number {
  const [node, ...rest] = strata(...words);
  const report = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
  return Number(execFileSync(node, ["--import", report, ...rest], { encoding: "utf8" })) / 1024;
}

function milliseconds(work: () => unknown): number {
  const started = performance.now();
  work();
  return performance.now() - started;
}

console.log(`Solver: the ${randomModels.length} random models as one batch`);
withCopies(randomModels, (copies, folder) =>
  compare(strata("solve", ...copies, "--out-dir", join(folder, "out")), peer("LQNS", "--xml", ...copies)),
);

withCopies(
  [corpusPath("speed", "tasks-100.lqnx"), corpusPath("speed", "tasks-1000.lqnx")],
  ([hundred, thousand], folder) => {
    const out = ["--out-dir", join(folder, "out")];
    console.log("Solver: 100 tasks");
    const small = compare(strata("solve", hundred, ...out), peer("LQNS", "--xml", hundred));
    console.log("Solver: 1,000 tasks");
    const large = timeProcess(strata("solve", thousand, ...out));
    console.log(
      `  strata  ${describeTiming(large)}, ${(large.seconds / small.seconds).toFixed(1)} times as long as 100 tasks`,
    );
    if (large.exitCode === 0) console.log(`  memory  ${peakMegabytes(["solve", thousand, ...out]).toFixed(0)} MB`);
  },
);

console.log("Solver, warm: each of the random models");
const models = randomModels.flatMap((path) => readModel(readFileSync(path)).model ?? []);
for (const model of models) solve(model);
const times = models.map((model) => milliseconds(() => solve(model))).sort((one, other) => one - other);
console.log(
  `  median ${median(times).toFixed(1)} ms, 95% within ${times[Math.ceil(0.95 * times.length) - 1].toFixed(1)} ms`,
);

console.log("Solver, warm: the same models with more users, who think that much longer");
const [thousand, million] = [1e3, 1e6].map((count) => {
  const crowded = models.map((model) => ({
    ...model,
    tasks: model.tasks.map((task) =>
      task.scheduling === "ref"
        ? {
            ...task,
            multiplicity: count,
            thinkTime: (Number(task.thinkTime ?? 0) * count) / Number(task.multiplicity ?? 1),
          }
        : task,
    ),
  }));
  return median([1, 2, 3].map(() => milliseconds(() => crowded.map((model) => solve(model)))));
});
console.log(
  `  a thousand ${thousand.toFixed(0)} ms, a million ${million.toFixed(0)} ms: ${(million / thousand).toFixed(1)} times as long`,
);
