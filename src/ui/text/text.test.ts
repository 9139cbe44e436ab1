import fc from "fast-check";
import { expect, it } from "vitest";
import { readModel } from "../../formats";
import { readText, showText } from "../../formats/text-view";
import { arbitraryModel } from "../../testing/arbitrary-model";
import { sample } from "../../testing/samples";
import { shareEqualParts } from "../store/equal-parts";
import { carryOver } from "./carry-over";
import { elementAt, linesOf } from "./mentions";

const { model } = readModel(sample("lqnx").replace('name="query_ph1"', 'name="fetch" tool="x"'));
const { text, mentions } = showText(model, "lqn");
const afterTyping = (typed) => shareEqualParts(model, carryOver(model, readText(typed).model, true));
const lineOf = (part) => text.split("\n").findIndex((line) => line.includes(part)) + 1;

it("gives back the very same model for LQNX that is not changed", () => {
  const isSame = (random) => {
    expect(shareEqualParts(random, carryOver(random, readText(showText(random, "lqnx").text).model, false))).toBe(
      random,
    );
  };
  fc.assert(fc.property(arbitraryModel, isSame), { seed: 4, numRuns: 20, endOnFailure: true });
});

it("keeps the diagram, the names of phases and foreign parts out of classic text, and in the model", () => {
  expect(text).not.toMatch(/position|fetch|tool|alias|stand-in/);
  expect(afterTyping(text)).toBe(model);
});

it("changes only the part that was typed in", () => {
  const changed = afterTyping(text.replace("0.125", "0.25"));
  expect(changed.tasks[1].entries[0].phases[0]).toMatchObject({
    demand: 0.25,
    name: "fetch",
    foreign: { attributes: { tool: "x" } },
  });
  expect(changed.tasks[0]).toBe(model.tasks[0]);
  expect(changed.diagram).toBe(model.diagram);
});

it("keeps a task in its place when it is renamed", () => {
  const { diagram } = afterTyping(text.replace(/\bweb\b/g, "front"));
  expect(diagram).toMatchObject({ positions: { "task:front": { x: 40, y: 160 } }, folded: ["front"] });
});

it("takes no text that would lose a line", () => {
  expect(readText(text.replace("f query", "f quer")).model).toBeUndefined();
});

it("finds the element at a cursor, and the lines of an element", () => {
  const line = lineOf("t db");
  expect(elementAt(mentions, line, 1)).toEqual({ kind: "task", name: "db" });
  expect(elementAt(mentions, line, text.split("\n")[line - 1].indexOf("query") + 2)).toEqual({
    kind: "entry",
    name: "query",
  });
  expect(elementAt(mentions, lineOf("y browse"), 4)).toMatchObject({ kind: "call", to: "page" });
  expect(linesOf(mentions, [{ kind: "entry", name: "query" }])).toEqual([lineOf("s query"), lineOf("c query")]);
});
