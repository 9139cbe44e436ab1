import { expect, test } from "vitest";
import { REPAIRMAN, repairmanResponse, transcribe } from "../../testing/program";
import { entry, phase, sketch, task, users } from "../../testing/sketch";
import { ATTRIBUTES } from "./attributes";
import { studentFactor } from "./student";

/** Runs statements, and gives the numbers that these expressions then have. */
function values(model, statements, expressions, options) {
  const { output, error } = transcribe(
    { ...model, lqx: `${statements} println_spaced(" ", ${expressions});` },
    options,
  );
  expect(error).toBeUndefined();
  return output.trim().split(" ").map(Number);
}
const near = (numbers, share = 1e-3) =>
  numbers.map((number) => expect.toSatisfy((value) => Math.abs(value - number) <= share * Math.abs(number)));

const OPEN = sketch([task("Server", [entry("serve", 0.5, {}, { arrivalRate: "$rate" })])]);

test("results are those of the machine repairman, and follow the latest solution", () => {
  const response = repairmanResponse(8);
  const flow = 8 / (4 + response);
  const expressions =
    'e.response_time, task("Users").throughput, processor("Server_cpu").utilization, call(phase(e, 1), "serve").waiting, entry("serve").phase1_service_time, document().invocation';
  expect(values(REPAIRMAN, 'e = entry("Users"); solve(); $n = 8; solve();', expressions)).toEqual(
    near([response, flow, flow, response - 1, 1, 2]),
  );
});

test("the open wait includes service, as in lqns, and a percentile is that of M/M/1", () => {
  expect(values(OPEN, '$rate = 1; solve(); e = entry("serve");', "e.open_wait_time, percentile(e, 90)")).toEqual(
    near([1, Math.log(10)], 0.02),
  );
});

test("every attribute of every kind of element can be read, from either engine", () => {
  const graph = task("Graph", [{ name: "run", phases: [], forwards: [], start: "a" }], {
    activities: [{ name: "a", demand: 0.1, calls: [], replies: ["run"] }],
    processor: "shared",
    group: "G",
  });
  const front = entry(
    "front",
    0.1,
    {},
    { phases: [phase(1, 0.1), phase(2, 0.1)], forwards: [{ to: "run", probability: 0.5 }] },
  );
  const model = sketch(
    [users("Users", 3, 1, { front: 1, lock: 1 }), task("Front", [front]), task("Lock", [entry("lock", 0.2)]), graph],
    {
      processors: [{ name: "shared", scheduling: "cfs", quantum: 0.01 }],
      groups: [{ name: "G", processor: "shared", share: 1 }],
      decisions: [{ name: "guard", type: "abort", resource: "lock" }],
    },
  );
  const elements = {
    processor: 'processor("shared")',
    group: 'group("G")',
    task: 'task("Front")',
    entry: 'entry("front")',
    phase: 'phase(entry("front"), 2)',
    activity: 'activity(task("Graph"), "a")',
    call: 'call(entry("Users"), "front")',
    forward: 'forward(entry("front"), "run")',
    decision: 'decision("guard")',
  };
  const reads = Object.entries(elements).flatMap(([kind, source]) =>
    Object.keys(ATTRIBUTES[kind]).map((name) => `println("${kind}.${name} ", ${source}.${name});`),
  );
  for (const engine of ["solve()", 'simulate({"time" => 2000})']) {
    const { output, error } = transcribe({ ...model, lqx: `${engine}; ${reads.join("")}` });
    expect(error).toBeUndefined();
    const unknown = output.split("\n").filter((line) => line.endsWith("nan"));
    // This model has no locks and no service time limits, and the solver need not give the variance of a wait.
    expect(unknown.filter((line) => !/semaphore|rwlock|exceeded|waiting_variance|bound/.test(line))).toEqual([]);
  }
});

test("a point without a solution gives false and no stale numbers, and the sweep goes on", () => {
  const lqx = 'foreach ($rate in [1, 3, 1]) println(solve(), " ", abs(task("Server").throughput - 1) < 1e-4);';
  const { output, diagnostics, unsolved, unconverged } = transcribe({ ...OPEN, lqx });
  expect(output).toBe("true true\nfalse false\ntrue true\n");
  expect(unsolved + unconverged).toBe(1);
  expect(diagnostics[0].message).toContain("solution 2 ($rate = 3)");
});

test("before the first solution, results are those at the defaults, or 0 without any", () => {
  expect(values(REPAIRMAN, "$n = 1;", 'entry("Users").response_time')).toEqual(near([repairmanResponse(5)]));
  expect(values(OPEN, "$rate = 1;", 'task("Server").throughput')).toEqual([0]);
});

test("a program that only sets parameters is followed by one solution", () => {
  expect(transcribe({ ...OPEN, lqx: "$rate = 1;" }).solutions).toBe(1);
});

test("simulate() gives intervals that hold the exact value, and widen with their level", () => {
  const expressions =
    "e.response_time, conf_int(e, 95).response_time, conf_int(e, 99).response_time, document().iterations";
  const [mean, narrow, wide, replications] = values(
    REPAIRMAN,
    'e = entry("Users"); simulate({"precision" => 2});',
    expressions,
  );
  expect(Math.abs(mean - repairmanResponse(5))).toBeLessThan(1.5 * wide);
  expect(wide / narrow).toBeCloseTo(studentFactor(99, replications - 1) / studentFactor(95, replications - 1), 3);
  expect(values(REPAIRMAN, "solve();", 'conf_int(task("Users"), 95).throughput')).toEqual([0]);
  expect(
    values(REPAIRMAN, "solve();", 'conf_int(task("Users"), 95).throughput', { simulate: true, precision: 5 })[0],
  ).toBeGreaterThan(0);
});

test("Student's factors are those of the tables", () => {
  expect([studentFactor(95, 1), studentFactor(99, 4), studentFactor(90, 15)]).toEqual(near([12.706, 4.604, 1.753]));
});

test("settings and pragmas", () => {
  const model = { ...REPAIRMAN, pragmas: [{ name: "multiserver", value: "conway" }], settings: { iterationLimit: 77 } };
  const lqx =
    'd = document(); print(d.it_limit, " "); d.it_limit = 9; print(d.it_limit, pragma("multiserver").value, pragma("x"));';
  expect(transcribe({ ...model, lqx }).output).toBe("77 9conway(NULL)");
});
