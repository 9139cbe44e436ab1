import { describe, expect, it } from "vitest";
import { solveExactly } from "../../engine/exact";
import { solve } from "../../engine/solve";
import { bindModel } from "../../model/bind";
import { errorsOf, meanErrors, scoredFigures } from "../../testing/accuracy";
import { Dice } from "../../testing/generator/dice";
import { entry, phase, sketch, task, users } from "../../testing/sketch";
import { boundPopulations, loadNumbers } from "../load";
import { unfold } from "../unfold";
import { splitProbability } from "./interlock-probability";
import { arrivingAt, mostCustomers } from "./sub-chains";

const VARIANTS = ["yes", "refined"];
const byMva = (model, interlocking) =>
  scoredFigures(solve(model, { method: "mva", pragmas: { interlocking } }).results);
const exactly = (model) => scoredFigures(solveExactly(model).results);
const server = (name, demand, calls = {}, rest = {}) => task(name, [entry(name, demand, calls)], rest);
const twoPhases = (name, first, second, calls = {}) =>
  task(name, [entry(name, 0, {}, { phases: [phase(1, first, calls), phase(2, second, calls)] })]);
const shared = { processor: "host" };

/** The kinds of interlock of Li's chapter 3, for n users. `r` draws a demand or a number of calls. */
const split = (n, r) => [
  users("c", n, 0, { a: r(), b: r() }),
  server("a", r(), {}, shared),
  server("b", r(), {}, shared),
];
const sending = (n, r) => [users("c", n, r(), { a: r(), s: r() }), server("a", r(), { s: r() }), server("s", r())];
const KINDS = {
  split,
  "split with external contention": (n, r) => [
    ...split(n, r),
    users("x", 1, 0, { y: 1 }),
    server("y", r(), {}, shared),
  ],
  "mixed flows": (n, r) => [...split(n, r), users("x", 2, r(), { a: r() })],
  sending,
  "sending with external contention": (n, r) => [...sending(n, r), users("x", 1, 1, { s: 1 })],
  "two-phase server": (n, r) => [
    users("c", n, r(), { a: r(), b: r() }),
    server("a", r(), { s: 1 }),
    server("b", r(), { s: 1 }),
    twoPhases("s", r(), r()),
  ],
};

/** As in the thesis's tables: one to four users, and numbers within about 100% of 1. */
function randomized(kind) {
  return Array.from({ length: 8 }, (_, seed) => {
    const dice = new Dice(`interlock ${seed}`);
    const model = sketch(kind(1 + (seed % 4), () => dice.uniform(0.2, 1.8)));
    return { model, truth: exactly(model) };
  });
}

const meanOver = (cases, interlocking) =>
  meanErrors(cases.map(({ model, truth }) => errorsOf(truth, byMva(model, interlocking))));

describe("interlocks, against the exact chain", () => {
  it.each(Object.keys(KINDS))(
    "%s: the corrections remove over a third of the error, or a quarter where flows mix",
    (name) => {
      const cases = randomized(KINDS[name]);
      const without = meanOver(cases, "no");
      // The thesis too is left with its largest errors there (table 3.4).
      const left = name === "mixed flows" ? 3 / 4 : 2 / 3;
      for (const variant of VARIANTS) {
        const { throughput, service } = meanOver(cases, variant);
        expect(throughput).toBeLessThan(left * without.throughput);
        expect(service).toBeLessThan(left * without.service);
      }
    },
  );

  // The thesis's parameters are in its figures. Its tables 3.2, 3.3, 3.5 and 3.6 have the users' throughput 6 to 10% low
  // without corrections, and at most 2.35% off with them.
  it.each(["split", "split with external contention", "sending", "sending with external contention"])(
    "%s: the bias of throughput falls as far as in the thesis",
    (name) => {
      const cases = randomized(KINDS[name]);
      const bias = (interlocking) =>
        cases.reduce(
          (sum, { model, truth }) => sum + byMva(model, interlocking)["throughput c"][0] / truth["throughput c"][0] - 1,
          0,
        ) *
        (100 / cases.length);
      expect(bias("no")).toBeLessThan(-2 * 2.35);
      for (const variant of VARIANTS) expect(Math.abs(bias(variant))).toBeLessThan(2.35);
    },
  );

  it("the refinements shorten the error of waits below two-phase intermediate tasks", () => {
    const cases = randomized((n, r) => [
      users("c", n, r(), { a: r(), b: r() }),
      twoPhases("a", r(), r(), { s: 1 }),
      twoPhases("b", r(), r(), { s: 1 }),
      server("s", r()),
    ]);
    expect(meanOver(cases, "refined").wait).toBeLessThan(0.8 * meanOver(cases, "yes").wait);
  });

  it.each(VARIANTS)("interlocking=%s: external contention never overloads the server (section 3.1.1.2)", (variant) => {
    const { results } = solve(sketch(KINDS["split with external contention"](1, () => 1)), {
      method: "mva",
      pragmas: { interlocking: variant },
    });
    expect(results.processors.find(({ name }) => name === "host").utilization.value).toBeCloseTo(1, 5);
  });

  it.each(VARIANTS)("interlocking=%s: the entries of one thread never meet below it (type 3)", (variant) => {
    const figures = byMva(
      sketch([
        users("c", 3, 1, { direct: 1 }),
        users("d", 2, 1, { through: 1 }),
        task("parent", [entry("direct", 0.2, { s: 1 }), entry("through", 0.2, { child: 1 })]),
        server("child", 0.3, { s: 2 }),
        server("s", 0.5),
      ]),
      variant,
    );
    for (const caller of ["direct", "child"]) expect(figures[`wait ${caller}:1 s`][0]).toBeCloseTo(0, 9);
  });

  it.each(VARIANTS)("interlocking=%s: two lone users who share a path are as two users of one source", (variant) => {
    const below = [
      server("a", 1, {}, { ...shared, multiplicity: 2 }),
      server("b", 1, {}, { ...shared, multiplicity: 2 }),
    ];
    const calls = { a: 1, b: 1 };
    const together = byMva(sketch([users("c", 2, 1, calls), ...below]), variant);
    const apart = byMva(sketch([users("c", 1, 1, calls), users("d", 1, 1, calls), ...below]), variant);
    expect(apart["service a"][0]).toBeCloseTo(together["service a"][0], 4);
  });

  it("equation 3.4 gives the exact Pr(IL) of two users and two like servers", () => {
    // The states (2, 0), (1, 1) and (0, 2) are equally likely, and an arrival waits half a service.
    expect(splitProbability(2, 2, { wait: 0.5, service: 1 })).toBeCloseTo(1 - 1 / 3 / (2 / 3) ** 2, 12);
    expect(splitProbability(4, 0.01, { wait: 0, service: 1 })).toBe(1 / 4);
  });
});

describe("sub-chains", () => {
  it("have the most customers of table 4.1", () => {
    // The text gives the calls into s0 and s1_e2. The others are such as the table allows.
    const network = bindModel(
      sketch([
        users("c0", 5, 1, { s1_e1: 1, s1_e2: 1, s4_e1: 1 }),
        users("c1", 1, 1, { s0_e2: 1 }),
        users("c2", 4, 1, { s0_e1: 1 }),
        users("c3", 1, 1, { s1_e3: 1 }),
        task("s0", [entry("s0_e1", 1, { s1_e2: 1 }), entry("s0_e2", 1, { s1_e2: 1 })], { multiplicity: 3 }),
        task(
          "s1",
          [entry("s1_e1", 1, { s2_e1: 1 }), entry("s1_e2", 1, { s4_e1: 1 }), entry("s1_e3", 1, { s3_e1: 1 })],
          { multiplicity: 2 },
        ),
        ...["s2_e1", "s3_e1", "s4_e1"].map((name) => server(name, 1)),
      ]),
    );
    const graph = unfold(network, "entry");
    loadNumbers(graph);
    boundPopulations(graph);
    const most = mostCustomers(graph);
    const rows = graph.services
      .filter(({ station }) => !station.isUsers)
      .map((service) => [network.entries.name[service.entry], [most.get(service), arrivingAt(service, most)]]);
    expect(Object.fromEntries(rows)).toEqual({
      s0_e1: [3, 4],
      s0_e2: [1, 1],
      s1_e1: [2, 5],
      s1_e2: [2, 8],
      s1_e3: [1, 1],
      s2_e1: [1, 2],
      s3_e1: [1, 1],
      s4_e1: [1, 7],
    });
  });

  it.each(VARIANTS)("interlocking=%s: each has its own customers at the processor (figure 4.1)", (variant) => {
    const model = sketch(
      [
        users("c0", 1, 1, { narrow: 1 }),
        users("c1", 5, 3, { wide: 1 }),
        task("pool", [entry("narrow", 10), entry("wide", 1)], { scheduling: "inf" }),
      ],
      { processors: [{ name: "pool_cpu", scheduling: "ps" }] },
    );
    const error = (interlocking) => errorsOf(exactly(model), byMva(model, interlocking)).service;
    expect(error(variant)).toBeLessThan(0.01);
    expect(error("no")).toBeGreaterThan(5);
  });

  it.each(VARIANTS)("interlocking=%s: the branches of a lone user wait for nobody (table 4.5)", (variant) => {
    const call = (name, to) => ({ name, demand: 0.1, calls: [{ kind: "sync", to, mean: 1 }] });
    const pool = task("t1", [{ name: "e1", phases: [], forwards: [], start: "a1" }, entry("e2", 1, { d4: 1 })], {
      multiplicity: 2,
      activities: [
        call("a1", "d3"),
        call("b1", "d1"),
        call("b2", "d2"),
        { name: "c1", demand: 0, calls: [], replies: ["e1"] },
      ],
      precedences: [
        { join: "single", from: ["a1"], fork: "and", to: [{ activity: "b1" }, { activity: "b2" }] },
        { join: "and", from: ["b1", "b2"], fork: "single", to: [{ activity: "c1" }] },
      ],
    });
    const disks = Object.entries({ d1: 1, d2: 1.2, d3: 0.8, d4: 1.5 }).map(([name, demand]) => server(name, demand));
    for (const others of [1, 3, 5]) {
      const figures = byMva(
        sketch([users("c", 1, 1, { e1: 1 }), users("d", others, 1, { e2: 1 }), pool, ...disks]),
        variant,
      );
      for (const key of ["wait t1/b1 d1", "wait t1/b2 d2"]) expect(figures[key][0]).toBeCloseTo(0, 9);
      expect(figures["wait e2:1 d4"][0] > 1e-9).toBe(others > 1);
    }
  });
});
