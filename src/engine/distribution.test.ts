import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readModel } from "../formats";
import { probabilityOfAtLeast } from "../model/analyses";
import { isReference } from "../model/model";
import { corpusModels, hasCorpus } from "../testing/corpus";
import { entry, phase, sketch, task, users } from "../testing/sketch";
import { stateProbabilities, timeDistribution } from "./distribution";
import { simulate } from "./simulate";

const queue = (rest = {}) => sketch([task("server", [entry("job", 2, {}, { arrivalRate: 0.3, ...rest })])]);
const response = (name) => ({ kind: "response", entry: name });
const percentile = (distribution, level) => distribution.percentiles.find((given) => given.level === level).time.value;

describe.each(["exact", "layered"])("by the %s method", (method) => {
  it("the response time of M/M/1 is exponential", () => {
    const { answer } = timeDistribution(queue(), response("job"), { method });
    expect(answer.exact).toBe(method === "exact");
    for (const { level, time } of answer.percentiles)
      expect(time.value / (-5 * Math.log(1 - level / 100))).toBeCloseTo(1, method === "exact" ? 4 : 2);
  });

  it("a passage through two phases is their convolution", () => {
    const model = queue({ arrivalRate: 0.1, phases: [phase(1, 1), phase(2, 3)] });
    const { cdf } = timeDistribution(model, { kind: "service", entry: "job" }, { method }).answer;
    for (const { time, probability } of cdf)
      expect(probability).toBeCloseTo(1 - (3 * Math.exp(-time / 3) - Math.exp(-time)) / 2, 6);
    const second = timeDistribution(model, { kind: "phase", entry: "job", phase: 2 }, { method, levels: [80] }).answer;
    expect(percentile(second, 80)).toBeCloseTo(3 * Math.log(5), 4);
  });

  it("users who make no call take no time", () => {
    const { answer } = timeDistribution(
      sketch([users("users", 1, 1, { job: 3 }), task("server", [entry("job", 1)])]),
      response("users"),
      { method },
    );
    expect(answer.cdf[0]).toEqual({ time: 0, probability: expect.closeTo(0.25, 9) });
    expect(percentile(answer, 95)).toBeCloseTo(4 * Math.log(0.75 / 0.05), 4);
  });

  it("the requests at M/M/1 are geometric", () => {
    const { answer } = stateProbabilities(queue(), [{ kind: "task", name: "server" }], { method, count: "requests" });
    expect(probabilityOfAtLeast(answer, [4])).toBeCloseTo(0.6 ** 4, method === "exact" ? 6 : 3);
  });
});

it("a chain with rates a million apart is followed by implicit steps", () => {
  const model = queue({ phases: [phase(1, 2e-6), phase(2, 2)] });
  expect(
    percentile(timeDistribution(model, { kind: "service", entry: "job" }, { method: "exact" }).answer, 95),
  ).toBeCloseTo(2 * Math.log(20), 2);
});

it("a constant time has narrow percentiles", () => {
  const { answer } = timeDistribution(queue({ phases: [phase(1, 2, {}, { cvSquared: 0 })] }), {
    kind: "service",
    entry: "job",
  });
  for (const level of [50, 95]) expect(Math.abs(percentile(answer, level) / 2 - 1)).toBeLessThan(0.04);
});

it("joint probabilities have the product form of a closed network", () => {
  const model = sketch([
    users("users", 3, 2, { a: 1, b: 2 }),
    task("A", [entry("a", 1)]),
    task("B", [entry("b", 0.25)]),
  ]);
  const resources = ["A", "B"].map((name) => ({ kind: "task", name }));
  const { states } = stateProbabilities(model, resources, { count: "requests" }).answer;
  const weight = ([a, b]) => 0.5 ** b * [1, 2, 2, 4 / 3][3 - a - b];
  const total = states.reduce((sum, { counts }) => sum + weight(counts), 0);
  expect(states).toHaveLength(10);
  for (const { counts, probability } of states) expect(probability).toBeCloseTo(weight(counts) / total, 10);
  expect(stateProbabilities(model, resources, { method: "layered" }).diagnostics.at(-1).code).toBe("needs-exact");
});

it("says what is wrong with a question", () => {
  const errorOf = ({ diagnostics }) => diagnostics.find(({ severity }) => severity === "error").message;
  expect(errorOf(timeDistribution(queue(), response("jib")))).toMatch(/no entry "jib". Did you mean "job"/);
  expect(errorOf(timeDistribution(queue(), response("job"), { levels: [100] }))).toMatch(/not 100/);
  expect(errorOf(timeDistribution(queue({ arrivalRate: 0.6 }), response("job")))).toMatch(/overload/);
});

it.skipIf(!hasCorpus)(
  "95th percentiles from the layered solution are within 10% of the simulator's, on average",
  { timeout: 60_000 },
  () => {
    const files = ["layered", "pools", "services"].flatMap((suite) =>
      corpusModels(suite).filter((_, i) => i % 10 === 3),
    );
    const errors = files.flatMap((file) => {
      const { model } = readModel(readFileSync(file), file);
      const { entries } = simulate(model, { seed: 1, precision: 3, events: 5e5 }).results;
      const cycles = entries.filter((row) => isReference(model.tasks.find(({ name }) => name === row.task).scheduling));
      return cycles.map(({ name, responseDistribution }) => {
        const { answer } = timeDistribution(model, response(name), { method: "layered" });
        return Math.abs(percentile(answer, 95) / percentile(responseDistribution, 95) - 1);
      });
    });
    expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(0.1);
  },
);
