import { writeModel } from "../formats";
import { groupBy } from "../model/group-by";
import type { Model } from "../model/model";
import { type Check, checksOf, LESSON_VERSION, type Lesson, withoutFigures } from "./lesson";
import { attemptsAt, type Progress, scoreOf } from "./progress";

export interface Work {
  readonly student: string;
  readonly date: string;
  readonly progress: Progress;
  /** The student's models, by the keys of the lesson's. */
  readonly models: Readonly<Record<string, Model | undefined>>;
}

const oneLine = (text: string): string => text.replace(/\s+/g, " ");
const plain = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>{}]/g, "\\$&");

function fenced(text: string): string {
  const fence = "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
  return `${fence}model\n${text.trimEnd()}\n${fence}`;
}

function record(check: Check, progress: Progress): string {
  const attempts = attemptsAt(progress, check.key);
  const outcome = attempts ? (attempts.right ? "Right" : "Not right") : "Not answered";
  const said = attempts ? ` Answers, in order: ${attempts.said.map(plain).join("; ")}` : "";
  return `${withoutFigures(oneLine(check.ask))}\n\n> **${outcome}.**${said}`;
}

/** A student's answers with their models. The file is itself a lesson, so the teacher opens it in Strata. */
export function writeHandIn(lesson: Lesson, { student, date, progress, models }: Work): string {
  const [right, all] = scoreOf(lesson, progress);
  const title = `${lesson.title}: answers${student && ` of ${student}`}`;
  const head = `---\nstrata-lesson: ${LESSON_VERSION}\ntitle: ${JSON.stringify(title)}\n---`;
  const parts = [...groupBy(lesson.steps, ({ model }) => model.key)].flatMap(([key, steps], at) => [
    `## ${at === 0 ? "Answers" : "Answers, continued"}`,
    ...(at === 0 ? [`${right} of ${all} right on ${date}. The model is as the student left it.`] : []),
    ...checksOf(steps).map((check) => record(check, progress)),
    fenced(writeModel(models[key] ?? steps[0].model.model, "lqnx").text),
  ]);
  return `${[head, ...parts].join("\n\n")}\n`;
}
