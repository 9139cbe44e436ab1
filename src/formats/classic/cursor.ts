import { didYouMean } from "../../model/check/suggest";
import type { ElementRef } from "../../model/element";
import type { Observation, Pragma, Value } from "../../model/model";
import { isAnnotationKeyword, parseAnnotations } from "../annotations/read";
import type { Annotation, AnnotationLine } from "../annotations/syntax";
import { addComment, defined } from "../draft";
import { LIMITS } from "../limits";
import { type Source, type Span, Unreadable } from "../source";
import { readConstant, readValue } from "../values";
import { nextToken, type Token } from "./lexer";
import { OBSERVATION_KEYS, RULER } from "./vocabulary";

export interface Commented {
  comment?: string;
}

/** An observation with the digit of its key, as in %s1. */
export interface PhaseObservation {
  readonly observation: Observation;
  readonly phase?: number;
}

/** Abandons a declaration whose fault has been reported. */
class Skip extends Error {}

const SKIP = new Skip();
const MOST_SUGGESTIONS = 20;

/** Without the line that gives their version, only lines with Strata's own keywords are annotations. */
function annotationLines(text: string): AnnotationLine[] {
  if (!text.includes("#@")) return [];
  const lines = [...text.matchAll(/(?<=^|\n)([ \t]*)#@ +(\S[^\n]*)/g)].map(
    ({ 0: line, 1: indent, 2: content, index }) => ({
      text: content.trimEnd(),
      start: index + indent.length,
      end: index + line.length,
    }),
  );
  const isVersioned = lines.some((line) => /^strata \d+$/.test(line.text));
  return lines.filter((line) => isVersioned || isAnnotationKeyword(line.text.split(" ", 1)[0]));
}

/** Steps through the tokens of a classic text, setting comments and pragmas aside. */
export class Cursor {
  token: Token;
  readonly pragmas: Pragma[] = [];
  readonly annotations: readonly Annotation[];
  /** Keys of elements that are there although their numbers are zero. */
  readonly kept = new Set<string>();
  /** Holds the comments that belong to no declaration. */
  readonly file: Commented = {};
  /** Where the last token that was taken ends. */
  end = 0;
  private readonly aliases = new Map<string, string>();
  private readonly annotationStarts: ReadonlySet<number>;
  private comments: Token[] = [];
  private faults = 0;
  private suggestions = 0;

  constructor(readonly source: Source) {
    const lines = annotationLines(source.text);
    this.annotationStarts = new Set(lines.map(({ start }) => start));
    this.annotations = parseAnnotations(source, lines);
    for (const { keyword, words } of this.annotations) {
      if (keyword === "keep") for (const key of words) this.kept.add(key);
      if (keyword === "alias" && words.length === 2) this.aliases.set(words[0], words[1]);
    }
    this.token = this.scan(0);
  }

  get hasSyntaxFaults(): boolean {
    return this.faults > 0;
  }

  private scan(from: number): Token {
    let token = nextToken(this.source.text, from);
    for (; token.kind === "comment"; token = nextToken(this.source.text, token.end)) {
      if (/^#pragma\s/i.test(token.text) && token.leads) this.addPragmas(token);
      else if (!this.annotationStarts.has(token.start)) this.comments.push(token);
    }
    return token;
  }

  private addPragmas(token: Token): void {
    for (const part of token.text.slice("#pragma".length).split("#")[0].split(",")) {
      const [, name, value = ""] = /^\s*([^\s=]+)(?:\s*=\s*(\S*))?/.exec(part) ?? [];
      if (!name) continue;
      this.pragmas.push({ name, value });
      this.source.mark({ kind: "pragma", name }, token);
    }
  }

  next(): Token {
    const { token } = this;
    this.end = token.end;
    this.token = this.scan(token.end);
    return token;
  }

  /** The token after this one, which may be a comment. */
  peek(): Token {
    return nextToken(this.source.text, this.token.end);
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.next();
    return true;
  }

  since({ start }: Span): Span {
    return { start, end: this.end };
  }

  /** Reports that `what` should stand here. */
  complain(what: string, hint = ""): void {
    const { token } = this;
    const isCut = token.kind === "eof";
    const found = isCut
      ? "the file ends"
      : token.text === '"'
        ? "a quote opens that is never closed"
        : `found "${token.text.slice(0, 40)}"`;
    const span = isCut ? { start: Math.max(0, this.end - 1), end: this.end } : token;
    this.source.report("error", "syntax", `Expected ${what}, but ${found}.${hint && ` ${hint}`}`, span);
    if (++this.faults >= LIMITS.diagnostics || isCut) throw new Unreadable();
  }

  fail(what: string, hint?: string): never {
    this.complain(what, hint);
    throw SKIP;
  }

  /** Reads one declaration, and gives it the comments before and beside it. After a fault, goes on at the next line. */
  declaration(read: (first: Token) => Commented | undefined): void {
    const first = this.token;
    try {
      this.giveComments(read(first) ?? this.file);
    } catch (error) {
      if (error !== SKIP) throw error;
      if (this.token === first) this.next();
      while (!this.token.leads && this.token.kind !== "eof") this.next();
    }
  }

  /** The comments up to the end of the line of the last token taken, or with `all` up to the next token. */
  takeComments(all = false): Token[] {
    if (this.comments.length === 0) return [];
    const later = all ? -1 : this.comments.findIndex(({ start, leads }) => leads && start >= this.end);
    return this.comments.splice(0, later < 0 ? this.comments.length : later);
  }

  giveComments(owner: Commented, all = false): void {
    const lines = this.takeComments(all).map(({ text }) => text.replace(/^# ?/, "").trimEnd());
    addComment(
      owner,
      lines
        .filter((line) => !RULER.test(line))
        .join("\n")
        .trim() || undefined,
    );
  }

  endOfList(of: string): void {
    if (this.token.kind !== "end") this.fail(`-1 after ${of}`);
    this.next();
  }

  get atName(): boolean {
    const { kind, text } = this.token;
    return kind === "word" || kind === "text" || (kind === "number" && /^\d+$/.test(text));
  }

  /** A bare word or, beyond what lqns reads, any name in quotes. */
  name(what: string): string {
    if (!this.atName) this.fail(`the name of ${what}`, 'A name has letters, digits and "_", or stands in quotes.');
    const { kind, text } = this.next();
    if (kind !== "text") return this.aliases.get(text) ?? text;
    try {
      return JSON.parse(text);
    } catch {
      return text.slice(1, -1);
    }
  }

  /** Looks a name up, and reports one that is not declared. */
  declared<Element>(
    what: string,
    elements: ReadonlyMap<string, Element>,
    name: string,
    span: Span,
    wayOut: string,
  ): Element | undefined {
    const element = elements.get(name);
    // After a syntax fault, the declaration may be in the line that was skipped.
    if (element !== undefined || this.hasSyntaxFaults) return element;
    const suggestion = ++this.suggestions <= MOST_SUGGESTIONS ? didYouMean(name, elements.keys()) : "";
    this.source.report("error", "undefined-name", `There is no ${what} "${name}".${suggestion || ` ${wayOut}`}`, span);
    return undefined;
  }

  letter<Meaning>(table: ReadonlyMap<string, Meaning>, what: string): Meaning {
    const meaning = table.get(this.token.text);
    if (meaning === undefined) {
      this.fail(what, `Write one of ${[...table].map(([letter, word]) => `${letter} (${word})`).join(", ")}.`);
    }
    this.next();
    return meaning;
  }

  get atValue(): boolean {
    const { kind, text } = this.token;
    return kind === "number" || kind === "variable" || kind === "expression" || text === "inf";
  }

  valueToken(what: string): Token {
    if (!this.atValue) this.fail(what, "Write a number, a $parameter or an {expression}.");
    return this.next();
  }

  valueOf(token: Token, label: string, element: ElementRef, field: string): Value {
    const text = token.kind === "expression" ? token.text.slice(1, -1) : token.text;
    return readValue(this.source, text, token, label, element, field);
  }

  value(label: string, element: ElementRef, field: string): Value {
    const token = this.valueToken(`the ${label}`);
    this.source.mark(element, token, field);
    return this.valueOf(token, label, element, field);
  }

  constant(label: string, element: ElementRef): number {
    const token = this.valueToken(`the ${label}`);
    return readConstant(this.source, token.text, token, label, element) ?? 0;
  }

  /** Any number of `%key $variable` or `%key level $variable $interval`. */
  observations(): PhaseObservation[] {
    const found: PhaseObservation[] = [];
    const variable = (): string =>
      this.token.kind === "variable" ? this.next().text : this.fail("the $variable that takes the result");
    while (this.token.kind === "key") {
      const [, key, digit] = /^%([a-z]+)(\d?)$/.exec(this.token.text) ?? [];
      const result = OBSERVATION_KEYS.get(key);
      if (!result || Number(digit) > 3)
        this.fail("an observation", `SPEX has %${[...OBSERVATION_KEYS.keys()].join(", %")}.`);
      this.next();
      const level = /^\d+$/.test(this.token.text) ? Number(this.next().text) : undefined;
      const observed = variable();
      const confidence = level === undefined ? undefined : { level, variable: variable() };
      found.push({
        observation: defined({ result, variable: observed, confidence }),
        phase: Number(digit) || undefined,
      });
    }
    return found;
  }
}

/** The observation as an element with phases holds it: `phase1-utilization`. */
export function withPhase({ observation, phase }: PhaseObservation): Observation {
  return phase === undefined ? observation : { ...observation, result: `phase${phase}-${observation.result}` };
}
