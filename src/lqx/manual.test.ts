import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readModel } from "../formats";
import { transcribe } from "../testing/program";
import { ATTRIBUTES } from "./bindings/attributes";
import { LIBRARY } from "./library";

const [language, experiments] = ["lqx", "experiments"].map((name) => readFileSync(`docs/${name}.md`, "utf8"));
const { model } = readModel(readFileSync("public/examples/sweep-users.lqnx"));
const examples = [...(language + experiments).matchAll(/```(lqx|spex)\n(.*?)```(?:\s*```output\n(.*?)```)?/gs)];

test.each(examples.map(([, kind, text, output = ""], index) => ({ index, kind, text, output })))(
  "example $index of the manual prints what the manual says",
  ({ kind, text, output }) => {
    const run = transcribe(kind === "lqx" ? { ...model, lqx: text } : readModel(text, "example.lqn").model);
    expect([run.error, run.output]).toEqual([undefined, output]);
    expect(run.output.length + run.rows.length).toBeGreaterThan(0);
  },
);

test("the manual names every function and attribute", () => {
  const attributes = Object.values(ATTRIBUTES).flatMap(Object.keys);
  expect([...LIBRARY.keys()].filter((name) => !language.includes(`\`${name}(`))).toEqual([]);
  expect(
    attributes.filter((name) => !language.includes(`\`${name.replace(/[23]/, "1").replace("writer", "reader")}\``)),
  ).toEqual([]);
});
