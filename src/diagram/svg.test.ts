import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { solve } from "../engine/solve";
import { addDecision, addGroup, addNote, phasesToActivities, renameElement, updateElement } from "../model/edit";
import { entry, sketch, task, users } from "../testing/sketch";
import { readingsOf } from "./readings";
import { requestPath } from "./request-path";
import { diagramSvg } from "./svg";
import { textWidth, wrap } from "./text";

/** The tags and texts of a document, which must be well-formed. */
function parse(svg) {
  const parsed = { tags: [], texts: [] };
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => parsed.tags.push(tag));
  parser.on("text", (text) => text.trim() && parsed.texts.push(text));
  parser.write(svg).close();
  return parsed;
}

const repairman = (think) =>
  sketch([users("users", 1, think, { work: 1 }), task("server", [entry("work", 1)])], { timeUnit: "s" });

describe("the SVG", () => {
  it("keeps hostile names as text", () => {
    const name = '<b>&"=1+1';
    const first = phasesToActivities(repairman(3), "work");
    let model = addGroup(addDecision(first.model, { kind: "entry", name: "work" }).model, "server_cpu").model;
    const named = { entry: "work", processor: "users_cpu", group: "group", decision: "timeout", task: "server" };
    for (const ref of [first.ref, ...Object.entries(named).map(([kind, old]) => ({ kind, name: old }))])
      model = renameElement(model, ref, name).model;
    model = addNote({ ...model, name, timeUnit: "</text>" }, { x: 0, y: -99 }, "<script>\u0001").model;
    const { tags, texts } = parse(diagramSvg(model));
    expect(new Set(tags.map((tag) => tag.name))).toEqual(new Set(["svg", "title", "rect", "g", "path", "text"]));
    // The title, six elements, and the reply to the entry.
    expect(texts.filter((text) => text === name)).toHaveLength(8);
    expect(texts).toContain("<script>\ufffd");
  });

  it("gives no response time to an entry that nothing calls", () => {
    const model = repairman(3);
    const spare = sketch([...model.tasks, task("spare", [entry("unused", 1)])]);
    const { texts } = parse(diagramSvg(spare, { results: solve(spare).results }));
    expect(texts.filter((text) => /^R |called/.test(text))).toEqual(["R 1", "R 1", "not called"]);
  });

  it("shows results only when it is given them", () => {
    // One user who thinks for 3 and is served for 1.
    const model = repairman(3);
    const { texts } = parse(diagramSvg(model, { results: solve(model).results }));
    expect(texts).toEqual(expect.arrayContaining(["U 25% · X 0.25/s", "R 1 s", "U 25%", "busiest"]));
    expect(parse(diagramSvg(model)).texts.join()).not.toMatch(/%|busiest/);
  });

  it("names the bottleneck in words, and prints in greys", () => {
    const model = repairman(0.01);
    const { tags, texts } = parse(diagramSvg(model, { results: solve(model).results, theme: "print" }));
    expect(texts).toContain("bottleneck");
    const colours = tags
      .flatMap(({ attributes }) => [attributes.fill, attributes.stroke])
      .filter((colour) => colour?.startsWith("#"));
    expect(colours.length).toBeGreaterThan(10);
    for (const colour of colours) expect(colour).toMatch(/^#(..)\1\1$/);
  });

  it("says so when the figures have not converged", () => {
    const model = repairman(3);
    expect(diagramSvg(model, { results: { ...solve(model).results, converged: false } })).toContain("NOT CONVERGED");
  });
});

it("readings give changes from a baseline", () => {
  const readings = readingsOf(repairman(1), solve(repairman(1)).results, {
    model: repairman(3),
    results: solve(repairman(3)).results,
  });
  expect(readings.of({ kind: "task", name: "server" })).toMatchObject({
    level: expect.closeTo(0.5, 4),
    lines: [expect.arrayContaining(["U +25 pt · X +100%"])],
  });
});

it("a change of utilization allows for a change of threads", () => {
  // One user keeps half a thread busy: 50% of one, and 25% of two.
  const before = repairman(1);
  const model = updateElement(before, { kind: "task", name: "server" }, { multiplicity: 2 });
  const readings = readingsOf(model, solve(model).results, { model: before, results: solve(before).results });
  expect(readings.of({ kind: "task", name: "server" }).lines[0]).toContain("U −25 pt");
});

it("a request's path holds what it reaches and no more", () => {
  const model = sketch([
    users("u", 1, 1, { a: 1, b: 1 }),
    task("t", [entry("a", 1, { c: 1 }), entry("b", 1, { d: 1 })]),
    task("c", [entry("c", 1)]),
    task("d", [entry("d", 1)]),
  ]);
  const keys = [...requestPath(model, [{ kind: "entry", name: "a" }])].filter((key) => /^(entry|task|sync)/.test(key));
  expect(keys.sort()).toEqual(["entry:a", "entry:c", "sync:phase:a:1:c", "task:c", "task:t"]);
});

it("wraps text within its width and loses none of it", () => {
  const text = `A note of several words, ${"x".repeat(90)} 日本語のテキスト`;
  const lines = wrap(text, "name", 100);
  expect(Math.max(...lines.map((line) => textWidth(line, "name")))).toBeLessThanOrEqual(100);
  expect(lines.join("").replaceAll(" ", "")).toBe(text.replaceAll(" ", ""));
});
