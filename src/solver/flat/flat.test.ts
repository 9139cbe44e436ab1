import { describe, expect, it } from "vitest";
import { solveExactly } from "../../engine/exact";
import { traceLayers } from "../../engine/layers";
import { solve } from "../../engine/solve";
import { entry, phase, sketch, task, users } from "../../testing/sketch";

const delay = (name) => ({ name, scheduling: "inf" });
const withPragmas = (model, pragmas) => ({
  ...model,
  pragmas: Object.entries(pragmas).map(([name, value]) => ({ name, value })),
});
const throughput = ({ results }) => results.tasks[0].throughput.value;
const error = (model, pragmas) =>
  Math.abs(throughput(solve(model, { method: "mva", pragmas })) / throughput(solveExactly(model)) - 1);
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message).join("\n");

const oneLayer = sketch([users("users", 7, 3, { job: 2 }), task("server", [entry("job", 0.3)])], {
  processors: [delay("server_cpu")],
});
const tiers = sketch([
  users("users", 8, 4, { page: 1, image: 1 }),
  task("web", [entry("page", 0.2, { query: 2 })], { multiplicity: 2 }),
  task("files", [entry("image", 0.2)]),
  task("store", [entry("query", 0.15)]),
]);

describe("methods", () => {
  it.each([
    ["mva", 1e-5],
    ["exact-mva", 1e-5],
    ["convolution", 1e-5],
    ["comom", 1e-5],
    ["laguerre", 1e-5],
    ["legendre", 1e-5],
    ["chain", 1e-5],
    ["linearizer", 0.01],
    ["simulation", 0.02],
    ["schweitzer", 0.06],
    ["fluid", 0.2],
  ])("%s solves a model of one layer", (method, tolerance) => {
    const outcome = solve(oneLayer, { method });
    expect(outcome.results.converged).toBe(true);
    expect(outcome.diagnostics.filter(({ code }) => code === "method-unfit")).toEqual([]);
    expect(Math.abs(throughput(outcome) / throughput(solveExactly(oneLayer)) - 1)).toBeLessThan(tolerance);
  });

  it("QBD solves an open layer", () => {
    const model = sketch(
      [
        task("pool", [entry("job", 0, {}, { arrivalRate: 1, phases: [phase(1, 2, {}, { cvSquared: 3 })] })], {
          multiplicity: 3,
        }),
      ],
      { processors: [delay("pool_cpu")] },
    );
    const wait = ({ results }) => results.entries[0].openWait.value;
    expect(wait(solve(model, { method: "qbd" }))).toBeCloseTo(wait(solveExactly(model)), 4);
  });

  it("each layer takes the method of its own pragma", () => {
    const model = withPragmas(tiers, {
      method: "schweitzer",
      "method-layer-1": "chain",
      "method-layer-2": "convolution",
    });
    expect(traceLayers(model).answer.layers.map(({ method }) => method)).toEqual([
      "Markov chain",
      "Convolution",
      "Bard-Schweitzer",
    ]);
    expect(solve(model).results.layers.map(({ method }) => method)).toEqual([
      "Markov chain",
      "Convolution",
      "Bard-Schweitzer",
    ]);
  });

  it("a method that does not fit says why", () => {
    expect(messages(solve(tiers, { pragmas: { "method-layer-1": "comom" } }))).toMatch(
      /CoMoM cannot solve layer 1, because .*"web" and "files".*Exact MVA solves it instead/,
    );
    expect(solve(tiers, { method: "qbd" }).results).toBeUndefined();
    expect(messages(solve(tiers, { method: "qbd" }))).toMatch(/fits no layer.*open arrivals alone/);
    expect(messages(solve(tiers, { method: "convolutoin" }))).toMatch(/Did you mean "convolution"/);
    expect(messages(solve(tiers, { pragmas: { "method-layer-9": "mva", tau: "8" } }))).toMatch(
      /tau=8 steers lqns[\s\S]*layers are 1 to 3/,
    );
  });
});

it.each([
  ["processor-scheduling", "ps", ["warning"]],
  ["task-scheduling", "inf", ["warning"]],
  ["force-infinite", "all", ["warning"]],
  ["force-infinite", "none", []],
  ["tau", "8", ["note"]],
])("the pragma %s=%s of lqns gives %j", (name, value, severities) => {
  const { diagnostics } = solve(tiers, { pragmas: { [name]: value } });
  expect(diagnostics.filter(({ element }) => element?.name === name).map(({ severity }) => severity)).toEqual(
    severities,
  );
});

it("the pragma multiserver selects MVA, unless the layered method is asked for", () => {
  const solved = (method, pragmas) => solve(tiers, { method, pragmas }).results.tasks;
  const pragmas = { multiserver: "conway" };
  expect(solved(undefined, pragmas)).toEqual(solved("mva", pragmas));
  expect(solved("layered", pragmas)).toEqual(solved("layered"));
  expect(solved("layered")).not.toEqual(solved("mva", pragmas));
});

it.each([
  ["batched", [2, 3, 1]],
  ["srvn", [1, 1, 1, 1, 1, 1]],
  ["mol", [2, 1, 3]],
  ["hwsw", [3, 3]],
  ["squashed", [6]],
])("layering %s cuts the model its own way, to much the same answer", (layering, sizes) => {
  const { layers, converged } = traceLayers(withPragmas(tiers, { layering, mva: "linearizer" })).answer;
  expect(converged).toBe(true);
  expect(layers.map(({ steps }) => steps[0].servers.length)).toEqual(sizes);
  expect(error(tiers, { layering })).toBeLessThan(0.06);
});

describe("corrections", () => {
  const shared = { processor: "host" };

  it("a lone user never meets itself below a split", () => {
    const model = sketch([
      users("users", 1, 0, { a: 1, b: 1 }),
      task("A", [entry("a", 1)], shared),
      task("B", [entry("b", 2)], shared),
    ]);
    expect(error(model, {})).toBeLessThan(1e-5);
    expect(error(model, { interlocking: "no" })).toBeGreaterThan(0.1);
  });

  it("a sub-chain of one user does not queue behind itself", () => {
    const model = sketch(
      [
        users("lone", 1, 0.1, { narrow: 1 }),
        users("many", 4, 1, { wide: 1 }),
        task("pool", [entry("narrow", 0, { job: 1 }), entry("wide", 1)], { multiplicity: 5 }),
        task("server", [entry("job", 1)]),
      ],
      { processors: [delay("pool_cpu")] },
    );
    expect(error(model, {})).toBeLessThan(1e-5);
    expect(error(model, { interlocking: "no" })).toBeGreaterThan(0.05);
  });

  it("a lone user overtakes its second phase as the chain says, under any method", () => {
    const model = sketch([
      users("users", 1, 2, { job: 2 }),
      task("server", [entry("job", 0, {}, { phases: [phase(1, 1), phase(2, 1)] })]),
    ]);
    expect(error(model, {})).toBeLessThan(1e-5);
    expect(error(model, { "method-layer-1": "convolution" })).toBeLessThan(1e-5);
    expect(error(model, { overtaking: "none" })).toBeGreaterThan(0.1);
  });

  it("the variance of service times lengthens waits", () => {
    const model = sketch([
      task("server", [entry("job", 0, {}, { arrivalRate: 0.5, phases: [phase(1, 1, {}, { cvSquared: 5 })] })]),
    ]);
    const wait = (variance) => solve(model, { method: "mva", pragmas: { variance } }).results.entries[0].openWait.value;
    expect([wait("stochastic"), wait("none")]).toEqual([expect.closeTo(3, 4), expect.closeTo(1, 4)]);
  });
});
