import { expect, it } from "vitest";
import { solve } from "../engine/solve";
import { entry, phase, sketch, task, users } from "../testing/sketch";
import { writeForLqns, writeModel } from ".";
import { forLqns } from "./for-lqns";

const plain = (rest) =>
  sketch(
    [users("u", "$n", "2 * $z", { e: 1 }), task("t", [entry("e", 1)], { foreign: { attributes: { id: "7" } } })],
    rest,
  );
const parameters = [
  { name: "$n", value: 4 },
  { name: "$z", value: 1.5 },
];

it("binds parameters, and leaves out what other tools added", () => {
  const model = plain({ parameters });
  const { tasks, parameters: left } = forLqns(model);
  expect([tasks[0].multiplicity, tasks[0].thinkTime, tasks[1].foreign, left]).toEqual([4, 3, undefined, []]);
  expect(model).toEqual(plain({ parameters }));
});

it("leaves to a program the parameters that it sets", () => {
  const { tasks, lqx } = forLqns(plain({ parameters, lqx: "$n = 7; solve();" }));
  expect([tasks[0].multiplicity, tasks[0].thinkTime, lqx]).toEqual(["$n", 3, "$n = 7; solve();"]);
});

it("lets SPEX do the arithmetic that LQNX cannot hold", () => {
  const { tasks, spex } = forLqns(plain({ parameters, spex: { parameters: "$z = [1, 2]" } }));
  expect([tasks[0].thinkTime, spex.parameters]).toEqual(["$strata_1", "$z = [1, 2]\n$strata_1 = 2 * $z"]);
});

it("refuses a parameter without a value, and a decision without results", () => {
  expect(() => forLqns(plain())).toThrow("parameter $n has no value");
  expect(() => forLqns(plain({ parameters, decisions: [{ name: "d", type: "abort", resource: "e" }] }))).toThrow(
    'Decision "d" has no results',
  );
});

it("splits a guarded call at the solved probability, and keeps the time that failures cost", () => {
  const caller = entry("u", 0, {}, { phases: [phase(1, 0, { e: 2 }, { callOrder: "deterministic" })] });
  const tasks = [
    task("u", [caller], { scheduling: "ref" }),
    task("t", [entry("e", 1)]),
    task("x", [entry("clean", 0.5)]),
  ];
  const decisions = [{ name: "d", type: "timeout", timeout: 3, resource: "e", abortTo: "clean" }];
  const figure = (value) => ({ value });
  const results = {
    ...solve(sketch(tasks)).results,
    entries: [
      { name: "e", responseTime: figure(1) },
      { name: "clean", responseTime: figure(0.5) },
    ],
    decisions: [{ name: "d", successProbability: figure(0.75), successTime: figure(1), abortTime: figure(3.5) }],
  };
  const exported = forLqns(sketch(tasks, { decisions }), results);
  expect(exported.decisions).toEqual([]);
  // A quarter of two calls wait out the timeout of 3.
  expect(exported.tasks[0].entries[0].phases).toEqual([phase(1, 0, { e: 1.5, clean: 0.5 }, { thinkTime: 1.5 })]);
});

it("spells preemptive priority for lqns, where a plain export follows the schema", () => {
  const model = plain({ parameters, processors: [{ name: "t_cpu", scheduling: "pri" }] });
  expect(writeModel(model, "lqnx").text).toContain('scheduling="pp"');
  expect(writeForLqns(model, undefined, "lqnx")).toMatchObject({
    text: expect.stringContaining('scheduling="pri"'),
    diagnostics: [],
  });
});
