import { checksOf, type Lesson } from "./lesson";

/** What a student has done in one lesson, in the form in which the browser keeps it. */

export const PROGRESS_FORM = 1;

export interface Attempts {
  /** The answers in words, the first first. */
  readonly said: readonly string[];
  /** Whether the last was right, and what it was told. */
  readonly right: boolean;
  readonly feedback: string;
}

export interface Progress {
  readonly form: typeof PROGRESS_FORM;
  readonly step: number;
  /** By the check's key. */
  readonly answers: Readonly<Record<string, Attempts | undefined>>;
  /** The student's copy of each of the lesson's models, by the model's key. */
  readonly documents: Readonly<Record<string, string | undefined>>;
}

export const NO_PROGRESS: Progress = { form: PROGRESS_FORM, step: 0, answers: {}, documents: {} };

export function attemptsAt({ answers }: Progress, key: string): Attempts | undefined {
  return Object.hasOwn(answers, key) ? answers[key] : undefined;
}

export function scoreOf({ steps }: Lesson, progress: Progress): [right: number, all: number] {
  const checks = checksOf(steps);
  return [checks.filter(({ key }) => attemptsAt(progress, key)?.right).length, checks.length];
}
