import type { ElementRef } from "../../model/element";
import type { Foreign, HistogramRequest, Observation } from "../../model/model";
import type { AnnotationWriter, Holder } from "../annotations/write";
import { wordsOf } from "../draft";
import { type Spelling, spellValue } from "./spelling";
import { OBSERVATION_KEYS, RULER } from "./vocabulary";

interface Element {
  readonly comment?: string;
  readonly observations?: readonly Observation[];
  readonly foreign?: Foreign;
}

const KEYS = wordsOf(OBSERVATION_KEYS);
const VARIABLE = /^\$[\p{L}\p{N}_]+$/u;
const LONGEST_TRAILING_COMMENT = 60;
/** Names longer than this do not push the columns of other lines along. */
const WIDEST_COLUMN = 24;

function fitsComment(comment: string): boolean {
  const fits = (line: string): boolean =>
    line === line.trimEnd() && !RULER.test(line) && !/[\p{C}\u2028\u2029]/u.test(line.replaceAll("\t", ""));
  return comment !== "" && comment === comment.trim() && comment.split("\n").every(fits);
}

function spellObservation(
  { result, variable, confidence }: Observation,
  phase: number | undefined,
): string | undefined {
  const [, digit = phase ?? "", name] = /^(?:phase([123])-)?(.*)$/s.exec(result) ?? [];
  const key = KEYS.get(name);
  if (!key || !VARIABLE.test(variable)) return undefined;
  if (!confidence) return `%${key}${digit} ${variable}`;
  const fits = Number.isInteger(confidence.level) && confidence.level > 0 && VARIABLE.test(confidence.variable);
  return fits ? `%${key}${digit} ${confidence.level} ${variable} ${confidence.variable}` : undefined;
}

export function spellHistogram({ min, max, bins }: HistogramRequest): string {
  return `${spellValue(min)} : ${spellValue(max)}${bins === undefined ? "" : ` ${spellValue(bins)}`}`;
}

/** Writes the lines of a classic text, with the first words of a section's lines set in columns. */
export class ClassicPrinter {
  private readonly lines: string[] = [];
  private rows: { readonly cells: readonly string[]; readonly comment?: string }[] = [];

  constructor(
    readonly annotations: AnnotationWriter,
    readonly names: Spelling,
  ) {}

  get text(): string {
    return `${this.lines.join("\n")}\n`;
  }

  /** A line outside any section. */
  line(text: string): void {
    this.flush();
    this.lines.push(text);
  }

  /** Sets what follows apart from what stands before. */
  gap(): void {
    this.flush();
    if (this.lines.length > 0 && this.lines.at(-1) !== "") this.lines.push("");
  }

  /** A line of a section. Every cell but the last is padded to the widest of its column. */
  row(cells: readonly string[], comment?: string): void {
    this.rows.push({ cells, comment });
  }

  comment(comment: string | undefined, indent = ""): void {
    for (const line of comment?.split("\n") ?? []) this.lines.push(`${indent}# ${line}`.trimEnd());
  }

  /** The comment to print with an element's line. What the text cannot hold of the element goes to the annotations. */
  about(element: Element, holder: Holder, hasLine = true): string | undefined {
    const { comment, foreign } = element;
    this.annotations.set(holder, "foreign", foreign);
    if (comment !== undefined && hasLine && fitsComment(comment)) return comment;
    this.annotations.set(holder, "comment", comment);
    return undefined;
  }

  /** The observations of an element as they end its line, each after a space. */
  observed({ observations = [] }: Element, holder: ElementRef | "settings", phase?: number): string {
    const spelled = observations.map((observation) => spellObservation(observation, phase));
    if (!spelled.includes(undefined)) return spelled.map((text) => ` ${text}`).join("");
    this.annotations.set(holder, "observations", observations);
    return "";
  }

  private flush(): void {
    const widths: number[] = [];
    for (const { cells } of this.rows) {
      for (let column = 0; column < cells.length - 1; column++) {
        const { length } = cells[column];
        widths[column] = Math.max(widths[column] ?? 0, length > WIDEST_COLUMN ? 0 : length);
      }
    }
    for (const { cells, comment } of this.rows) {
      const text = `  ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" ")}`.trimEnd();
      const trails = comment !== undefined && comment.length <= LONGEST_TRAILING_COMMENT && !comment.includes("\n");
      if (!trails) this.comment(comment, "  ");
      this.lines.push(trails ? `${text}  # ${comment}` : text);
    }
    this.rows = [];
  }
}
