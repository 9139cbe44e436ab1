import type { Model, Value } from "./model";

/** Numbers by parameter name, with its dollar sign. The whole text of an expression may be a key too. */
export type Bindings = Readonly<Record<string, number>>;

/** Says why a Value has no number; the caller knows the element and adds it. */
export class ExpressionError extends Error {}

const PARAMETER = /\$[\p{L}\p{N}_]+/gu;
const TOKEN = /\$[\p{L}\p{N}_]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-z]+|\*\*|\S/giu;
const MAX_TOKENS = 1000;

const FUNCTIONS: ReadonlyMap<string, (...values: number[]) => number> = new Map(
  (["abs", "ceil", "exp", "floor", "log", "max", "min", "pow", "round", "sqrt"] as const).map((name) => [
    name,
    Math[name],
  ]),
);

/** The parameters that a Value mentions. */
export function parametersIn(value: Value): string[] {
  return typeof value === "string" ? (value.match(PARAMETER) ?? []) : [];
}

export function defaultBindings(model: Model): Bindings {
  return Object.fromEntries(model.parameters.map(({ name, value }) => [name, value]));
}

/** The number that a Value stands for: arithmetic with `+ - * / % **`, parentheses and common functions. */
export function evaluate(value: Value, bindings: Bindings): number {
  if (typeof value === "number") return value;
  if (Object.hasOwn(bindings, value)) return bindings[value];
  const tokens = value.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) throw new ExpressionError(`the expression has more than ${MAX_TOKENS} parts`);
  let at = 0;
  const unreadable = (): never => {
    throw new ExpressionError(`"${value}" is not a number, a $parameter or arithmetic on them`);
  };
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const closed = <Inner>(inner: Inner): Inner => (take(")") ? inner : unreadable());
  const atom = (): number => {
    if (take("(")) return closed(sum());
    const token = tokens[at++] ?? unreadable();
    if (/^\.?\d/.test(token)) return Number(token);
    if (/^\$./u.test(token)) {
      if (!Object.hasOwn(bindings, token)) throw new ExpressionError(`parameter ${token} has no value`);
      return bindings[token];
    }
    const apply = FUNCTIONS.get(token);
    if (!apply || !take("(")) return unreadable();
    const values = [sum()];
    while (take(",")) values.push(sum());
    return apply(...closed(values));
  };
  const power = (): number => {
    if (take("-")) return -power();
    if (take("+")) return power();
    const base = atom();
    return take("**") ? base ** power() : base;
  };
  const product = (): number => {
    for (let result = power(); ; ) {
      if (take("*")) result *= power();
      else if (take("/")) result /= power();
      else if (take("%")) result %= power();
      else return result;
    }
  };
  const sum = (): number => {
    for (let result = product(); ; ) {
      if (take("+")) result += product();
      else if (take("-")) result -= product();
      else return result;
    }
  };
  const result = sum();
  return at === tokens.length ? result : unreadable();
}
