import { existsSync, readdirSync, readFileSync } from "node:fs";
import { Marked } from "marked";
import { expect, test } from "vitest";
import { readModel } from "../../formats";
import { Calculator } from "../../lessons/calculator";
import { checksOf } from "../../lessons/lesson";
import { COLUMN_QUANTITIES, QUANTITIES } from "../../lessons/quantities";
import { readLesson } from "../../lessons/read";
import { verifyLesson } from "../../lessons/verify";
import { entry, phase, sketch, task } from "../../testing/sketch";
import { SYLLABUS } from "../lessons/syllabus";
import { anchorOf } from "../markdown/text";

const page = (name) => readFileSync(`docs/${name}`, "utf8");

function tokensOf(name, type) {
  const marked = new Marked();
  const found = [];
  marked.walkTokens(marked.lexer(page(name)), (token) => void (token.type === type && found.push(token)));
  return found;
}

test.each(readdirSync("docs").filter((name) => name.endsWith(".md")))(
  "%s has a title, and links that lead somewhere",
  (name) => {
    expect(page(name)).toMatch(/^# /);
    const broken = tokensOf(name, "link").filter(({ href }) => {
      const [path, anchor] = href.split("#");
      if (/^https?:/.test(href)) return false;
      if (!existsSync(`docs/${path}`)) return true;
      return anchor && !tokensOf(path || name, "heading").some(({ text }) => anchorOf(text) === anchor);
    });
    expect(broken.map(({ href }) => href)).toEqual([]);
  },
);

const blocks = tokensOf("modelling.md", "code");
const examples = blocks.flatMap(({ lang, text }, at) =>
  lang === "lqn" ? [[/"(.*)"/.exec(text)[1], text, blocks[at + 1].text]] : [],
);

test.each(examples)("the reference's example %s gives its results", (_, text, results) => {
  const { model, diagnostics } = readModel(text);
  const calculator = new Calculator(model);
  expect(diagnostics).toEqual([]);
  expect(results.split("\n").filter((line) => !calculator.holds(line))).toEqual([]);
});

test("the tutorial's figures are those of its model", () => {
  const delay = { name: "Payments_cpu", scheduling: "inf" };
  const tasks = [
    task("Customers", [entry("visit", 0, {}, { phases: [phase(1, 0, { page: 1 }, { callOrder: "deterministic" })] })], {
      scheduling: "ref",
      multiplicity: 60,
      thinkTime: 3,
    }),
    task("Web", [entry("page", 0.02, { query: 2, charge: 1 })], { multiplicity: "$threads" }),
    task("Database", [entry("query", 0.01)]),
    task("Payments", [entry("charge", 0.2)], { scheduling: "inf" }),
  ];
  const calculator = new Calculator(
    sketch(tasks, { processors: [delay], parameters: [{ name: "$threads", value: 1 }] }),
  );
  const rows = [...page("tutorial.md").matchAll(/^\| (\d+) +\| ([\d.]+) s/gm)];
  const facts = [
    ...rows.map(([, threads, time]) => `response(visit, $threads=${threads}) ~ ${time} within 6%`),
    "throughput(visit) ~ 4.2 and response(visit) ~ 11 within 4% and service(page) ~ 0.24",
    "max(utilization(Web_cpu), utilization(Database_cpu)) < 0.1 and busy(Web, $threads=7) < 5",
    "response(visit, $threads=6) > 0.31 and response(visit, $threads=7) < 0.31",
    "response(visit, $threads=6, method=simulator) > 0.31 and response(visit, $threads=7, method=simulator) < 0.31",
  ];
  expect(rows).toHaveLength(5);
  expect(facts.filter((fact) => !calculator.holds(fact))).toEqual([]);
});

test("the page on teaching has a sound lesson, and names every lesson and result", () => {
  const lesson = readLesson(tokensOf("teaching.md", "code").find(({ lang }) => lang === "markdown").text);
  const names = tokensOf("teaching.md", "codespan").map(({ text }) => text);
  expect(checksOf(lesson.steps)).toHaveLength(3);
  expect(verifyLesson(lesson)).toEqual([]);
  expect(names).toEqual(expect.arrayContaining([...SYLLABUS, ...QUANTITIES.keys(), ...COLUMN_QUANTITIES.keys()]));
});
