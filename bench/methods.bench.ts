import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { timeDistribution } from "../src/engine/distribution";
import { solveExactly } from "../src/engine/exact";
import { simulate } from "../src/engine/simulate";
import { readModel } from "../src/formats";
import { isReference } from "../src/model/model";
import type { Distribution } from "../src/model/results";
import { corpusModels } from "../src/testing/corpus";
import { entry, sketch, task, users } from "../src/testing/sketch";

/** The size of chain that the exact method takes, and how near analytic percentiles are to simulated ones. */

const tiers = sketch([
  users("users", 68, 40, { page: 1 }),
  task("web", [entry("page", 0.3, { query: 1, image: 1, mail: 0.5 })], { multiplicity: 24 }),
  task("store", [entry("query", 0.4)]),
  task("files", [entry("image", 0.3)]),
  task("post", [entry("mail", 0.6, { send: 1 })], { multiplicity: 24 }),
  task("relay", [entry("send", 0.5)]),
]);
const started = process.cpuUsage();
const { results, diagnostics } = solveExactly(tiers);
const seconds = process.cpuUsage(started).user / 1e6;
console.log(
  results ? `${results.method}, ${results.converged ? "converged" : "not converged"}` : diagnostics[0].message,
);
console.log(
  `  ${seconds.toFixed(0)} s of processor time, ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB at most`,
);

const percentile = (distribution: Distribution | undefined, level: number): number =>
  distribution?.percentiles.find((given) => given.level === level)?.time.value ?? Number.NaN;

console.log("Percentiles of user response time from the layered solution, against the simulator");
for (const suite of ["layered", "pools", "services"]) {
  const errors = corpusModels(suite).flatMap((file) => {
    const { model } = readModel(readFileSync(file), basename(file));
    if (!model) return [];
    const cycles = new Set(model.tasks.filter(({ scheduling }) => isReference(scheduling)).map(({ name }) => name));
    const simulated = simulate(model, { seed: 1, events: 8e6 }).results?.entries ?? [];
    return simulated
      .filter((row) => cycles.has(row.task))
      .map(({ name, responseDistribution }) => {
        const { answer } = timeDistribution(model, { kind: "response", entry: name }, { method: "layered" });
        return [95, 99].map(
          (level) => 100 * Math.abs(percentile(answer, level) / percentile(responseDistribution, level) - 1),
        );
      });
  });
  const summary = (column: number): string => {
    const known = errors.map((row) => row[column]).filter(Number.isFinite);
    return `${(known.reduce((a, b) => a + b) / known.length).toFixed(1)}% on average over ${known.length}, ${Math.max(...known).toFixed(0)}% at worst`;
  };
  console.log(`  ${suite}: 95th ${summary(0)}; 99th ${summary(1)}`);
}
