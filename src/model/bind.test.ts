import { expect, test } from "vitest";
import { entry, phase, sketch, task, users } from "../testing/sketch";
import { bindModel, buildNetwork } from "./bind";
import { evaluate } from "./expression";
import { NONE } from "./network";

const shop = sketch([users("users", "$n", 1, { buy: 2 }), task("web", [entry("buy", "1 - $hit")])], {
  parameters: [
    { name: "$n", value: 5 },
    { name: "$hit", value: 0.75 },
  ],
});

test("a sweep binds new numbers into the same network", () => {
  const { network, bind } = buildNetwork(shop);
  expect([...bind().tasks.threads]).toEqual([5, 1]);
  expect(bind({ $n: 9, $hit: 0.5 })).toBe(network);
  expect([network.tasks.threads[0], network.activities.demand[1]]).toEqual([9, 0.5]);
});

test("every number out of range is named with its element", () => {
  expect(() => bindModel(shop, { $n: 2.5, $hit: 2 })).toThrow(
    /multiplicity of task "users" is \$n = 2.5[\s\S]*demand of phase 1 of entry "buy" is 1 - \$hit = -1/,
  );
  expect(() => bindModel({ ...shop, parameters: [] })).toThrow(/parameter \$n has no value/);
});

test("phases become a sequence whose first activity replies", () => {
  const { activities, links } = bindModel(sketch([task("log", [entry("write", 0, {}, { phases: [phase(2, 3)] })])]));
  expect([...activities.demand]).toEqual([0, 3]);
  expect(activities.replies).toEqual([[0], []]);
  expect([links.from, links.to]).toEqual([[[0]], [[1]]]);
});

test("a decision that names its caller guards that caller alone", () => {
  const tasks = [users("a", 1, 1, { get: 1 }), users("b", 1, 1, { get: 1 }), task("db", [entry("get", 1)])];
  const network = bindModel(sketch(tasks, { decisions: [{ name: "d", type: "abort", resource: "get", from: "b" }] }));
  expect([...network.calls.decision]).toEqual([NONE, 0]);
});

test("expressions follow the usual precedence", () => {
  expect(evaluate("-2 ** 2 + max($a, 1) * (3 - 1) / 4", { $a: 6 })).toBe(-1);
  expect(() => evaluate("constructor", {})).toThrow(/not a number/);
  expect(() => evaluate("1 2", {})).toThrow(/not a number/);
});
