import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { simulate } from "../engine/simulate";
import { solve } from "../engine/solve";
import { readModel } from "../formats";
import { errorsOf, MEASURES, meanErrors, scoredFigures } from "../testing/accuracy";
import { corpusPath, hasCorpus } from "../testing/corpus";
import { FAMILIES, randomModel } from "../testing/generator";

/** Mean errors in percent of throughput, service and wait, just above today's. Lower them as the method improves. */
const CEILINGS = {
  layered: [0.9, 1.95, 1.55],
  interlock: [1.75, 2.7, 2.25],
  pools: [0.43, 2.4, 1.75],
  phases: [1.8, 4.7, 5.2],
  open: [0.26, 2.85, 1.5],
  forkjoin: [1.7, 3.25, 2.85],
  priority: [2.05, 7, 6.5],
  services: [0.52, 3.6, 0.86],
  carleton: [0.48, 0.86, 1.2],
  petri: [0.13, 0.3, 0.05],
  field: [0.67, 0.72, 0.6],
  bookstore: [1.35, 8.6, 5.4],
};

function errorsOn(model, reference) {
  const { results } = solve(model);
  expect(results?.converged, model.name).toBe(true);
  return errorsOf(reference, scoredFigures(results));
}

function expectWithin(errors, ceilings) {
  const means = meanErrors(errors);
  for (const [index, measure] of MEASURES.entries())
    expect(means[measure], measure).toBeLessThanOrEqual(ceilings[index]);
}

describe.skipIf(!hasCorpus)("no suite's error grows", () => {
  test.each(Object.entries(CEILINGS))("%s", (suite, ceilings) => {
    const { models } = JSON.parse(readFileSync(corpusPath(suite, "reference.json"), "utf8"));
    const errors = Object.entries(models).map(([file, reference]) =>
      errorsOn(readModel(readFileSync(corpusPath(suite, file))).model, reference),
    );
    expectWithin(errors, ceilings);
  });
});

test("generated models of every family agree with the simulator", () => {
  const errors = Object.keys(FAMILIES).flatMap((family) =>
    [101, 102, 103].map((seed) => {
      const model = randomModel(family, seed);
      return errorsOn(model, scoredFigures(simulate(model, { seed, events: 3e6 }).results));
    }),
  );
  expectWithin(errors, [1.5, 5, 3]);
});
