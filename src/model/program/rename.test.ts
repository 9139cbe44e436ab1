import { expect, test } from "vitest";
import { EMPTY_MODEL } from "../model";
import { renameInProgram } from "./rename";

const renamed = (lqx, element, to) => renameInProgram({ ...EMPTY_MODEL, lqx }, element, to).lqx;

test("renames only the strings that name an element of that kind", () => {
  const program = `println("db", task("db").throughput, call(phase(entry("db"), 1), "db").waiting); // task("db")`;
  expect(renamed(program, { kind: "task", name: "db" }, 'a"b')).toBe(
    `println("db", task("a\\"b").throughput, call(phase(entry("db"), 1), "db").waiting); // task("db")`,
  );
  expect(renamed(program, { kind: "entry", name: "db" }, "q")).toBe(
    `println("db", task("db").throughput, call(phase(entry("q"), 1), "q").waiting); // task("db")`,
  );
});

test("follows names that reach a look-up through a variable", () => {
  const program = `foreach (t in ["db", "web"]) println("db", task(t).throughput);`;
  expect(renamed(program, { kind: "task", name: "db" }, "sql")).toBe(program.replace('["db"', '["sql"'));
  expect(renamed(program, { kind: "entry", name: "db" }, "sql")).toBe(program);
});

test("leaves a namesake activity of another task", () => {
  const program = `activity(task("a"), "x"); activity(task("b"), "x");`;
  expect(renamed(program, { kind: "activity", task: "b", name: "x" }, "y")).toBe(
    `activity(task("a"), "x"); activity(task("b"), "y");`,
  );
});

test("renames a parameter in LQX and SPEX, but not a longer name", () => {
  const model = { ...EMPTY_MODEL, lqx: "$n = $n2;", spex: { parameters: "$n = [1:3,1] # $n" } };
  expect(renameInProgram(model, { kind: "parameter", name: "$n" }, "$users")).toMatchObject({
    lqx: "$users = $n2;",
    spex: { parameters: "$users = [1:3,1] # $n" },
  });
});
