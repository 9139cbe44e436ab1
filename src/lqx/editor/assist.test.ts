import { expect, test } from "vitest";
import { REPAIRMAN } from "../../testing/program";
import { parseProgram } from "../syntax/parse";
import { Assistant } from "./assist";
import { SNIPPETS } from "./snippets";

/** The bar marks the offset. */
const at = (text) => new Assistant(text.replace("|", ""), text.indexOf("|"), REPAIRMAN, () => "");
const labels = (text) =>
  at(text)
    .completions()
    .map(({ label }) => label);

test("attributes are those of what stands before the dot", () => {
  expect(labels('x = processor("Server_cpu").|')).toEqual(["utilization"]);
  expect(labels('c = call(phase(entry("Users"), 1), "serve");\nprintln(c.wa|')).toContain("waiting_variance");
  expect(labels('conf_int(task("Server"), 95).|')).not.toContain("response_time");
});

test("a string in a look-up offers the model's names of that kind", () => {
  expect(labels('task("|')).toEqual(['"Users"', '"Server"']);
  expect(labels('call(phase(e, 1), "s|")')).toEqual(['"Users"', '"serve"']);
  expect(labels('println("|")')).toEqual([]);
});

test("a function sees its own variables and the parameters", () => {
  const offered = labels("outer = 1;\nfunction f(inner) {\n  x = |1;\n}");
  expect(offered).toEqual(expect.arrayContaining(["inner", "$n", "f", "solve"]));
  expect(offered).not.toContain("outer");
  expect(labels("// so|")).toEqual([]);
});

test("help, signatures and definitions", () => {
  expect(at("po|w(2, 3);").help().title).toMatch(/^pow\(base/);
  expect(at("$|z = 1;").help().text).toMatch(/4 by default/);
  expect(at("pow(max(1, 2), |").signature()).toMatchObject({ active: 1 });
  expect(at("y = 0;\nfunction f(y) {\n return y|; }").definition()).toMatchObject({ line: 2, column: 12 });
  expect(at("|f(1);\nfunction f(y) {}").definition()).toMatchObject({ line: 2, column: 10 });
  expect(at('entry("ser|ve")').element()).toEqual({ kind: "entry", name: "serve" });
});

test.each(SNIPPETS)("the snippet $label is valid as it stands", ({ template }) => {
  const text = template.replace(/\$\{\d:([^}]*)\}/g, "$1").replaceAll("\\$", "$");
  expect(parseProgram(text, () => "").diagnostics).toEqual([]);
});
