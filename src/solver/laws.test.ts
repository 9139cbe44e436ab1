import { expect, test } from "vitest";
import { prepareSolver, solve } from "../engine/solve";
import { bindModel } from "../model/bind";
import { FAMILIES, randomModel } from "../testing/generator";
import { tinyModel } from "../testing/generator/tiny";
import { entry, sketch, task, users } from "../testing/sketch";

/** What must hold of every solution, whatever its accuracy. */

const SLACK = 1e-4;

function brokenLaws(model, results) {
  const { tasks, processors, entries, calls } = bindModel(model);
  const broken = [];
  const atMost = (what, value, limit) =>
    (value <= limit * (1 + SLACK) + 1e-12 && value >= 0) || broken.push(`${model.name}: ${what}`);
  const equal = (what, a, b) => atMost(what, a, b) === true && atMost(what, b, a);
  results.processors.forEach(
    ({ name, utilization }, index) => void atMost(`cores of ${name}`, utilization.value, processors.cores[index]),
  );
  results.tasks.forEach(({ name, utilization, throughput }, index) => {
    atMost(`threads of ${name}`, utilization.value, tasks.threads[index]);
    if (!tasks.isReference[index]) return;
    equal(
      `Little's law at ${name}`,
      utilization.value + throughput.value * tasks.thinkTime[index],
      tasks.threads[index],
    );
  });
  const rateOf = ({ from }) =>
    from.kind === "activity"
      ? results.activities.find((activity) => activity.task === from.task && activity.name === from.name).throughput
          .value
      : results.entries[entries.name.indexOf(from.entry ?? from)].throughput.value;
  results.entries.forEach(({ name, throughput, throughputBound, utilization, serviceTime }, index) => {
    atMost(`bound of ${name}`, throughput.value, throughputBound);
    equal(`Little's law at ${name}`, utilization.value, throughput.value * serviceTime.value);
    if (tasks.isReference[entries.task[index]]) return;
    const offered = entries.incoming[index].reduce(
      (sum, call) => sum + rateOf(calls.ref[call]) * calls.mean[call],
      entries.arrivalRate[index],
    );
    equal(`flow balance at ${name}`, throughput.value, offered);
  });
  for (const { wait, call } of results.calls) atMost(`wait for ${call.to}`, wait.value, Number.MAX_VALUE / 2);
  return broken;
}

test("999 of 1,000 random models converge, and none of those breaks a law", () => {
  const families = Object.keys(FAMILIES);
  const failed = [];
  const broken = [];
  for (let count = 0; count < 1000; count++) {
    const model = randomModel(families[count % families.length], 1000 + count);
    const { results } = solve(model, { method: "layered" });
    if (results?.converged) broken.push(...brokenLaws(model, results));
    else failed.push(model.name);
  }
  expect(broken).toEqual([]);
  expect(failed.length, failed.join()).toBeLessThanOrEqual(1);
});

test("the methods for small models keep the laws too", () => {
  const methods = new Set();
  for (let seed = 1; seed <= 40; seed++) {
    const model = randomModel("interlock", seed);
    const { results } = solve(model);
    methods.add(results.engine);
    expect(brokenLaws(model, results)).toEqual([]);
  }
  expect([...methods].sort()).toEqual(["markov", "solver"]);
});

const shop = sketch([
  users("users", "$users", 2, { page: 1 }),
  task("web", [entry("page", 0.05, { query: 2 })], { multiplicity: 3 }),
  task("db", [entry("query", "$query")]),
]);

test("a sweep keeps to one method, rises smoothly, and is the same warm as cold", () => {
  const [warm, cold] = [false, true].map((isCold) => {
    const solver = prepareSolver(shop, { cold: isCold });
    return Array.from({ length: 60 }, (_, index) => solver.solve({ $users: index + 1, $query: 0.04 }).results);
  });
  const rates = warm.map((results) => results.tasks[0].throughput.value);
  expect(new Set(warm.map((results) => results.method)).size).toBe(1);
  rates.forEach((rate, index) => {
    expect(rate / cold[index].tasks[0].throughput.value).toBeCloseTo(1, 4);
    if (index > 0) expect(rate).toBeGreaterThan(rates[index - 1] * (1 - 1e-4));
    if (index > 1) expect(rate - rates[index - 1]).toBeLessThan(rates[index - 1] - rates[index - 2] + 2e-3);
  });
  const spent = (list) => list.reduce((sum, results) => sum + results.iterations, 0);
  expect(spent(warm)).toBeLessThan(spent(cold));
});

test("a sweep goes on after a point that has no solution", () => {
  const solver = prepareSolver(sketch([task("server", [entry("work", 1, {}, { arrivalRate: "$rate" })])]), {
    method: "layered",
  });
  const waits = [0, 0.5, 2, 0.75].map(($rate) => solver.solve({ $rate }).results?.entries[0].openWait?.value);
  expect(waits).toEqual([undefined, expect.closeTo(1, 4), undefined, expect.closeTo(3, 4)]);
});

test("a model without any time is refused, not answered with infinities", () => {
  const { results, diagnostics } = solve(sketch([users("users", 2, 0, { page: 1 }), task("web", [entry("page", 0)])]));
  expect(results).toBeUndefined();
  expect(diagnostics.find(({ severity }) => severity === "error").element).toEqual({ kind: "task", name: "users" });
});

test("tiny models that mix every feature get numbers, or a refusal that names its cause", () => {
  const causes = ["needs-simulation", "no-time", "overloaded"];
  const unexplained = Array.from({ length: 1000 }, (_, index) => index + 1).filter((seed) => {
    const { results, diagnostics } = solve(tinyModel(seed), { method: "layered" });
    if (results)
      return results.entries.some(({ throughput, serviceTime }) => Number.isNaN(throughput.value + serviceTime.value));
    return !diagnostics.some(({ code }) => causes.includes(code));
  });
  expect(unexplained).toEqual([]);
});
