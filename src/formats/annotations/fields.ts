import { SaxesParser } from "saxes";
import { tableOf } from "../draft";

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isNumber: Check = (value) => typeof value === "number";
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const shaped =
  (fields: Record<string, Check>): Check =>
  (value) =>
    isRecord(value) &&
    Object.keys(value).every((key) => Object.hasOwn(fields, key)) &&
    Object.entries(fields).every(([key, check]) => check(value[key]));

export const isXmlName: Check = (value) =>
  typeof value === "string" &&
  /^[A-Za-z_:\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0400-\u1fff\u3001-\ud7ff][\w:.\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0400-\u1fff\u3001-\ud7ff-]*$/.test(
    value,
  );

const isXmlElement: Check = (value) => {
  if (typeof value !== "string" || !/^<[^?!]/.test(value)) return false;
  try {
    new SaxesParser().write(value).close();
    return true;
  } catch {
    return false;
  }
};

const isAttributes: Check = (value) =>
  isRecord(value) && Object.entries(value).every(([name, text]) => isXmlName(name) && isText(text));
const HISTOGRAM = { min: isNumber, max: isNumber, bins: optional(isNumber) };
const CONFIDENCE = shaped({ level: isNumber, variable: isText });

/** The fields that a `set` annotation may give an element: on which kinds (any, when absent), and what shape they have. */
export const SETTABLE = tableOf<{ readonly kinds?: readonly string[]; readonly accepts: Check }>({
  comment: { accepts: isText },
  foreign: { accepts: shaped({ attributes: optional(isAttributes), elements: optional(listOf(isXmlElement)) }) },
  observations: { accepts: listOf(shaped({ result: isXmlName, variable: isText, confidence: optional(CONFIDENCE) })) },
  name: { kinds: ["phase"], accepts: isText },
  histogram: { kinds: ["task", "phase", "activity", "precedence"], accepts: shaped(HISTOGRAM) },
  histograms: {
    kinds: ["entry"],
    accepts: listOf(shaped({ ...HISTOGRAM, phase: (value) => value === 1 || value === 2 || value === 3 })),
  },
  pathNames: {
    kinds: ["decision"],
    accepts: shaped({ success: optional(isText), abort: optional(isText), retry: optional(isText) }),
  },
});
