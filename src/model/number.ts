import { ExpressionError, evaluate, parametersIn } from "./expression";
import type { Value } from "./model";

/** A Value, or a sentence that says why the text is none. */
export type ParsedValue =
  { readonly value: Value; readonly error?: undefined } | { readonly value?: undefined; readonly error: string };

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const UNLIMITED = /^(?:\+?inf(?:inity|inite)?|@infinity|\u221e)$/i;
const DECIMAL_COMMA = /^[-+]?\d*,\d+(?:e[-+]?\d+)?$/i;
/** In "1,500" the comma may mark decimals or thousands; in "0,500" and "1234,500" only decimals. */
const MAYBE_THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}$/;
const GROUPED_DIGITS = /^[-+]?\d[\d.,'\u2019\s]*$/;
const LONGEST_QUOTE = 60;

function quote(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

function finite(text: string, value: number): ParsedValue {
  return Number.isFinite(value) ? { value } : { error: `${quote(text)} is too large. Numbers end at about 1e308.` };
}

function parseExpression(text: string): ParsedValue {
  const parameters = parametersIn(text);
  try {
    const value = evaluate(text, Object.fromEntries(parameters.map((name) => [name, 1])));
    if (parameters.length > 0 || Number.isFinite(value)) return { value: text };
    return { error: `${quote(text)} does not come to a number.` };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    if (/\d,\d/.test(text)) return { error: `${quote(text)} has a decimal comma. In an expression, write a point.` };
    if (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(text) && text.length <= LONGEST_QUOTE && !/^nan$/i.test(text)) {
      return { error: `${quote(text)} is not a number. If it is a parameter, write $${text}.` };
    }
    return { error: `${quote(text)} is not a number, a $parameter or arithmetic on them.` };
  }
}

/** Reads a number, `inf`, a `$parameter` or an expression, as a file or an input field gives it. */
export function parseValue(written: string): ParsedValue {
  const text = written.trim().replaceAll("−", "-");
  if (PLAIN.test(text)) return finite(text, Number(text));
  if (text === "") return { error: "A number is missing." };
  if (UNLIMITED.test(text)) return { value: Infinity };
  if (MAYBE_THOUSANDS.test(text)) {
    const [decimal, whole] = [text.replace(",", "."), text.replace(",", "")];
    return { error: `The comma in "${text}" may mark decimals or thousands. Write ${decimal} or ${whole}.` };
  }
  if (DECIMAL_COMMA.test(text)) return finite(text, Number(text.replace(",", ".")));
  if (GROUPED_DIGITS.test(text)) {
    const mark = text.includes(",") ? "a comma" : "separators";
    return { error: `${quote(text)} has ${mark} among its digits. Write digits only, with a point for decimals.` };
  }
  return parseExpression(text);
}
