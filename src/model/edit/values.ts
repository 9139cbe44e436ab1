import { parametersIn } from "../expression";
import type { Model, Value } from "../model";
import { FIELDS } from "../ranges";

const SETTINGS = ["convergence", "iterationLimit", "underrelaxation", "printInterval"];
const VALUE_FIELDS: ReadonlySet<string> = new Set([...Object.keys(FIELDS), ...SETTINGS, "count"]);

/** Visits every field below `node` that holds a parameter or an expression. */
export function visitExpressions(node: object, visit: (owner: object, field: string, value: string) => void): void {
  for (const [field, value] of Object.entries(node)) {
    if (typeof value === "string" && VALUE_FIELDS.has(field)) visit(node, field, value);
    else if (typeof value === "object" && value && field !== "foreign" && field !== "spex")
      visitExpressions(value, visit);
  }
}

/** The parameters that the numbers of a model mention. */
export function parametersUsed(model: Model): Set<string> {
  const used = new Set<string>();
  visitExpressions(model, (_owner, _field, value) => {
    for (const name of parametersIn(value)) used.add(name);
  });
  return used;
}

/** Puts another parameter, or a number, wherever a draft mentions `parameter`. */
export function substitute(draft: object, parameter: string, replacement: Value): void {
  const text = typeof replacement === "number" && replacement < 0 ? `(${replacement})` : String(replacement);
  visitExpressions(draft, (owner, field, value) => {
    Reflect.set(owner, field, value.trim() === parameter ? replacement : replaceParameter(value, parameter, text));
  });
}

/** The text with `replacement` for each mention of `parameter`, but not for longer names that begin with it. */
function replaceParameter(text: string, parameter: string, replacement: string): string {
  return text.replace(/\$[\p{L}\p{N}_]+/gu, (name) => (name === parameter ? replacement : name));
}
