import { expect, test } from "vitest";
import { simulate } from "../engine/simulate";
import { solve } from "../engine/solve";
import { checkModel } from "../model/check";
import { multiTierModel } from "../model/multi-tier";
import { indexResults } from "../model/results";
import { queueLimitMva } from "../queueing/queue-limit";

/*
 * Algorithm 2 by hand, for V·S = (2, 1), Z = 2, Z_drop = 1 and a limit of 1.5:
 *   nql = 1: R = (2, 1),         τ = 1 / 6,                 L = (1/3, 1/6),    sum 1/2
 *   nql = 2: R = (8/3, 7/6),     τ = 2 / (41/6) = 12/41,    L = (32/41, 14/41), sum 46/41
 *   nql = 3: R = (146/41, 55/41), τ = 3 / (324/41) = 41/108, sum 201/108 > 1.5, so L stays, and every later step repeats this.
 */
const NETWORK = { demands: [2, 1], thinkTime: 2, dropDelay: 1, limit: 1.5 };
const near = (...values) => values.map((value) => expect.closeTo(value, 10));

test.each([
  [1, 1, 1 / 6, [2, 1], [1 / 3, 1 / 6]],
  [2, 2, 12 / 41, [8 / 3, 7 / 6], [32 / 41, 14 / 41]],
  [3, 3, 41 / 108, [146 / 41, 55 / 41], [32 / 41, 14 / 41]],
  [500, 3, 41 / 108, [146 / 41, 55 / 41], [32 / 41, 14 / 41]],
])("Algorithm 2 worked through for %d sessions", (sessions, admitted, throughput, residences, queueLengths) => {
  expect(queueLimitMva({ ...NETWORK, sessions })).toEqual({
    admitted,
    throughput: near(throughput)[0],
    residences: near(...residences),
    queueLengths: near(...queueLengths),
  });
});

const SYSTEM = {
  tiers: [
    { name: "Web", serviceTime: 1, visits: 2 },
    { name: "Database", serviceTime: 0.2, visits: 5 },
  ],
  sessions: 30,
  thinkTime: 2,
  dropDelay: 1,
  requestQueueLimit: 8,
  appRequestQueueLimit: 2,
  maxWorkerThreads: 2,
  maxIOThreads: 1,
  minFreeThreads: 3,
  cpus: 2,
};

test.each([
  ["mva-gql", "global_limit", 8],
  ["mva-aql", "application_limit", 2 + (2 + 1) * 2 - 3],
])("%s gives the algorithm's figures for a multi-tier model", (method, name, limit) => {
  const paper = queueLimitMva({ ...NETWORK, sessions: 30, limit });
  const { results, diagnostics } = solve(multiTierModel(SYSTEM), { method });
  const { entry, decision, processor } = indexResults(results);
  expect(diagnostics.map(({ code }) => code)).toContain("decision-ignored");
  expect([
    decision(name).successThroughput.value,
    entry("Web_request").serviceTime.value * 2,
    entry("Database_request").serviceTime.value * 5,
    processor("Web_cpu").utilization.value,
    entry("Sessions_request").throughput.value,
  ]).toEqual(
    near(
      paper.throughput,
      paper.residences[0] + paper.residences[1],
      paper.residences[1],
      2 * paper.throughput,
      paper.throughput + (30 - paper.admitted) / 3,
    ),
  );
});

test("the default method solves a multi-tier model with both limits, close to the simulator", () => {
  const model = multiTierModel({ ...SYSTEM, thinkTime: 50 });
  expect(checkModel(model)).toEqual([]);
  const [found, truth] = [solve(model), simulate(model, { events: 2e6 })].map(
    ({ results }) => results.decisions[1].successProbability.value,
  );
  expect(truth).toBeLessThan(0.9);
  expect(Math.abs(found - truth)).toBeLessThan(0.03);
});

test("a model of another form is refused with the cause", () => {
  const model = multiTierModel(SYSTEM);
  const causeFor = (change) => solve({ ...model, ...change }, { method: "mva-gql" }).diagnostics.at(-1).message;
  expect(causeFor({ decisions: [] })).toContain("no decision that sets a limit");
  expect(causeFor({ decisions: [{ name: "late", type: "abort", resource: "Database_request" }] })).toContain(
    "before it reaches any tier",
  );
  expect(causeFor({ processors: model.processors.map((processor) => ({ ...processor, multiplicity: 2 })) })).toContain(
    "one core",
  );
});

test("a multi-tier model names a setting that is out of range", () => {
  expect(() => multiTierModel({ ...SYSTEM, minFreeThreads: 6 })).toThrow("working threads");
  expect(() => multiTierModel({ ...SYSTEM, sessions: 0.5 })).toThrow("sessions is 0.5");
  expect(() => multiTierModel({ ...SYSTEM, tiers: [SYSTEM.tiers[0], SYSTEM.tiers[0]] })).toThrow('"Web"');
});
