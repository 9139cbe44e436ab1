import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { deleteElements, updateElement } from "../model/edit";
import { SYLLABUS } from "../ui/lessons/syllabus";
import { Calculator } from "./calculator";
import { writeHandIn } from "./hand-in";
import { judge } from "./judge";
import { checksOf, LESSON_LIMIT, withValues } from "./lesson";
import { NO_PROGRESS } from "./progress";
import { readLesson } from "./read";
import { verifyLesson } from "./verify";

const FROZEN = readFileSync("e2e/fixtures/lesson-1.md", "utf8");
const frozen = readLesson(FROZEN);
const { model } = frozen.steps[0].model;
const [prediction, choice, goal, program] = checksOf(frozen.steps);
const lineOf = (text) => FROZEN.slice(0, FROZEN.indexOf(text)).split("\n").length;

describe("the course", () => {
  test("lists every lesson that is shipped", () => {
    expect(readdirSync("public/lessons").sort()).toEqual(SYLLABUS.map((id) => `${id}.md`).sort());
  });

  test.each(SYLLABUS)("%s: its figures, facts and checks agree with the engines", (id) => {
    const lesson = readLesson(readFileSync(`public/lessons/${id}.md`, "utf8"));
    const checks = checksOf(lesson.steps);
    expect(lesson.id).toBe(id);
    expect(checks.map(({ kind }) => kind)).toEqual(expect.arrayContaining(["predict", "reach"]));
    expect(checks.filter((check) => check.kind === "reach" && !check.solution)).toEqual([]);
    expect(verifyLesson(lesson)).toEqual([]);
  });

  // What a student gets by following the hints, in the order of the predictions.
  test.each([
    ["queue", [80, 0.1 / (1 - 0.9), 8 * 0.5]],
    ["knee", [3 / 2.1, 1 / 0.1, 60 / 10 - 2]],
    ["software-bottleneck", [0.02 + 0.03 + 0.35, 1 / 0.5]],
    ["thread-pool", [(60 / 2.25) * 0.25, 1 / 0.02]],
    ["second-phase", [0.04, 1 / 0.2]],
    ["fork-join", [0.4 - 0.04 / 0.4, 0.2]],
    ["interlocks", [1 / 0.2]],
    ["retry-storm", [100 * (1 - Math.exp(-2)), 6 * 0.3 + 5 * 0.05]],
    ["queue-limits", [100 / 5, 10]],
    ["fair-share", [0.6 / 0.05, 0.25 / 0.5]],
    ["first-experiment", [200 / (2 / 0.12) - 3]],
  ])("%s: the laws that it teaches give answers that it accepts", (id, answers) => {
    const { steps } = readLesson(readFileSync(`public/lessons/${id}.md`, "utf8"));
    const asked = steps.flatMap((step) =>
      checksOf([step]).flatMap((check) => (check.kind === "predict" ? [{ step, check }] : [])),
    );
    expect(asked.map(({ step, check }, at) => judge(step.model.model, check, answers[at]).right)).toEqual(
      answers.map(() => true),
    );
  });
});

describe("a lesson file", () => {
  test("of version 1 opens, however its lines end", () => {
    expect(frozen.steps.map(({ title }) => title)).toEqual(["Introduction", "Second step"]);
    expect(verifyLesson(frozen)).toEqual([]);
    expect(readLesson(`\uFEFF${FROZEN.replaceAll("\n", "\r\n")}`)).toEqual(frozen);
  });

  test.each([
    ["strata-lesson: 1", "strata-lesson: 2", "for a later Strata"],
    ["---\n", "", "Line 1: A lesson begins with"],
    ["```model", "```", "has no model"],
    ["s serve 0.1 -1", "s serve oops -1", `Line ${lineOf("s serve 0.1")}:`],
    ["hint: Use", "hnit: Use", 'Did you mean "hint"?'],
    ["hint: Use R", "hint: Use: R", `Line ${lineOf("hint: Use")}:`],
    ["$rate: 8", "$rat: 8", 'no parameter $rat. Did you mean "$rate"?'],
    ["$rate: 8", "$rate: many", "must be a number"],
    ["within: 10%", "within: 0.1", "must be a percentage"],
    ["predict: response(serve)", "", "needs one of"],
    ["ask: Plot three rates.", "ask: What does more load do?", "asks the same"],
    ["```facts", "```model", "A step has one model"],
    ["Second step", "x".repeat(LESSON_LIMIT), "the most that a lesson may be"],
  ])("says what is wrong with %j", (right, wrong, message) => {
    expect(() => readLesson(FROZEN.replace(right, () => wrong))).toThrow(message);
  });

  test.each([
    ["busy(cpu) < 1", "busy(cpu) > 1", "is not true"],
    ["{{response(serve)}} s, and", "{{response(nobody)}} s, and", 'no "nobody"'],
    ["{{response(serve)}} s, and", "{{speed(serve)}} s, and", "its results may be throughput"],
    ["{{response(serve)}} s, and", "{{count(rate)}} s, and", 'Only a "reach" check'],
    ["$rate=6) >", "$rate=6) <", "0 of the options are right"],
    ["$rate: 2", "$rate: 7", "does not reach the goal"],
    ["response(serve) < 0.15", "response(serve) < 1", "before the student changes anything"],
  ])("fails its test when %j is wrong", (right, wrong, message) => {
    expect(verifyLesson(readLesson(FROZEN.replace(right, () => wrong)))).toEqual([expect.stringContaining(message)]);
  });
});

describe("judging", () => {
  test("fills in figures, but not in code", () => {
    expect(new Calculator(model).fill("{{response(serve)}}, {{busy(cpu) %}}, `{{x}}`")).toBe("0.2, 50%, `{{x}}`");
  });

  test("a prediction is right within its margin, and a wrong one does not give the answer away", () => {
    expect([0.44, 0.46, 0.54, 0.56].map((guess) => judge(model, prediction, guess).right)).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect(judge(model, prediction, 2).feedback).toBe("That is too high. Use R = D / (1 − U).");
    expect(judge(model, prediction, 0.5).feedback).toBe("The model gives 0.5 s. At 9 it is 1 s.");
    expect([0, 1].map((option) => judge(model, choice, option).right)).toEqual([false, true]);
  });

  test("a goal takes a slider or a number typed over the parameter, and no other change", () => {
    const typed = updateElement(model, { kind: "entry", name: "serve" }, { arrivalRate: 3 });
    const quicker = updateElement(model, { kind: "phase", entry: "serve", phase: 1 }, { demand: 0.01 });
    expect(judge(model, goal, model)).toEqual({ right: false, said: "$rate = 5", feedback: "It is 0.2 s." });
    expect(judge(model, goal, withValues(model, { $rate: 2 })).right).toBe(true);
    expect(judge(model, goal, typed)).toMatchObject({ right: true, said: "$rate = 3" });
    expect(judge(model, goal, quicker).feedback).toContain('Only $rate may change here, but phase 1 of entry "serve"');
    expect(judge(model, goal, deleteElements(model, [{ kind: "task", name: "Server" }])).feedback).toContain("is gone");
    expect(judge(model, { ...goal, change: undefined }, quicker).right).toBe(true);
  });

  test("an overloaded model and a broken program are named, not judged", () => {
    expect(() => judge(model, goal, withValues(model, { $rate: 20 }))).toThrow(/serve|Server|cpu|converge/);
    expect(() => judge(model, program, { ...model, lqx: "nothing();" })).toThrow("The program failed");
  });
});

test("the answers that are handed in open as a lesson, with the student's model", () => {
  const mine = { ...withValues(model, { $rate: 2 }), lqx: 'println("\n```\n");' };
  const progress = {
    ...NO_PROGRESS,
    answers: { [prediction.key]: { said: ["2 s", "0.5 s"], right: true, feedback: "" } },
  };
  const text = writeHandIn(frozen, {
    student: 'A: "B"',
    date: "2026-01-02",
    progress,
    models: { [frozen.steps[0].model.key]: mine },
  });
  const back = readLesson(text);
  expect(text).toContain("1 of 4 right on 2026-01-02");
  expect(text).toContain("**Right.** Answers, in order: 2 s; 0.5 s");
  expect(back.title).toBe('A frozen lesson: answers of A: "B"');
  expect(back.steps[0].model.model).toMatchObject({ parameters: [{ value: 2 }], lqx: mine.lqx });
});
