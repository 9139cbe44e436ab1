import type { Value } from "../../model/model";
import { valueText } from "../numbers";
import type { Span } from "../source";

/**
 * Annotations carry what lqns has no place for, a line each, inside the comments of every format:
 * `keyword word… name=word…`. A word is bare or a JSON string. JSON after the words, or plain text
 * after a "|", runs to the end of the line.
 */

export const ANNOTATION_VERSION = 1;

export interface AnnotationLine extends Span {
  readonly text: string;
}

export interface Annotation extends Span {
  readonly keyword: string;
  readonly words: readonly string[];
  readonly options: ReadonlyMap<string, string>;
  readonly rest?: string;
}

const BARE = /^[^\s"=|{[\p{C}][^\s"=\p{C}]*$/u;

/** JSON that is safe on one line of any format. An XML comment cannot hold two dashes in a row. */
export function inlineJson(value: unknown): string {
  const escaped = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/(?<=-)-|[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g, escaped);
}

function word(value: Value): string {
  const text = valueText(value);
  return BARE.test(text) && !text.includes("--") ? text : inlineJson(text);
}

export function annotation(
  keyword: string,
  words: readonly Value[],
  options: Readonly<Record<string, Value | undefined>> = {},
): string {
  let line = keyword;
  for (const value of words) line += ` ${word(value)}`;
  for (const name in options) if (options[name] !== undefined) line += ` ${name}=${word(options[name])}`;
  return line;
}

/** The offset after the quoted text that starts at `start`, or -1 if its line ends first. */
export function endOfQuoted(text: string, start: number): number {
  for (let at = start + 1; at < text.length && text[at] !== "\n"; at += text[at] === "\\" ? 2 : 1) {
    if (text[at] === '"') return at + 1;
  }
  return -1;
}

/** The parts of a line; nothing if a quote is left open or a sign is out of place. */
export function parseAnnotation({ text, start, end }: AnnotationLine): Annotation | undefined {
  const words: string[] = [];
  const options = new Map<string, string>();
  let at = 0;
  const match = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0] ?? "";
    at += found.length;
    return found;
  };
  const readWord = (): string | undefined => {
    if (text[at] !== '"') return match(/[^\s"=]+/y) || undefined;
    const from = at;
    at = endOfQuoted(text, from);
    try {
      return at < 0 ? undefined : JSON.parse(text.slice(from, at));
    } catch {
      return undefined;
    }
  };
  for (match(/\s*/y); at < text.length && !"|{[".includes(text[at]); match(/\s*/y)) {
    const name = readWord();
    if (name === undefined) return undefined;
    if (match(/\s*=\s*/y)) {
      const value = readWord();
      if (value === undefined) return undefined;
      options.set(name, value);
    } else words.push(name);
  }
  const rest = at < text.length ? text.slice(at).replace(/^\| ?/, "") : undefined;
  return { keyword: words[0] ?? "", words: words.slice(1), options, rest, start, end };
}
