/** The words of an LQX or SPEX text. Light enough for the page, which colours and renames without the interpreter. */

type TokenKind = "number" | "string" | "name" | "symbol" | "comment" | "include" | "unclosed" | "stray" | "end";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  /** Offset in the text. */
  readonly start: number;
  /** From 1. */
  readonly line: number;
  readonly column: number;
}

export type Dialect = "lqx" | "spex";

export const KEYWORDS: readonly string[] =
  "break continue do else for foreach function if in return select while".split(" ");

const SYMBOL = /\.\.\.|\*\*=?|<<=?|>>=?|=>|&&|\|\||\+\+|--|[-+*/%=!<>]=?|[(){}[\];,.?:]/.source;
const STRING = /"(?:[^"\\\n]|\\[\s\S])*/.source;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/.source;
const NAME = "[$@][\\w\\u00aa-\\uffff]+|[A-Za-z_]\\w*";
const KINDS: readonly TokenKind[] = ["comment", "string", "unclosed", "include", "number", "name", "symbol", "stray"];

/** One group for each of `KINDS`. */
function pattern(comment: string): RegExp {
  const unclosed = `${STRING}|/\\*[\\s\\S]*`;
  const include = "#?include\\b[^\\n]*";
  return new RegExp(
    `(${comment})|(${STRING}")|(${unclosed})|(${include})|(${NUMBER})|(${NAME})|(${SYMBOL})|(\\S)`,
    "g",
  );
}

const PATTERNS: Readonly<Record<Dialect, RegExp>> = {
  lqx: pattern("//[^\\n]*|/\\*[\\s\\S]*?\\*/"),
  spex: pattern("#[^\\n]*"),
};

/** Every token with the comments, then one of kind `end`. It never fails: faults are `unclosed` and `stray` tokens. */
export function tokenize(source: string, dialect: Dialect = "lqx"): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  let lineStart = 0;
  let newline = source.indexOf("\n");
  const add = (kind: TokenKind, text: string, start: number): void => {
    for (; newline >= 0 && newline < start; newline = source.indexOf("\n", lineStart)) {
      line++;
      lineStart = newline + 1;
    }
    tokens.push({ kind, text, start, line, column: start - lineStart + 1 });
  };
  for (const match of source.matchAll(PATTERNS[dialect])) {
    add(KINDS[match.indexOf(match[0], 1) - 1], match[0], match.index);
  }
  add("end", "", source.length);
  return tokens;
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f" };

/** The text that a string token stands for. */
export function unquote(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(?:([0-7]{1,3})|([\s\S]))/g, (_, octal: string | undefined, letter: string) =>
      octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (ESCAPES[letter] ?? letter),
    );
}

/** The LQX literal for a text. */
export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

/** A call whose bracket is open at some token. */
export interface OpenCall {
  /** Empty for brackets that only group, or that make an array. */
  readonly name: string;
  /** Index of the token after its opening bracket. */
  readonly first: number;
  /** Which argument, from 0. */
  readonly argument: number;
}

/** For each token of a list without comments, the innermost bracket around it. */
export function enclosingCalls(tokens: readonly Token[]): (OpenCall | undefined)[] {
  const open: OpenCall[] = [];
  return tokens.map(({ kind, text }, index) => {
    const around = open.at(-1);
    if (kind !== "symbol") return around;
    if ("([{".includes(text)) {
      const named = text === "(" && tokens[index - 1]?.kind === "name";
      open.push({ name: named ? tokens[index - 1].text : "", first: index + 1, argument: 0 });
    } else if (")]}".includes(text)) open.pop();
    else if (text === "," && around) open[open.length - 1] = { ...around, argument: around.argument + 1 };
    return around;
  });
}

export type NamedKind = "processor" | "group" | "task" | "entry" | "activity" | "decision";

/** The kind of element that a string names when it stands in this place of a call. */
export function kindNamedBy(call: OpenCall | undefined): NamedKind | undefined {
  if (!call) return undefined;
  const { name, argument } = call;
  if (argument === 0) return (["processor", "group", "task", "entry", "decision"] as const).find((is) => is === name);
  if (argument === 1 && name === "activity") return "activity";
  return argument === 1 && (name === "call" || name === "forward") ? "entry" : undefined;
}
