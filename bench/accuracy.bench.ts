import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulate } from "../src/engine/simulate";
import { solve } from "../src/engine/solve";
import { readModel, writeModel } from "../src/formats";
import type { Model } from "../src/model/model";
import type { Results } from "../src/model/results";
import { type Errors, errorsOf, MEASURES, meanErrors, scoredFigures } from "../src/testing/accuracy";
import { FAMILIES, type FamilyName, randomModel } from "../src/testing/generator";
import { type CommandLine, peer, timeProcess, withCopies } from "./harness";

/** The solver and lqns against our simulator, on generated models. FIRST_SEED and FAMILIES pick others. */

const MODELS = 20;
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 5001);
const LQNS_SECONDS = 5;

/** Nothing if lqns refuses the model, or does not converge in time. */
function solveWithLqns(lqns: CommandLine, model: Model): Results | undefined {
  const settings = { convergence: 1e-5, iterationLimit: 200, underrelaxation: 0.9 };
  // lqns wants a quantum for processor sharing, and solves without it.
  const processors = model.processors.map((one) => (one.scheduling === "ps" ? { ...one, quantum: 0.001 } : one));
  return withCopies([], (_, folder) => {
    const [input, output] = [join(folder, "model.lqnx"), join(folder, "model.lqxo")];
    writeFileSync(input, writeModel({ ...model, settings, processors }, "lqnx").text);
    timeProcess([...lqns, input], { runs: 1, limitSeconds: LQNS_SECONDS });
    const results = existsSync(output) ? readModel(readFileSync(output)).results : undefined;
    return results?.converged ? results : undefined;
  });
}

/** lqns fails with a range error on open traffic at many threads. A model that this overloads has no truth, and is left out. */
function withFewOpenThreads(model: Model): Model {
  const threads: Partial<Record<string, number>> = { gateway: 8, logger: 2 };
  return {
    ...model,
    tasks: model.tasks.map((task) => ({ ...task, multiplicity: threads[task.name] ?? task.multiplicity })),
  };
}

const cells = (errors: Errors): string => MEASURES.map((measure) => errors[measure].toFixed(2).padStart(11)).join("");

console.log(`Accuracy: mean error in percent on ${MODELS} generated models of each family, from seed ${FIRST_SEED}`);
const lqns = peer("LQNS", "--xml");
const ratios: Errors[] = [];
console.log(`${"answered".padStart(28)}${MEASURES.map((measure) => measure.padStart(11)).join("")}`);
for (const family of (process.env.FAMILIES?.split(",") ?? Object.keys(FAMILIES)) as FamilyName[]) {
  const ours: Errors[] = [];
  const theirs: Errors[] = [];
  let answered = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + MODELS; seed++) {
    const model = withFewOpenThreads(randomModel(family, seed));
    const truth = simulate(model, { seed, precision: 0.5, events: 2e7 }).results;
    if (!truth) continue;
    const { results } = solve(model);
    const other = lqns && solveWithLqns(lqns, model);
    if (results?.converged) answered++;
    ours.push(errorsOf(scoredFigures(truth), results?.converged ? scoredFigures(results) : undefined));
    if (other) theirs.push(errorsOf(scoredFigures(truth), scoredFigures(other)));
  }
  const [own, peers] = [meanErrors(ours), meanErrors(theirs)];
  console.log(`  ${family.padEnd(10)}strata${`${answered}/${ours.length}`.padStart(10)}${cells(own)}`);
  if (!lqns) continue;
  console.log(`${"lqns".padStart(16)}${`${theirs.length}/${ours.length}`.padStart(12)}${cells(peers)}`);
  ratios.push({
    throughput: Math.log(own.throughput / peers.throughput),
    service: Math.log(own.service / peers.service),
    wait: Math.log(own.wait / peers.wait),
  });
}
if (lqns) {
  const logs = meanErrors(ratios);
  console.log(
    `  geometric mean of the ratios${MEASURES.map((measure) => Math.exp(logs[measure]).toFixed(2).padStart(10)).join(" ")}`,
  );
}
