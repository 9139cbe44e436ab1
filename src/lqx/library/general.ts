import { LqxError } from "../errors";
import { parseBoolean, parseNumber } from "../runtime/format";
import { LqxObject, order, toText, typeNumber, type Value } from "../runtime/values";
import type { Builtin } from "./builtin";

function toBoolean([value]: Value[]): Value {
  if (typeof value === "string") return parseBoolean(value);
  return value instanceof LqxObject ? null : value !== 0 && value !== false && value !== null && value !== undefined;
}

export const GENERAL: readonly Builtin[] = [
  {
    signature: "str(...values): string",
    help: "The text that print would write.",
    run: (args) => args.map(toText).join(""),
  },
  {
    signature: "double(value): number",
    help: "The value as a number, or null if it is none.",
    run: ([value]) =>
      typeof value === "string" ? parseNumber(value) : value instanceof LqxObject ? null : Number(value ?? 0),
  },
  {
    signature: "bool(value): boolean",
    help: 'False for 0, null, "false" and "no"; true for other numbers, "true" and "yes"; null otherwise.',
    run: toBoolean,
  },
  { signature: "boolean(value): boolean", help: "The same as bool.", run: toBoolean },
  {
    signature: "type_id(value): number",
    help: "The value's type, to compare with @type_double, @type_string, @type_boolean, @type_null or @type_un.",
    run: ([value]) => (value instanceof LqxObject ? value.typeId : -typeNumber(value)),
  },
  {
    signature: "str_cmp(a: string, b: string): number",
    help: "-1, 0 or 1, as a comes before, with or after b.",
    run: ([a, b]) => order(a, b),
  },
  { signature: "str_concat(a: string, b: string): string", help: "a followed by b.", run: ([a, b]) => `${a}${b}` },
  {
    signature: "assert(condition: boolean)",
    help: "Ends the program with an error unless the condition holds.",
    run([condition], _, { labels }) {
      if (condition) return null;
      throw new LqxError("lqx-assert", `The assertion ${labels[0]} does not hold.`);
    },
  },
  {
    signature: "warn(...values)",
    help: "Reports a warning, apart from the program's output. The same text is reported once.",
    effect: "shows",
    run(args, runtime, { at }) {
      const message = args.map(toText).join("");
      if (runtime.shows(args))
        runtime.reportOnce(message, { severity: "warning", code: "lqx-warn", message, place: at });
      return null;
    },
  },
  {
    signature: "abort(code: number, reason: string)",
    help: "Ends the program with an error.",
    effect: "changes",
    run([code, reason]) {
      throw new LqxError("lqx-abort", `The program aborted with code ${toText(code)}: ${reason}`);
    },
  },
];
