import { describe, expect, it } from "vitest";
import { entry, phase, sketch, task, users } from "../testing/sketch";
import { solveExactly } from "./exact";
import { transient } from "./transient";

const delay = (name) => ({ name, scheduling: "inf" });
const values = (figures) => figures.map(({ value }) => value);
const endless = sketch([task("server", [entry("job", 2, {}, { arrivalRate: "$rate" })], { scheduling: "inf" })], {
  processors: [delay("server_cpu")],
  parameters: [{ name: "$rate", value: 1.5 }],
});
const tiers = (size) =>
  sketch(
    [
      users("users", 5 * size, 2, { page: 1 }),
      task("web", [entry("page", 0.4, { query: 1 })], { multiplicity: size }),
      task("store", [entry("query", 0.3)], { scheduling: "inf" }),
    ],
    { processors: [delay("web_cpu"), { name: "store_cpu", scheduling: "ps", multiplicity: size }] },
  );

function course(model, options) {
  const { answer, diagnostics } = transient(model, options);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return answer;
}

describe.each([
  ["exact", 5],
  ["fluid", 2],
])("M/M/∞ by the %s method", (method, digits) => {
  it("fills from empty", () => {
    const { times, tasks } = course(endless, { method, until: 8, points: 16 });
    times.forEach((time, i) => {
      expect(tasks[0].requests[i].value).toBeCloseTo(3 * (1 - Math.exp(-time / 2)), digits);
      expect(tasks[0].throughput[i].value).toBeCloseTo(1.5 * (1 - Math.exp(-time / 2)), digits);
    });
  });

  it("drains after a step down", () => {
    for (const before of [{ load: 2 }, { bindings: { $rate: 3 } }]) {
      const { times, tasks } = course(endless, { method, until: 8, points: 4, before });
      for (const [i, time] of times.entries())
        expect(tasks[0].requests[i].value / (3 + 3 * Math.exp(-time / 2))).toBeCloseTo(1, digits);
    }
  });
});

it("the fluid error shrinks as the model is scaled up", () => {
  const errors = [1, 4, 16].map((size) => {
    const [fluid, exact] = ["fluid", "exact"].map((method) =>
      values(course(tiers(size), { method, until: 4, points: 8 }).tasks[1].requests),
    );
    return Math.max(...fluid.map((requests, i) => Math.abs(requests - exact[i]))) / size;
  });
  expect(errors[1]).toBeLessThan(errors[0] / 2);
  expect(errors[2]).toBeLessThan(errors[1] / 2);
});

it("runs until the steady state unless told otherwise", () => {
  const { tasks } = course(tiers(2), {});
  const steady = solveExactly(tiers(2)).results.tasks[1];
  expect(tasks[1].busyThreads.at(-1).value / steady.utilization.value).toBeCloseTo(1, 1);
  expect(tasks[1].busyThreads[5].value).toBeLessThan(0.95 * steady.utilization.value);
});

it.each([undefined, { load: 2 }, { load: 0.4 }])("the chain agrees with simulated replications from %j", (before) => {
  const [exact, simulated] = ["exact", "simulation"].map(
    (method) => course(tiers(1), { method, until: 6, points: 6, before, replications: 800 }).tasks[1].requests,
  );
  for (const [i, { value, interval }] of simulated.entries())
    expect(Math.abs(value - exact[i].value)).toBeLessThan(2 * interval + 1e-4);
});

it("fluid equations keep the flow balance of phases, forwarding, loops and forks", () => {
  const step = (name, demand, rest = {}) => ({ name, demand, calls: [], ...rest });
  const front = task(
    "front",
    [entry("job", 0, {}, { phases: [phase(1, 1), phase(2, 2)], forwards: [{ to: "graph", probability: 0.5 }] })],
    { scheduling: "inf" },
  );
  const back = task("back", [{ name: "graph", phases: [], forwards: [], start: "first" }], {
    scheduling: "inf",
    activities: [
      step("first", 1),
      step("again", 0.5),
      step("split", 0),
      step("left", 1),
      step("right", 3),
      step("last", 1, { replies: ["graph"] }),
    ],
    precedences: [
      { join: "single", from: ["first"], fork: "loop", to: [{ activity: "again", weight: 2 }], end: "split" },
      { join: "single", from: ["split"], fork: "and", to: [{ activity: "left" }, { activity: "right" }] },
      { join: "and", from: ["left", "right"], fork: "single", to: [{ activity: "last" }] },
    ],
  });
  const model = sketch([users("users", 1000, 6, { job: 1 }), front, back], {
    processors: [delay("front_cpu"), delay("back_cpu")],
  });
  const { tasks } = course(model, { method: "fluid", until: 200, points: 1 });
  const near = (list) => list.map((value) => expect.closeTo(value / 100, 1));
  expect(tasks.map(({ throughput }) => throughput[1].value / 100)).toEqual(near([100, 100, 50]));
  expect(tasks.map(({ busyThreads }) => busyThreads[1].value / 100)).toEqual(near([400, 300, 300]));
});

it("says what it cannot follow", () => {
  const errorOf = (model, options) =>
    transient(model, options).diagnostics.find(({ severity }) => severity === "error").message;
  expect(
    errorOf({ ...tiers(1), decisions: [{ name: "guard", type: "abort", resource: "page" }] }, { method: "fluid" }),
  ).toMatch(/no decisions, such as "guard"/);
  expect(errorOf(endless, { before: { bindings: { $rat: 1 } } })).toMatch(/Did you mean "\$rate"/);
  expect(errorOf(endless, { until: -1 })).toMatch(/longer than 0/);
});
