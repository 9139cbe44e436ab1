import type { Span } from "../source";

type TokenKind = "word" | "number" | "variable" | "expression" | "text" | "key" | "sign" | "end" | "comment" | "eof";

export interface Token extends Span {
  /** `end` is the -1 that ends a list, and `key` names a SPEX observation, such as %u. */
  readonly kind: TokenKind;
  readonly text: string;
  /** Nothing but space stands before it on its line. */
  readonly leads: boolean;
}

const SPACE = /\s*/y;
const NAME_PART = String.raw`[\p{L}\p{N}\p{M}_]`;

/** Tried in order. A number takes in its commas, so that a decimal comma is read or named. */
const makePatterns = (): readonly (readonly [TokenKind, RegExp])[] => [
  ["word", new RegExp(String.raw`[\p{L}_]${NAME_PART}*`, "uy")],
  ["end", new RegExp(String.raw`[-\u2212]1(?!${NAME_PART}|\.|,\d)`, "uy")],
  [
    "number",
    new RegExp(
      String.raw`[-\u2212]?(?:\d+(?:\.\d*)?|\.\d+)(?:[,.]\d+){0,9}(?:[eE][-+]?\d+)?(?!${NAME_PART})|@infinity`,
      "uy",
    ),
  ],
  ["word", new RegExp(`${NAME_PART}+`, "uy")],
  // The first SPEX named its solver in a line that is no expression.
  ["comment", /#[^\n]*|\$solver[ \t]*=[^\n]*/y],
  ["variable", new RegExp(String.raw`\$${NAME_PART}+`, "uy")],
  ["expression", /\{[^{}#]*\}/y],
  ["key", /%[a-z]+\d?/y],
  ["sign", /->|[^"]/uy],
];
/** Made on first use, since classes of Unicode take milliseconds to build. */
let patterns: ReturnType<typeof makePatterns> | undefined;

function endOfText(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at += text[at] === "\\" ? 2 : 1) if (text[at] === '"') return at + 1;
  return -1;
}

/** The token at or after `from`. A quote that is never closed is a sign, which no rule accepts. */
export function nextToken(text: string, from: number): Token {
  SPACE.lastIndex = from;
  SPACE.test(text);
  const start = SPACE.lastIndex;
  const leads = from === 0 || (start > from && text.slice(from, start).includes("\n"));
  const token = (kind: TokenKind, end: number): Token => ({ kind, text: text.slice(start, end), start, end, leads });
  if (start >= text.length) return token("eof", start);
  patterns ??= makePatterns();
  for (const [kind, pattern] of patterns) {
    pattern.lastIndex = start;
    if (pattern.test(text)) return token(kind, pattern.lastIndex);
  }
  const end = endOfText(text, start);
  return end < 0 ? token("sign", start + 1) : token("text", end);
}
