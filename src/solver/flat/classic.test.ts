import { describe, expect, it } from "vitest";
import { solveExactly } from "../../engine/exact";
import { solve } from "../../engine/solve";
import { MULTISERVERS } from "../../queueing/network";
import { entry, phase, sketch, task, users } from "../../testing/sketch";

const byMva = (model, pragmas = {}) => solve(model, { method: "mva", pragmas }).results;
const at = (results, name) => results.entries.find((row) => row.name === name);
const error = (model, name, figure, pragmas) =>
  Math.abs(at(byMva(model, pragmas), name)[figure].value / at(solveExactly(model).results, name)[figure].value - 1);
const delay = (name) => ({ name, scheduling: "inf" });

/** The task "fork", whose branches each have a demand of 1. */
function forking(width, quorum, rest = {}) {
  const branches = Array.from({ length: width }, (_, index) => `branch${index}`);
  return task("fork", [{ name: "fork", phases: [], forwards: [], start: "first", ...rest }], {
    activities: [
      { name: "first", demand: 0.1, calls: [] },
      ...branches.map((name) => ({ name, demand: 1, calls: [] })),
      { name: "last", demand: 0.1, calls: [], replies: rest.arrivalRate ? [] : ["fork"] },
    ],
    precedences: [
      { join: "single", from: ["first"], fork: "and", to: branches.map((activity) => ({ activity })) },
      { join: "and", quorum, from: branches, fork: "single", to: [{ activity: "last" }] },
    ],
  });
}

describe("forks", () => {
  const on = (cores, fork) =>
    sketch([users("users", 1, 3, { fork: 1 }), fork], {
      processors: [{ name: "fork_cpu", scheduling: "fcfs", multiplicity: cores }],
    });

  it.each([2, 3])("%d branches on one core take the sum of their demands, unless overlap is left out", (width) => {
    const service = (pragmas) => at(byMva(on(1, forking(width)), pragmas), "fork").serviceTime.value;
    expect(service({})).toBeCloseTo(width + 0.2, 4);
    expect(service({ threads: "none" })).toBeGreaterThan(1.2 * width);
  });

  it.each([
    [3, undefined, 2],
    [3, undefined, 3],
    [4, undefined, 2],
    [3, 2, 3],
    [3, 1, 3],
  ])("%d branches with a quorum of %s on %d cores are near the chain", (width, quorum, cores) => {
    expect(error(on(cores, forking(width, quorum)), "users", "throughput")).toBeLessThan(0.05);
  });
});

describe("variance", () => {
  it.each([
    [
      "slices and calls",
      [task("queue", [entry("queue", 0.5, { disk: 3 }, { arrivalRate: 0.3 })]), task("disk", [entry("disk", 0.4)])],
      "queue",
    ],
    ["a fork", [forking(2, undefined, { arrivalRate: 0.3 })], "fork"],
  ])("through %s gives the exact wait of M/G/1", (_, tasks, name) => {
    const model = sketch(tasks, { processors: [delay(`${name}_cpu`)] });
    expect(error(model, name, "openWait")).toBeLessThan(1e-3);
    expect(error(model, name, "openWait", { variance: "none" })).toBeGreaterThan(0.02);
  });

  it("a customer who is back at once finds a service just begun", () => {
    const job = entry("job", 0, {}, { phases: [phase(1, 1, {}, { cvSquared: 6 })] });
    const model = sketch([users("users", 2, 0, { job: 1 }), task("server", [job])]);
    expect(at(byMva(model), "job").throughput.value).toBeCloseTo(1, 5);
    expect(at(byMva(model, { hvfcfs: "reiser" }), "job").throughput.value).toBeLessThan(0.5);
  });
});

it("priorities follow Cobham's formulas, with and without preemption", () => {
  const stream = (name, demand, arrivalRate, priority) =>
    task(name, [entry(name, demand, {}, { arrivalRate })], { processor: "cpu", priority, scheduling: "inf" });
  const times = (scheduling) =>
    byMva(
      sketch([stream("high", 1, 0.3, 2), stream("low", 2, 0.2, 1)], { processors: [{ name: "cpu", scheduling }] }),
    ).entries.map(({ serviceTime }) => serviceTime.value);
  const residual = 0.3 * 1 + 0.2 * 4;
  const near = (values) => values.map((value) => expect.closeTo(value, 4));
  expect(times("hol")).toEqual(near([1 + residual / 0.7, 2 + residual / (0.7 * 0.3)]));
  expect(times("pri")).toEqual(near([1 / 0.7, 2 / 0.7 + residual / (0.7 * 0.3)]));
});

it("open traffic on a pool with two phases is near the chain", () => {
  const job = entry("job", 0, {}, { arrivalRate: 1, phases: [phase(1, 1), phase(2, 1)] });
  const model = sketch([task("pool", [job], { multiplicity: 3 })], { processors: [delay("pool_cpu")] });
  expect(error(model, "job", "openWait")).toBeLessThan(0.03);
});

it("a million replicas are one chain, and meet as the open queue that they amount to", () => {
  const replication = 1e6;
  const results = byMva(
    sketch(
      [
        { ...users("users", 1, 2 * replication, { job: 1 }), replication },
        task("store", [entry("job", 1)], { fanIn: [{ task: "users", count: replication }] }),
      ],
      { processors: [{ ...delay("users_cpu"), replication }] },
    ),
  );
  expect(results.layers[0].clients.map(({ population }) => population)).toEqual([replication]);
  expect(at(results, "users").serviceTime.value).toBeCloseTo(1 / (1 - 0.5), 3);
});

it.each(MULTISERVERS)(
  "multiserver=%s keeps a wait short at a half-idle pool behind a forwarding task",
  (multiserver) => {
    const model = sketch([
      users("users", 200, 3000, { accept: 1 }),
      task("protocol", [entry("accept", 6, {}, { forwards: [{ to: "page", probability: 1 }] })], { processor: "cpu" }),
      task("web", [entry("page", 5, { script: 0.1 })], { processor: "cpu", multiplicity: 10 }),
      task("cgi", [entry("script", 10, { read: 1 })], { processor: "cpu", multiplicity: 3 }),
      task("store", [entry("read", 100)]),
    ]);
    const results = byMva(model, { multiserver });
    expect(results.tasks[2].utilization.value).toBeLessThan(5);
    expect(results.calls.find(({ call }) => call.to === "page").wait.value).toBeLessThan(
      at(results, "page").serviceTime.value / 4,
    );
  },
);
