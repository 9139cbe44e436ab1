import type { Solutions } from "../bindings/solutions";
import type { Cell, Row, TableSink } from "../host";
import type { Call } from "../syntax/tree";
import { parseNumber } from "./format";
import { Unknown, type Value } from "./values";

/** One value of the line being printed. */
interface Piece {
  readonly label: string;
  readonly value: Cell;
  readonly interval?: number;
  /** The number of solutions begun by then. */
  readonly after: number;
}

const MAX_COLUMNS = 100;
const SEPARATOR = /\s*[,;|\t]\s*|\s{2,}/;

function fields(line: string): string[] {
  const text = line.replace(/^[\s#|]+|[\s,;|]+$/g, "");
  return text.split(SEPARATOR.test(text) ? SEPARATOR : " ").map((field) => field.replace(/^"(.*)"$/, "$1"));
}

/** The numbers of a text that holds nothing else, as `str(x, ",", y)` makes. */
function numbersIn(text: string): number[] | undefined {
  const numbers = fields(text).map(parseNumber);
  return numbers.every((number) => number !== null) ? numbers : undefined;
}

/** The labels, with a count after those that came before. */
export function distinct(labels: readonly string[]): string[] {
  const seen = new Map<string, number>();
  return labels.map((label) => {
    const count = (seen.get(label) ?? 0) + 1;
    seen.set(label, count);
    return count === 1 ? label : `${label} (${count})`;
  });
}

/**
 * Makes a table of what a program prints. It looks at the values rather than their text, so it keeps every digit.
 * A column is named by the header line, or else by the label printed before it, or else by its expression.
 * The lines of one solution form one row, until a column would be filled twice.
 */
export class RowGatherer {
  private line: Piece[] = [];
  private lineText = "";
  private header: string[] = [];
  private row = new Map<string, Piece>();
  private about: Pick<Row, "origin" | "doubtful"> = {};
  private rowAfter = 0;
  /** Columns printed before the first solution announce the one that follows them. */
  private readonly leading = new Set<string>();
  private readonly labelsOf = new Map<Call, (string | undefined)[]>();
  private readonly expressionOf = new Map<string, string>();

  constructor(
    private readonly sink: TableSink,
    private readonly solutions: Solutions,
  ) {}

  /** Undefined for arguments that are written out in the program. */
  private labels(call: Call): (string | undefined)[] {
    const labels =
      this.labelsOf.get(call) ??
      call.args.map((arg, index) => {
        if (arg.kind === "literal" && typeof arg.value === "string") return undefined;
        const before = call.args[index - 1];
        const caption = before?.kind === "literal" ? /([a-z$][^,;:=]*?)\s*[:=]\s*$/i.exec(String(before.value)) : null;
        const expression = call.labels[index];
        if (!caption || (this.expressionOf.get(caption[1]) ?? expression) !== expression) return expression;
        this.expressionOf.set(caption[1], expression);
        return caption[1];
      });
    this.labelsOf.set(call, labels);
    return labels;
  }

  /** Takes the arguments of a print from `first` on, and the text that it wrote. */
  printed(call: Call, args: readonly Value[], first: number, text: string): void {
    const after = this.solutions.count;
    const labels = this.labels(call);
    if (this.line.some((piece) => piece.after < after && labels.includes(piece.label))) this.endLine();
    for (let index = first; index < args.length && this.line.length < MAX_COLUMNS; index++) {
      const label = labels[index];
      const arg = args[index] instanceof Unknown ? Number.NaN : args[index];
      if (label === undefined || (typeof arg !== "number" && typeof arg !== "string")) continue;
      for (const value of (typeof arg === "string" && numbersIn(arg)) || [arg]) {
        this.line.push({ label, value, interval: this.solutions.intervalOf(value), after });
      }
    }
    if (this.lineText.length < 4096) this.lineText += text;
    if (text.endsWith("\n")) this.endLine();
  }

  private endLine(): void {
    const { line, lineText, header, solutions } = this;
    this.line = [];
    this.lineText = "";
    if (!line.some((piece) => typeof piece.value === "number")) {
      const names = /[a-z]/i.test(lineText) ? fields(lineText.trim().split("\n").at(-1) ?? "") : [];
      if (names.length > 1) this.header = distinct(names);
      return;
    }
    const fits = header.length === line.length && fields(lineText).length === line.length;
    const names = fits ? header : distinct(line.map((piece) => piece.label));
    if (names.some((name) => this.row.has(name))) this.endRow();
    names.forEach((name, index) => {
      this.row.set(name, line[index]);
      if (solutions.count === 0) this.leading.add(name);
    });
    this.rowAfter = line[line.length - 1].after;
    this.about = solutions.about(this.rowAfter);
  }

  private endRow(): void {
    const { row } = this;
    this.row = new Map();
    if (row.size === 0 || !this.solutions.owns(this.rowAfter)) return;
    const pieces = [...row];
    const cells = Object.fromEntries(pieces.map(([name, { value }]) => [name, value]));
    const spans = pieces.flatMap(([name, { interval }]) => (interval === undefined ? [] : [[name, interval] as const]));
    this.sink.row({
      table: "",
      cells,
      ...(spans.length > 0 && { intervals: Object.fromEntries(spans) }),
      ...this.about,
    });
  }

  beforeSolution(): void {
    if ([...this.row.keys()].some((name) => !this.leading.has(name))) this.endRow();
  }

  finish(): void {
    this.endLine();
    this.endRow();
  }
}
