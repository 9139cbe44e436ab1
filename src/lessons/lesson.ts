import type { Bindings } from "../model/expression";
import type { Model } from "../model/model";

/** A lesson as it is read from its Markdown file. docs/teaching.md describes the file. */

export const LESSON_VERSION = 1;

/** Characters of a lesson file. */
export const LESSON_LIMIT = 2_000_000;

/** A fault of a lesson file, or a reason why one of its figures cannot be computed. */
export class LessonError extends Error {}

/** Texts are Markdown, in which `{{formula}}` stands for a figure that the engines compute. */
interface Question {
  /** Under which its answers are kept. */
  readonly key: string;
  readonly line: number;
  readonly ask: string;
  /** Shown after a wrong answer. */
  readonly hint?: string;
  /** Shown after the right one. */
  readonly explain?: string;
  /** Parameter values over those of the step's model. */
  readonly given: Bindings;
}

export interface Prediction extends Question {
  readonly kind: "predict";
  readonly formula: string;
  readonly unit?: string;
  /** The relative error that is accepted. */
  readonly within: number;
}

export interface Choice extends Question {
  readonly kind: "choose";
  /** An option is right when its condition holds. One with no condition is wrong. */
  readonly options: readonly { readonly text: string; readonly when?: string; readonly because?: string }[];
}

export interface Goal extends Question {
  readonly kind: "reach";
  readonly conditions: readonly { readonly that: string; readonly otherwise?: string }[];
  /** The parameters that the student may change. Without the list, anything may be changed. */
  readonly change?: readonly string[];
  /** One way to reach the goal, for testing the lesson. */
  readonly solution?: { readonly set: Bindings; readonly program?: string };
  /** Its conditions read what the student's program gives. */
  readonly runsProgram: boolean;
}

export type Check = Prediction | Choice | Goal;

export type Block =
  | { readonly kind: "text"; readonly line: number; readonly text: string }
  /** Conditions that the prose relies on. They are not shown, only tested. */
  | { readonly kind: "facts"; readonly line: number; readonly conditions: readonly string[] }
  | Check;

export interface LessonModel {
  /** Changes with the model's text. */
  readonly key: string;
  readonly model: Model;
}

export interface Step {
  readonly title: string;
  readonly model: LessonModel;
  readonly blocks: readonly Block[];
}

export interface Lesson {
  /** Under which progress is kept. */
  readonly id: string;
  readonly title: string;
  readonly summary?: string;
  readonly steps: readonly Step[];
}

/** A number for a prediction, the index of an option, or the student's model for a goal. */
export type Answer = number | Model;

export interface Verdict {
  readonly right: boolean;
  /** The answer in words, for the record. */
  readonly said: string;
  /** Markdown, with its figures filled in. */
  readonly feedback: string;
}

function isCheck(block: Block): block is Check {
  return block.kind !== "text" && block.kind !== "facts";
}

export function checksOf(steps: readonly Step[]): Check[] {
  return steps.flatMap(({ blocks }) => blocks.filter(isCheck));
}

/** The model with these parameters at other values. */
export function withValues(model: Model, values: Bindings): Model {
  const parameters = model.parameters.map((one) => ({ ...one, value: values[one.name] ?? one.value }));
  return Object.keys(values).length === 0 ? model : { ...model, parameters };
}

/** The text with a gap for each `{{figure}}`. */
export function withoutFigures(text: string): string {
  return text.replace(/\{\{[^{}]+\}\}/g, "…");
}
