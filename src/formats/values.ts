import { describeElement, type ElementRef } from "../model/element";
import type { Value } from "../model/model";
import { parseValue } from "../model/number";
import { tableOf } from "./draft";
import type { Source, Span } from "./source";

const SHORT_DECIMAL = /^\d{1,15}(?:\.\d*)?$/;
const SPEX_ARITHMETIC = /^(?=.*\$\w)(?!.*\d,\d)[\w\s$.,+\-*/%()[\]!]+$/s;

/**
 * The Value that a file spells as `text`. One that cannot be read is reported and kept as it was written,
 * so that the model opens with it and it can be mended. `label` is the file's own word for the field.
 */
export function readValue(
  source: Source,
  text: string,
  span: Span,
  label: string,
  element: ElementRef,
  field: string,
): Value {
  if (SHORT_DECIMAL.test(text)) return Number(text);
  const { value, error } = parseValue(text);
  if (error === undefined) return value;
  // SPEX has arrays and functions that only its interpreter knows.
  if (source.hasSpex && text.length < 1000 && SPEX_ARITHMETIC.test(text)) return text.trim();
  const message = `The ${label} of ${describeElement(element)} cannot be read: ${error}`;
  source.report("error", "bad-number", message, span, { element, field });
  return text;
}

/** A number where no parameter may stand. */
export function readConstant(
  source: Source,
  text: string,
  span: Span,
  label: string,
  element: ElementRef,
): number | undefined {
  const { value, error } = parseValue(text);
  if (typeof value === "number") return value;
  const message = `The ${label} of ${describeElement(element)} cannot be read: ${error ?? "it must be a plain number."}`;
  source.report("error", "bad-number", message, span, { element });
  return undefined;
}

/** Classic text gives these for elements that have no such field, so in every format they count as left out. */
const DEFAULTS = tableOf({
  priority: 0,
  thinkTime: 0,
  queueLength: 0,
  quantum: 0,
  maxServiceTime: 0,
  cvSquared: 1,
  printInterval: 0,
});

/** Sets a numeric field of an element, or leaves it out if the value is its default. */
export function setValue(draft: object, field: string, value: Value): void {
  if (value !== DEFAULTS.get(field)) (draft as Record<string, Value>)[field] = value;
  else if (field in draft) Reflect.deleteProperty(draft, field);
}
