import type { Diagnostic, Place } from "../model/diagnostic";
import { type ElementRef, elementKey } from "../model/element";
import { LIMITS } from "./limits";

/** Offsets in a text, up to but not including `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Where a text states an element, or one of its fields. */
export interface Mention {
  readonly element: ElementRef;
  readonly field?: string;
  readonly place: Place;
}

/** The element and field that a diagnostic is about. */
export type Subject = Pick<Diagnostic, "element" | "field">;

/** Ends the reading of a text whose fault has been reported. */
export class Unreadable extends Error {}

/** The key of a field's own place among the `places` of a reading. */
export function fieldKey(element: ElementRef, field: string): string {
  return `${elementKey(element)}::${field}`;
}

/** A text while it is read: turns offsets into places, and gathers what the reader has to say. */
export class Source {
  /** Whether the file has a SPEX experiment. */
  hasSpex = false;
  /** Where the text of the LQX program stands. */
  program: Span | undefined;
  private readonly found: Diagnostic[] = [];
  private readonly omitted: Record<Diagnostic["severity"], number> = { error: 0, warning: 0, note: 0 };
  private readonly said = new Set<string>();
  private readonly marks: { element: ElementRef; span: Span; field: string | undefined }[] = [];
  private lineStarts: number[] | undefined;
  private tasks = 0;

  constructor(readonly text: string) {}

  get diagnostics(): Diagnostic[] {
    const { error, warning, note } = this.omitted;
    if (error + warning + note === 0) return this.found;
    const message = `${error + warning + note} more problems are not listed. Mend those above and open the file again.`;
    return [...this.found, { severity: error > 0 ? "error" : "warning", code: "more-problems", message }];
  }

  report(severity: Diagnostic["severity"], code: string, message: string, span: Span, subject: Subject = {}): void {
    if (this.found.length >= LIMITS.diagnostics) this.omitted[severity]++;
    else this.found.push({ severity, code, message, ...subject, place: this.place(span) });
  }

  /** Warns only of the first of many alike, such as an attribute that a tool puts on every task. */
  warnOnce(topic: string, code: string, message: () => string, span: Span, subject?: Subject): void {
    if (this.said.has(topic)) return;
    this.said.add(topic);
    this.report("warning", code, message(), span, subject);
  }

  refuse(code: string, message: string, span: Span): never {
    this.found.push({ severity: "error", code, message, place: this.place(span) });
    throw new Unreadable();
  }

  countTask(span: Span): void {
    if (++this.tasks <= LIMITS.tasks) return;
    this.refuse("too-many-tasks", `The model has more than ${LIMITS.tasks} tasks, the most that Strata opens.`, span);
  }

  checkDepth(depth: number, span: Span): void {
    if (depth <= LIMITS.depth) return;
    this.refuse("too-deep", `The file is nested more than ${LIMITS.depth} levels deep, which no model is.`, span);
  }

  mark(element: ElementRef, span: Span, field?: string): void {
    this.marks.push({ element, span, field });
  }

  mentions(): Mention[] {
    return this.marks.map(({ element, span, field }) => ({
      element,
      ...(field && { field }),
      place: this.place(span),
    }));
  }

  /** Of a name that is used twice, the place is the later one, where the fault is. */
  places(): Map<string, Place> {
    const places = new Map<string, Place>();
    for (const { element, span, field } of this.marks) {
      places.set(field ? fieldKey(element, field) : elementKey(element), this.place(span));
    }
    if (this.program) places.set("lqx", this.place(this.program));
    return places;
  }

  place({ start, end }: Span): Place {
    this.lineStarts ??= lineStartsOf(this.text);
    const starts = this.lineStarts;
    const line = lineOf(starts, start);
    const endLine = end < starts[line] ? line : lineOf(starts, end);
    return { line, column: start - starts[line - 1] + 1, endLine, endColumn: end - starts[endLine - 1] + 1 };
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

/** The number of lines that start at or before `offset`. */
function lineOf(starts: readonly number[], offset: number): number {
  let low = 1;
  let high = starts.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
