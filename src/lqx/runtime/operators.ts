import { LqxError } from "../errors";
import type { Arithmetic, Comparison, Expression } from "../syntax/tree";
import { dependence, describeValue, equal, order, typeNumber, Unknown, unknownAmong, type Value } from "./values";

/** The variables of one call of a function, by slot. */
export type Frame = Value[];
export type Evaluate = (frame: Frame) => Value;

type Binary = Extract<Expression, { kind: "binary" }>;

/** The error for an expression whose value is not `wanted`. */
export function mismatch(expression: Expression, value: Value, wanted: string): LqxError {
  if (value instanceof Unknown) {
    return Object.assign(dependence("a result decides what the program does next"), { at: expression.at });
  }
  if (value === undefined && expression.kind === "variable") {
    return new LqxError("lqx-unset", `${expression.name} has no value yet. Assign it first.`, expression.at);
  }
  return new LqxError("lqx-type", `Expected ${wanted} here, but this is ${describeValue(value)}.`, expression.at);
}

function shift(value: number, places: number, node: Binary): number {
  if (![value, places].every((operand) => Number.isInteger(operand) && operand >= 0)) {
    throw new LqxError("lqx-type", `"${node.operator}" needs whole numbers of 0 or more.`, node.at);
  }
  return node.operator === "<<" ? value * 2 ** places : Math.floor(value / 2 ** places);
}

const ON_NUMBERS: Readonly<Record<Arithmetic | Comparison, (a: number, b: number, node: Binary) => Value>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b, { at }) => {
    if (b === 0) throw new LqxError("lqx-division", "Division by zero.", at);
    return a / b;
  },
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<<": shift,
  ">>": shift,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** LQX converts nothing by itself, so most mixtures are errors. */
function onOthers(node: Binary, a: Value, b: Value): Value {
  const { operator, left, right } = node;
  const unknown = unknownAmong([a, b]);
  if (unknown) return unknown;
  if (a === undefined) throw mismatch(left, a, "a value");
  if (b === undefined) throw mismatch(right, b, "a value");
  if (operator === "==" || operator === "!=") {
    if (a === null || b === null || typeNumber(a) === typeNumber(b)) return equal(a, b) === (operator === "==");
    throw new LqxError("lqx-type", `Cannot compare ${describeValue(a)} with ${describeValue(b)}.`, node.at);
  }
  if (typeof a === "string" && typeof b === "string" && /^[<>]=?$/.test(operator)) {
    return ON_NUMBERS[operator as Comparison](order(a, b), 0, node);
  }
  const error = typeof a === "number" ? mismatch(right, b, "a number") : mismatch(left, a, "a number");
  if (operator === "+" && (typeof a === "string" || typeof b === "string"))
    error.message += " To join text, use str().";
  throw error;
}

/** Arithmetic and comparison. */
export function binary(node: Binary, left: Evaluate, right: Evaluate): Evaluate {
  const apply = ON_NUMBERS[node.operator as Arithmetic | Comparison];
  return (frame) => {
    const a = left(frame);
    const b = right(frame);
    return typeof a === "number" && typeof b === "number" ? apply(a, b, node) : onOthers(node, a, b);
  };
}

/** lqns always evaluates both sides. Unless `eager`, the right side does nothing, and so can be left out. */
export function logical(node: Binary, left: Evaluate, right: Evaluate, eager: boolean): Evaluate {
  const decisive = node.operator === "||";
  return (frame) => {
    const a = left(frame);
    if (a === decisive && !eager) return a;
    const b = right(frame);
    if (typeof a !== "boolean" && !(a instanceof Unknown)) throw mismatch(node.left, a, "true or false");
    if (typeof b !== "boolean" && !(b instanceof Unknown)) throw mismatch(node.right, b, "true or false");
    return a === decisive ? a : typeof a === "boolean" ? b : unknownAmong([a, b]);
  };
}

export function unary(node: Extract<Expression, { kind: "unary" }>, operand: Evaluate): Evaluate {
  const negates = node.operator === "-";
  return (frame) => {
    const value = operand(frame);
    if (negates && typeof value === "number") return -value;
    if (!negates && typeof value === "boolean") return !value;
    if (value instanceof Unknown) return value;
    throw mismatch(node.operand, value, negates ? "a number" : "true or false");
  };
}
