import { describe, expect, it } from "vitest";
import { solveExactly } from "../engine/exact";
import { simulate } from "../engine/simulate";
import { solve } from "../engine/solve";
import { bindModel } from "../model/bind";
import { indexResults } from "../model/results";
import { disagreements } from "../testing/disagreement";
import { tinyModel } from "../testing/generator/tiny";
import { calls, entry, phase, sketch, task, users } from "../testing/sketch";
import { solveChain } from ".";

const asSimulated = (model, options = {}) =>
  solveChain(bindModel(model), { ties: "lqsim", variances: false, unusedTimes: false, ...options });

/** Three intervals, since a model has hundreds of figures. */
function expectAgreement(model, exact = asSimulated(model)) {
  const { results } = simulate(model, { seed: 1, events: 2e5, precision: 0.01 });
  expect(disagreements(exact, results, 3, 0.003), model.name).toEqual([]);
}

const inOrder = (name, demand, made) =>
  entry(name, 0, {}, { phases: [phase(1, demand, {}, { calls: made, callOrder: "deterministic" })] });
const visitor = (thinkTime, means) =>
  task("users", [inOrder("users", 0, calls(means))], { scheduling: "ref", thinkTime });
const activity = (name, demand, rest = {}) => ({ name, demand, calls: [], ...rest });
const to = (...names) => names.map((name) => ({ activity: name }));

describe("the chain and the simulator agree", () => {
  it("on random models with every feature", () => {
    const solved = Array.from({ length: 300 }, (_, seed) => tinyModel(seed)).flatMap((model) => {
      try {
        return [[model, asSimulated(model, { maxStates: 400 })]];
      } catch (error) {
        expect(["too-many-states", "no-time-passes", "starved"], model.name).toContain(error.diagnostics?.[0].code);
        return [];
      }
    });
    expect(solved.length).toBeGreaterThan(140);
    for (const [model, exact] of solved) expectAgreement(model, exact);
  }, 120_000);

  it.each([
    ["an unlock that is sent as a message", 254],
    ["the rank of a request on an abort path", 1000],
    ["users who can never overtake each other", 1757],
  ])("on %s", (_, seed) => expectAgreement(tinyModel(seed)));

  it("and the comparison sees the other rule for ties", () => {
    const model = tinyModel(477);
    const { results } = simulate(model, { seed: 1, events: 2e5, precision: 0.01 });
    const other = asSimulated(model, { ties: "random" });
    expect(disagreements(other, results, 3, 0.003)).not.toEqual([]);
    expect(other.diagnostics.map(({ code }) => code)).toContain("tied-work");
  });
});

describe("work without demand", () => {
  const busy = (name) => task(name, [entry(name, 2)], { scheduling: "ref", processor: "cpu" });

  it.each(["random", "lqsim"])("waits for a core, under %s ties", (ties) => {
    const model = sketch(
      [busy("hog"), visitor(1, { nothing: 1 }), task("idler", [entry("nothing", 0)], { processor: "cpu" })],
      { processors: [{ name: "cpu", scheduling: "fcfs" }] },
    );
    // The hog's slice is always under way, and has no memory.
    expect(indexResults(asSimulated(model, { ties })).entry("nothing").serviceTime.value).toBeCloseTo(2, 6);
  });

  it("does not wait twice for an empty first phase", () => {
    const late = task("late", [entry("late", 0, {}, { phases: [phase(2, 1)] })], {
      scheduling: "ref",
      processor: "cpu",
    });
    const model = sketch([busy("hog"), late], { processors: [{ name: "cpu", scheduling: "fcfs" }] });
    expect(indexResults(asSimulated(model)).entry("late").serviceTime.value).toBeCloseTo(3, 6);
    expectAgreement(model);
  });

  it("is refused if a whole cycle takes no time", () => {
    const model = sketch([users("users", 1, 0, { nothing: 1 }), task("idler", [entry("nothing", 0)])]);
    expect(solveExactly(model).diagnostics.map(({ code }) => code)).toContain("no-time-passes");
  });
});

it("starved users are named by the exact method, and left to the layers by the default", () => {
  const group = (name, priority, thinkTime) =>
    task(name, [entry(name, 1)], { scheduling: "ref", processor: "cpu", priority, thinkTime });
  const model = sketch([group("high", 2, 0), group("low", 1, 1)], { processors: [{ name: "cpu", scheduling: "pri" }] });
  expect(solveExactly(model).diagnostics).toContainEqual(
    expect.objectContaining({ code: "starved", message: expect.stringMatching(/"low".*processor "cpu"/) }),
  );
  const { results, diagnostics } = solve(model);
  expect(indexResults(results).task("high").throughput.value).toBeCloseTo(1, 2);
  expect(diagnostics.map(({ code }) => code)).toContain("starved");
});

it("a loop round a quorum waits for the late branch before it goes on", () => {
  const server = task("server", [{ name: "job", phases: [], forwards: [], start: "first" }], {
    activities: [
      ...["first", "split", "merge"].map((name) => activity(name, 0)),
      ...["left", "right"].map((name) => activity(name, 1)),
      activity("last", 0, { replies: ["job"] }),
    ],
    precedences: [
      { join: "single", from: ["first"], fork: "loop", to: [{ activity: "split", weight: 2 }], end: "last" },
      { join: "single", from: ["split"], fork: "and", to: to("left", "right") },
      { join: "and", from: ["left", "right"], quorum: 1, fork: "single", to: to("merge") },
    ],
  });
  const model = sketch([users("users", 1, 1, { job: 1 }), server], {
    processors: [{ name: "server_cpu", scheduling: "inf" }],
  });
  const index = indexResults(solveExactly(model).results);
  expect(index.join("server", 2).delay.value).toBeCloseTo(0.5, 6);
  expect(index.entry("job").serviceTime.value).toBeCloseTo(2 * 1.5, 6);
});

it("a signal that is sent as a message is never dropped at the cut-off", () => {
  const visit = [...calls({ take: 1 }), ...calls({ give: 1 }, "async")];
  const gate = task("gate", [entry("take", 0.1, {}, { lock: "wait" }), entry("give", 1, {}, { lock: "signal" })], {
    scheduling: "semaphore",
    multiplicity: 6,
  });
  const model = sketch([task("users", [inOrder("users", 0.1, visit)], { scheduling: "ref" }), gate], {
    processors: [{ name: "gate_cpu", scheduling: "inf" }],
  });
  expectAgreement(model);
});

describe("an entry that nobody calls", () => {
  const server = task("server", [entry("job", 1), entry("spare", 2, { help: 1 })], { multiplicity: 2 });
  const second = entry("help", 0, {}, { phases: [phase(1, 3), phase(2, 1)] });
  const tasks = [users("users", 1, 1, { job: 1 }), server, task("helper", [second])];

  it("has the times of a request that comes at a random moment", () => {
    const direct = task("server", [entry("job", 1), entry("spare", 2)], { multiplicity: 2 });
    const spare = indexResults(solveExactly(sketch([visitor(3, { job: 1 }), direct])).results).entry("spare");
    expect([spare.throughput.value, spare.utilization.value, spare.phases[0].utilization.value]).toEqual([0, 0, 0]);
    // It finds the core busy a quarter of the time.
    expect(spare.serviceTime.value).toBeCloseTo(2 + 0.25, 6);
    expect(spare.phases[0].processorWait.value).toBeCloseTo(0.25, 6);
  });

  it("has them for what only it calls, too", () => {
    const index = indexResults(solveExactly(sketch(tasks)).results);
    expect(index.entry("help").phases.map(({ serviceTime }) => serviceTime.value)).toEqual([
      expect.closeTo(3, 6),
      expect.closeTo(1, 6),
    ]);
    expect(index.entry("spare").serviceTime.value).toBeGreaterThan(2 + 3);
  });

  it("has the layered method's when the default solver takes the chain", () => {
    const overtaken = task("server", [entry("job", 0, {}, { phases: second.phases }), entry("spare", 2)]);
    const { results } = solve(sketch([users("users", 2, 1, { job: 1, spare: 0 }), overtaken]));
    expect(results.engine).toBe("markov");
    expect(indexResults(results).entry("spare").serviceTime.value).toBeCloseTo(2, 6);
  });
});
