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

  test("a message that is sent halfway through its sender's run waits for the other half", () => {
    const source = sender("a", 2, { b: 1 }, { arrivalRate: 1e-5 }, { callOrder: "deterministic" });
    const model = sketch([task("a", [source]), task("b", [entry("b", 0.5)], { processor: "a_cpu" })]);
    expect(error(serviceOf(model, "b"), 1.5)).toBeLessThan(1e-3);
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

describe("activity graphs", () => {
  const activity = (name, demand, made = []) => ({ name, demand, calls: made, callOrder: "deterministic" });
  const link = (from, to) => ({
    join: from.length > 1 ? "and" : "single",
    from,
    fork: to.length > 1 ? "and" : "single",
    to: to.map((name) => ({ activity: name })),
  });
  const graph = (activities, precedences) =>
    task("a", [entry("a", 0, {}, { phases: [], start: activities[0].name })], {
      activities: activities.with(-1, { ...activities.at(-1), replies: ["a"] }),
      precedences,
      processor: "free",
    });
  const processors = [{ name: "free", scheduling: "inf" }];
  const user = task("u", [entry("u", 0, {}, { phases: [phase(1, 0, { a: 1 }, { callOrder: "deterministic" })] })], {
    scheduling: "ref",
    thinkTime: 1e6,
  });

  test("a message does not delay the call that came before it", () => {
    const steps = [activity("ask", 0.1, calls({ b: 1 })), activity("tell", 0.1, calls({ c: 1 }, "async"))];
    const below = [task("b", [entry("b", 1)], { processor: "db" }), task("c", [entry("c", 5)], { processor: "db" })];
    const model = sketch([user, graph(steps, [link(["ask"], ["tell"])]), ...below], { processors });
    expect(error(serviceOf(model, "b"), 1)).toBeLessThan(1e-3);
  });

  test("branches that call one thread do not meet again below it", () => {
    const branches = ["x", "y"].map((name) => activity(name, 0.1, calls({ b: 1 })));
    const steps = [activity("fork", 0.1), ...branches, activity("join", 0.1)];
    const model = sketch(
      [
        user,
        users("v", 1, 1e6, { c: 1 }),
        graph(steps, [link(["fork"], ["x", "y"]), link(["x", "y"], ["join"])]),
        task("b", [entry("b", 1)], { processor: "db" }),
        task("c", [entry("c", 1e-3)], { processor: "db" }),
      ],
      { processors },
    );
    expect(error(serviceOf(model, "b"), 1)).toBeLessThan(1e-3);
  });
});

test("a rare long request below a pool catches all its threads, and the rest queue for them", () => {
  const model = sketch(
    [
      users("u", 12, 40, { a: 1 }),
      users("admin", 1, 2000, { report: 1 }),
      task("a", [entry("a", 0.1, { query: 1 })], { multiplicity: 4, processor: "free" }),
      task("db", [entry("query", 0.3), entry("report", 100)]),
    ],
    { processors: [{ name: "free", scheduling: "inf" }] },
  );
  const [layered, exact] = ["layered", "exact"].map((method) => solved(model, method).calls[0].wait.value);
  // With independent services, its four threads would make the users wait a hundredth of this.
  expect(layered).toBeGreaterThan(exact / 2);
  expect(layered).toBeLessThan(exact * 2);
});
