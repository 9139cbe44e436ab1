import { describe, expect, test } from "vitest";
import { REPAIRMAN, repairmanResponse, transcribe } from "../testing/program";
import { entry, sketch, task, users } from "../testing/sketch";
import { axisAround, levelsOf } from "./experiment";
import { fraction } from "./factorial";
import { problemOf, solutionsOf, withExperiment } from "./program";
import { factorsOf, measuresOf } from "./quantities";

const factor = (model, label) => factorsOf(model).find((one) => one.label === label);
const [response, throughput] = measuresOf(REPAIRMAN);

function run(model, experiment) {
  expect(problemOf(experiment)).toBeUndefined();
  const outcome = transcribe(withExperiment(model, experiment));
  expect(outcome.error).toBeUndefined();
  expect(outcome.solutions).toBe(solutionsOf(experiment) ?? outcome.solutions);
  const plotted = (title) =>
    outcome.rows.filter(({ table }) => table.startsWith(title)).map(({ cells }) => Object.values(cells));
  return { ...outcome, plotted };
}

/** One user and no queueing: the response time is a + k b + c, plus nothing from d. */
const SUM = sketch([
  users("User", 1, 7, { a: 1, b: 2, c: 1 }),
  ...["a", "b", "c"].map((name) => task(name.toUpperCase(), [entry(name, 1)])),
]);
const span = (label, low, high, model = SUM) => ({ factor: factor(model, label), low, high });

test("a traversal of two factors gives the exact curves, and leaves the model's own numbers", () => {
  const axes = [
    { ...span("$n", 1, 9, REPAIRMAN), points: 5 },
    { ...span("$d", 0.5, 2, REPAIRMAN), points: 3, geometric: true },
  ];
  const points = run(REPAIRMAN, {
    kind: "traversal",
    axes,
    measures: [response, throughput],
    engine: "solver",
  }).plotted("Users response");
  expect(points).toEqual(
    [0.5, 1, 2].flatMap((d) =>
      [1, 3, 5, 7, 9].map((n) => [n, expect.closeTo(repairmanResponse(n, 4, d), 2), `$d = ${d}`]),
    ),
  );
});

test("the constants of a model's own program hold in an experiment", () => {
  const model = { ...REPAIRMAN, parameters: [], lqx: "$z = 2; $d = 3; foreach ($n in [1, 2]) solve();" };
  const axes = [{ ...span("$n", 1, 2, model), points: 2 }];
  const points = run(model, { kind: "traversal", axes, measures: [throughput], engine: "solver" }).plotted("Users");
  expect(points[0]).toEqual([1, expect.closeTo(0.2)]);
});

test("any number of a model can be swept over its first range", () => {
  for (const one of factorsOf(SUM)) {
    const axis = axisAround(one);
    expect(levelsOf(axis)).toHaveLength(axis.points);
    expect(
      run(SUM, { kind: "traversal", axes: [axis], measures: measuresOf(SUM).slice(0, 1), engine: "solver" }).unsolved,
    ).toBe(0);
  }
});

test("names of any kind stay text in the program", () => {
  const model = sketch([users('U"\\ {', 1, 1, { "é}\n//": 1 }), task("S", [entry("é}\n//", 2)])]);
  const { plotted } = run(model, {
    kind: "sensitivity",
    factors: [factor(model, "é}\n// demand")],
    measures: measuresOf(model).slice(0, 1),
  });
  expect(plotted("% change")).toEqual([["é}\n// demand", expect.closeTo(1, 4)]]);
});

describe("a factorial design", () => {
  const spans = [
    span("a demand", 1, 4),
    span("b demand", 1, 2),
    span("User → b calls", 2, 4),
    span("c demand", 1, 2),
    span("User think time", 1, 9),
  ];
  const effects = { "a demand": 3, "b demand": 3, "User → b calls": 3, "c demand": 1, "b demand × User → b calls": 1 };

  test.each([
    [2, 0],
    [3, 0],
    [2, 1],
  ])("of %d levels and %d halvings finds the effects of a known formula", (levels, halvings) => {
    const { plotted } = run(SUM, { kind: "factorial", spans, measure: measuresOf(SUM)[0], levels, halvings });
    expect(plotted("effect")).toHaveLength(15);
    for (const [name, effect] of plotted("effect")) expect(effect).toBeCloseTo(effects[name] ?? 0, 4);
    expect(plotted("% of").reduce((sum, [, share]) => sum + share, 0)).toBeCloseTo(100, 2);
  });

  test("names the effects that a small fraction confounds", () => {
    const { plotted } = run(SUM, {
      kind: "factorial",
      spans: spans.slice(0, 3),
      measure: measuresOf(SUM)[0],
      levels: 2,
      halvings: 1,
    });
    expect(plotted("effect")[0]).toEqual(["a demand + b demand × User → b calls", expect.closeTo(4, 4)]);
  });

  test("has the resolutions of the standard tables", () => {
    const designs = [
      [3, 1],
      [4, 1],
      [5, 1],
      [5, 2],
      [6, 1],
      [6, 2],
      [7, 3],
      [7, 4],
      [8, 2],
      [8, 4],
      [15, 11],
      [4, 2],
    ];
    expect(designs.map(([k, p]) => fraction(k, p)?.resolution)).toEqual([3, 4, 5, 3, 6, 4, 4, 3, 5, 4, 3, undefined]);
  });
});

test("an iteration reaches its fixed point", () => {
  const experiment = {
    kind: "iteration",
    factor: factor(SUM, "a demand"),
    measure: measuresOf(SUM)[0],
    formula: "result / 4",
    weight: 0.8,
  };
  expect(run(SUM, { ...experiment, formula: "result / 2" }).output).toMatch(/Settled: a demand = (2\.9999|3\b)/);
  expect(run(SUM, { ...experiment, formula: "result" }).diagnostics[0].message).toMatch(/did not settle/);
  expect(problemOf({ ...experiment, formula: "result +" })).toMatch(/cannot be read/);
});

test("sensitivities are each term's share of a sum", () => {
  const factors = ["a demand", "b demand", "User think time"].map((label) => factor(SUM, label));
  const { plotted } = run(SUM, { kind: "sensitivity", factors, measures: measuresOf(SUM).slice(0, 2) });
  expect(plotted("% change of User response").map(([, value]) => value)).toEqual(
    [0.25, 0.5, 0].map((value) => expect.closeTo(value, 4)),
  );
  expect(plotted("% change of User throughput")[2][1]).toBeCloseTo(-7 / 11, 3);
});

describe("a search", () => {
  const search = {
    kind: "search",
    aim: "most",
    spans: [span("$n", 1, 1000, REPAIRMAN)],
    measure: response,
    relation: "<=",
    goal: 6.5,
  };

  test("finds the most users in a few solutions", () => {
    const { output, solutions } = run(REPAIRMAN, search);
    expect([repairmanResponse(10) <= 6.5, repairmanResponse(11) <= 6.5]).toEqual([true, false]);
    expect(output).toMatch(/The most .*: \$n = 10, which gives 6\.0/);
    expect(solutions).toBeLessThan(15);
  });

  test("says when the range holds no answer, or ends too soon", () => {
    expect(run(REPAIRMAN, { ...search, goal: 0.5 }).output).toContain("Nothing in the range meets");
    expect(run(REPAIRMAN, { ...search, goal: 5000 }).diagnostics[0].message).toContain(
      "still met at the end of the range",
    );
  });

  test("finds the fewest cores and threads, which a throughput of 3.5 needs four of", () => {
    const model = sketch([users("Users", 50, 1, { serve: 1 }), task("Server", [entry("serve", 1)])]);
    const spans = [span("Server_cpu cores", 1, 32, model), span("Server threads", 1, 32, model)];
    const { output } = run(model, {
      kind: "search",
      aim: "fewest",
      spans,
      measure: measuresOf(model)[1],
      relation: ">=",
      goal: 3.5,
    });
    expect(output).toMatch(/The fewest .*: Server_cpu cores = 4, Server threads = 4,/);
  });
});
