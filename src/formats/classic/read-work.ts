import { describeElement, type ElementRef, type WorkRef } from "../../model/element";
import type { HistogramRequest, Work } from "../../model/model";
import { FIELDS } from "../../model/ranges";
import { type Draft, defined } from "../draft";
import { setValue } from "../values";
import type { Cursor } from "./cursor";
import type { Token } from "./lexer";
import type { WORK_LETTERS } from "./vocabulary";

export type WorkField = typeof WORK_LETTERS extends ReadonlyMap<string, infer Field> ? Field : never;

/** Sets one field of a phase or an activity.  */
export function setWorkField(cursor: Cursor, work: Draft<Work>, ref: WorkRef, field: WorkField, token: Token): void {
  const value = cursor.valueOf(token, field === "callOrder" ? "call order" : FIELDS[field].label, ref, field);
  cursor.source.mark(ref, token, field);
  if (field !== "callOrder") setValue(work, field, value);
  else if (value === 0) delete work.callOrder;
  else if (typeof value === "number") work.callOrder = "deterministic";
  else {
    const message = `The call order of ${describeElement(ref)} is ${value}. Write 0 for stochastic or 1 for deterministic.`;
    cursor.source.report("error", "bad-keyword", message, token, { element: ref });
  }
}

/** `min : max bins`, where the bins may be left out. */
export function readHistogram(cursor: Cursor, ref: ElementRef): HistogramRequest {
  const min = cursor.constant("histogram's start", ref);
  if (!cursor.accept(":")) cursor.fail('":" between the ends of the histogram');
  const max = cursor.constant("histogram's end", ref);
  return defined({
    min,
    max,
    bins: cursor.token.kind === "number" ? cursor.constant("number of bins", ref) : undefined,
  });
}

/** Warns of a second line for the same thing, which replaces the first. */
export function warnIfRepeated(cursor: Cursor, given: Set<string>, first: Token, element: ElementRef): void {
  if (given.has(first.text)) {
    const message = `There is an earlier "${first.text}" line for ${describeElement(element)}. This one replaces it; delete one of them.`;
    cursor.source.report("warning", "repeated-line", message, cursor.since(first), { element });
  }
  given.add(first.text);
}
