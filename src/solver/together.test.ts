import { describe, expect, test } from "vitest";
import { solve } from "../engine/solve";
import { indexResults } from "../model/results";
import { calls, entry, phase, sketch, task, users } from "../testing/sketch";

/** Requests that come together, or never can: bursts of messages, senders and priorities. */

function solved(model, method = "layered") {
  const { results, diagnostics } = solve(model, { method });
  expect(results?.converged, diagnostics[0]?.message).toBe(true);
  return results;
}

const serviceOf = (model, name, method) => indexResults(solved(model, method)).entry(name).serviceTime.value;
const error = (value, truth) => Math.abs(value / truth - 1);
const sender = (name, demand, messages, rest = {}, first = {}) =>
  entry(name, 0, {}, { phases: [phase(1, demand, {}, { calls: calls(messages, "async"), ...first })], ...rest });

describe("messages", () => {
  // M^X/M/1: W = (ρ + c) · S / (1 − ρ), where c messages of the same burst come before each.
  test.each([
    ["stochastic", 0.2, 4],
    ["stochastic", 0.7, 4],
    ["deterministic", 0.2, 1.5],
    ["deterministic", 0.7, 1.5],
  ])("bursts of %s size at a load of %f wait as in the batch queue", (callOrder, load, earlier) => {
    const source = sender("a", 1e-6, { b: 4 }, { arrivalRate: load / 4 }, { callOrder });
    const model = sketch([task("a", [source], { scheduling: "inf" }), task("b", [entry("b", 1)])]);
    expect(error(solved(model).calls[0].wait.value, (load + earlier) / (1 - load))).toBeLessThan(0.01);
  });

  test("a message does not find the work that its sender's only thread would have to be waiting for", () => {
    const work = sender("a", 2, { log: 0.2 }, {}, { calls: [...calls({ b: 1 }), ...calls({ log: 0.2 }, "async")] });
    const model = sketch([
      users("u", 20, 100, { a: 1 }),
      task("a", [work]),
      task("b", [entry("b", 2)], { processor: "shared" }),
      task("log", [entry("log", 0.01)], { processor: "shared" }),
    ]);
    // A message that came at a random time would wait 0.7 for b.
    expect(serviceOf(model, "log")).toBeLessThan(0.03);
  });
});

describe("preemptive priority", () => {
  const processors = [{ name: "cpu", scheduling: "pri" }];
  const on = (priority, rest = {}) => ({ processor: "cpu", priority, ...rest });

  test("a message of the highest priority does not wait for its sender", () => {
    const tasks = [
      users("u", 3, 50, { a: 1 }),
      task("a", [sender("a", 2, { log: 1 })], on(1)),
      task("log", [entry("log", 0.1)], on(2)),
    ];
    expect(error(serviceOf(sketch(tasks, { processors }), "log"), 0.1)).toBeLessThan(1e-4);
  });

  test("a call from a lower priority on the same core finds it free", () => {
    const tasks = [
      users("u", 5, 10, { a: 1 }),
      users("v", 2, 10, { c: 1 }),
      task("a", [entry("a", 0.5, { b: 1 })], on(1, { multiplicity: 5 })),
      task("b", [entry("b", 0.5)], on(2, { multiplicity: 5 })),
      task("c", [entry("c", 1)], on(2)),
    ];
    expect(error(serviceOf(sketch(tasks, { processors }), "b"), 0.5)).toBeLessThan(1e-4);
  });

  test.each([
    [2, true],
    [400, false],
  ])("200 users of high priority who think for %i starve the others: %s", (thinkTime, isStarved) => {
    const group = (name, multiplicity, time, priority) =>
      task(name, [entry(name, 1)], { scheduling: "ref", multiplicity, thinkTime: time, ...on(priority) });
    const model = sketch([group("high", 200, thinkTime, 2), group("low", 2, 1, 1)], { processors });
    const warning = solve(model, { method: "layered" }).diagnostics.find(({ code }) => code === "starved");
    expect(warning?.message.includes('Task "low"') ?? false).toBe(isStarved);
  });
});
