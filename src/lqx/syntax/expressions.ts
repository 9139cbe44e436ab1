import { type Token, unquote } from "../../model/program/tokens";
import { LqxError } from "../errors";
import type { Cursor } from "./cursor";
import type { Arithmetic, Expression, Literal, Variable } from "./tree";

type Operator = Extract<Expression, { kind: "binary" }>["operator"];

/** From the loosest. The papers' listings also spell the first two as words. */
const LEVELS = ["|| or", "&& and", "== !=", "< <= > >=", "<< >>", "+ -", "* / %", "**"];
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index] as const)),
);
const WORDS: Readonly<Record<string, Operator>> = { or: "||", and: "&&" };
const COMPOUND = /^(\*\*|<<|>>|[-+*/%])=$/;
const RESERVED = new Set("break else for foreach function if in return while".split(" "));
const LITERALS = new Map<string, Literal>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["NULL", null],
  ["infinity", Infinity],
]);

/** Listings sometimes declare a variable as in C. The type is skipped. */
export function skipTypeName(cursor: Cursor): boolean {
  const declares = /^(double|int|bool|boolean|string)$/.test(cursor.peek().text) && cursor.peek(1).kind === "name";
  if (declares && !cursor.sees("in", 1)) cursor.next();
  return declares;
}

export function parseVariable(cursor: Cursor): Variable {
  const token = cursor.peek();
  if (token.kind !== "name" || RESERVED.has(token.text) || LITERALS.has(token.text)) throw cursor.unexpected("a name");
  return { kind: "variable", name: token.text, at: cursor.span(cursor.next()) };
}

/** Assignments with commas between them. */
export function parseExpression(cursor: Cursor): Expression {
  const first = cursor.peek();
  const items = [parseAssignment(cursor)];
  while (cursor.take(",")) items.push(parseAssignment(cursor));
  return items.length === 1 ? items[0] : { kind: "sequence", items, at: cursor.span(first) };
}

function assignment(cursor: Cursor, first: Token, target: Expression, value: Expression, by?: string): Expression {
  if (target.kind !== "variable" && target.kind !== "index" && target.kind !== "member") {
    throw new LqxError("lqx-syntax", 'Only a variable or an item can be assigned. To compare, write "==".', target.at);
  }
  if (target.kind === "variable" && target.name[0] === "@") {
    throw new LqxError("lqx-constant", `${target.name} is a constant, and cannot be assigned.`, target.at);
  }
  const at = cursor.span(first);
  const changed: Expression = by
    ? { kind: "binary", operator: by as Arithmetic, left: target, right: value, at }
    : value;
  return { kind: "assign", target, value: changed, at };
}

function parseAssignment(cursor: Cursor): Expression {
  const first = cursor.peek();
  const target = parseChoice(cursor);
  const operator = COMPOUND.exec(cursor.peek().text)?.[1];
  if (!operator && !cursor.sees("=")) return target;
  cursor.next();
  return assignment(cursor, first, target, parseAssignment(cursor), operator);
}

/** An expression without assignments or commas. */
export function parseChoice(cursor: Cursor): Expression {
  const first = cursor.peek();
  const test = parseBinary(cursor, 0);
  if (!cursor.take("?")) return test;
  const yes = parseChoice(cursor);
  cursor.expect(":");
  const no = parseChoice(cursor);
  return { kind: "choice", test, yes, no, at: cursor.span(first) };
}

function parseBinary(cursor: Cursor, least: number): Expression {
  const first = cursor.peek();
  for (let left = parseUnary(cursor); ; ) {
    const { text } = cursor.peek();
    const level = PRECEDENCE.get(text);
    if (level === undefined || level < least) return left;
    cursor.next();
    const right = parseBinary(cursor, text === "**" ? level : level + 1);
    left = { kind: "binary", operator: WORDS[text] ?? text, left, right, at: cursor.span(first) };
  }
}

function one(cursor: Cursor): Expression {
  return { kind: "literal", value: 1, at: cursor.span(cursor.last) };
}

/** As in lqns, a sign binds tighter than `**`. */
function parseUnary(cursor: Cursor): Expression {
  const first = cursor.peek();
  const operator = first.text;
  if (cursor.take("+")) return parseUnary(cursor);
  if (cursor.take("++") || cursor.take("--")) {
    return assignment(cursor, first, parsePostfix(cursor), one(cursor), operator[0]);
  }
  if (operator !== "-" && operator !== "!") return parsePostfix(cursor);
  cursor.next();
  return { kind: "unary", operator, operand: parseUnary(cursor), at: cursor.span(first) };
}

function parsePostfix(cursor: Cursor): Expression {
  const first = cursor.peek();
  for (let value = parsePrimary(cursor); ; ) {
    if (cursor.take("[")) {
      const key = parseChoice(cursor);
      cursor.expect("]");
      value = { kind: "index", array: value, key, at: cursor.span(first) };
    } else if (cursor.take(".")) {
      if (cursor.peek().kind !== "name") throw cursor.unexpected("the name of an attribute");
      value = { kind: "member", object: value, name: cursor.next().text, at: cursor.span(first) };
    } else if (cursor.take("++") || cursor.take("--")) {
      const rises = cursor.last.text === "++";
      const left = assignment(cursor, first, value, one(cursor), rises ? "+" : "-");
      return { kind: "binary", operator: rises ? "-" : "+", left, right: one(cursor), at: left.at };
    } else return value;
  }
}

/** Reads items up to and with `close`. */
export function parseList(cursor: Cursor, close: string, item: () => void): void {
  while (!cursor.take(close)) {
    item();
    if (!cursor.sees(close) && !cursor.take(",")) throw cursor.unexpected(`"," or "${close}"`);
  }
}

/** `select(x in array; test)` and `select(x = start; test; step)`, after the bracket. */
function parseSelect(cursor: Cursor, first: Token): Expression {
  const item = parseVariable(cursor);
  const array = cursor.take("in") ? parseExpression(cursor) : undefined;
  const start: Expression =
    !array && cursor.take("=") ? parseChoice(cursor) : { kind: "literal", value: 0, at: item.at };
  cursor.expect(";");
  const test = parseChoice(cursor);
  if (array) {
    cursor.expect(")");
    return { kind: "filter", item, array, test, at: cursor.span(first) };
  }
  cursor.expect(";");
  const step = cursor.sees(")") ? assignment(cursor, first, item, one(cursor), "+") : parseExpression(cursor);
  cursor.expect(")");
  return { kind: "generate", item, start, test, step, at: cursor.span(first) };
}

function parseCall(cursor: Cursor, first: Token): Expression {
  const args: Expression[] = [];
  const labels: string[] = [];
  parseList(cursor, ")", () => {
    const start = cursor.peek();
    args.push(parseAssignment(cursor));
    labels.push(cursor.textFrom(start));
  });
  return { kind: "call", name: first.text, args, labels, at: cursor.span(first) };
}

function parsePrimary(cursor: Cursor): Expression {
  const first = cursor.peek();
  const { kind, text } = first;
  const literal = (value: Literal): Expression => ({ kind: "literal", value, at: cursor.span(cursor.next()) });
  if (kind === "number") return literal(Number(text));
  if (kind === "string") return literal(unquote(text));
  if (LITERALS.has(text)) return literal(LITERALS.get(text) ?? null);
  if (cursor.take("(")) {
    const inner = parseExpression(cursor);
    cursor.expect(")");
    return inner;
  }
  if (cursor.take("[") || cursor.take("{")) {
    const items: Expression[] = [];
    parseList(cursor, text === "[" ? "]" : "}", () => {
      items.push(parseAssignment(cursor));
      if (text === "[") return;
      cursor.expect("=>");
      items.push(parseAssignment(cursor));
    });
    return { kind: text === "[" ? "array" : "map", items, at: cursor.span(first) };
  }
  if (kind !== "name" || RESERVED.has(text)) throw cursor.unexpected("a value");
  const variable = parseVariable(cursor);
  if (text[0] === "$" || !cursor.take("(")) return variable;
  return text === "select" ? parseSelect(cursor, first) : parseCall(cursor, first);
}
