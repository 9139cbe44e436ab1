import { toCsv } from "../formats/csv";
import type { Cell, ChartView, Row } from "../lqx/host";

/** Rows as a table with named columns. Besides what was printed or plotted, it has each parameter that varied. */

export const ENGINE_COLUMN = "engine";

export function cellOf(row: Row, column: string): Cell | undefined {
  if (Object.hasOwn(row.cells, column)) return row.cells[column];
  if (column === ENGINE_COLUMN) return row.origin?.engine;
  return row.origin && Object.hasOwn(row.origin.bindings, column) ? row.origin.bindings[column] : undefined;
}

export interface ColumnFacts {
  readonly name: string;
  readonly isNumeric: boolean;
  /** It is a parameter of the model, or has had the value of one in every row. */
  readonly isParameter: boolean;
  /** How often its value differs from that of the row before. */
  readonly changes: number;
  /** The number of different values, counted up to a few hundred. */
  readonly levels: number;
  readonly hasIntervals: boolean;
}

interface Tally {
  shown: boolean;
  numeric: boolean;
  hasIntervals: boolean;
  changes: number;
  last: Cell;
  readonly values: Set<Cell>;
  /** The parameters that it has equalled so far. */
  twins: string[];
}

const MAX_LEVELS = 256;
const MAX_COLUMNS = 500;

/** Learns about columns row by row, so that a long run costs the same for each batch. */
export class Columns {
  private readonly tallies = new Map<string, Tally>();

  private note(name: string, value: Cell, row: Row, shown: boolean): void {
    const bindings = row.origin?.bindings ?? {};
    let tally = this.tallies.get(name);
    if (!tally) {
      if (this.tallies.size >= MAX_COLUMNS) return;
      const twins = shown ? Object.keys(bindings) : [name];
      tally = { shown, numeric: false, hasIntervals: false, changes: 0, last: value, values: new Set(), twins };
      this.tallies.set(name, tally);
    }
    tally.shown ||= shown;
    tally.numeric ||= typeof value === "number";
    tally.hasIntervals ||= row.intervals?.[name] !== undefined;
    if (!Object.is(value, tally.last)) tally.changes++;
    tally.last = value;
    if (tally.values.size < MAX_LEVELS) tally.values.add(value);
    if (tally.twins.some((twin) => bindings[twin] !== value))
      tally.twins = tally.twins.filter((twin) => bindings[twin] === value);
  }

  add(row: Row): void {
    for (const name in row.cells) this.note(name, row.cells[name], row, true);
    if (!row.origin) return;
    const { bindings, engine } = row.origin;
    for (const name in bindings) if (!Object.hasOwn(row.cells, name)) this.note(name, bindings[name], row, false);
    if (!Object.hasOwn(row.cells, ENGINE_COLUMN)) this.note(ENGINE_COLUMN, engine, row, false);
  }

  facts(): ColumnFacts[] {
    const all = [...this.tallies];
    const repeated = new Set(all.flatMap(([, { shown, twins }]) => (shown ? twins : [])));
    return all
      .filter(([name, { shown, changes }]) => shown || (changes > 0 && !repeated.has(name)))
      .map(([name, { numeric, twins, changes, values, hasIntervals }]) => {
        return {
          name,
          isNumeric: numeric,
          isParameter: twins.length > 0 && numeric,
          changes,
          levels: values.size,
          hasIntervals,
        };
      });
  }
}

/** With more curves than this, the outer loop makes the better axis. */
const MAX_CURVES = 12;

/** A chart for a table that came without one: results against the parameter that was swept, a curve for each other. */
export function guessView(columns: readonly ColumnFacts[]): ChartView | undefined {
  const numeric = columns.filter((column) => column.isNumeric);
  const varied = numeric.filter((column) => column.changes > 0);
  const swept = varied.filter((column) => column.isParameter).sort((a, b) => b.changes - a.changes);
  const text = columns.find((column) => !column.isNumeric && column.name !== ENGINE_COLUMN && column.levels > 1);
  let x: ColumnFacts | undefined = swept[0] ?? (numeric.length > 1 ? (varied[0] ?? numeric[0]) : undefined);
  // Parameters that move in step are one factor; an outer loop changes far less often than the inner.
  let series = (swept.length > 0 ? swept : varied).find((column) => x && column.changes <= x.changes / 2) ?? text;
  if (x && series?.isNumeric && series.levels > MAX_CURVES && series.levels > x.levels) [x, series] = [series, x];
  const lastResult = numeric.findLast((column) => !column.isParameter && column !== x && column !== series);
  const inputs = numeric.findLastIndex(
    (column) => column.isParameter && numeric.indexOf(column) < numeric.indexOf(lastResult ?? column),
  );
  const y =
    numeric.slice(inputs + 1).find((column) => !column.isParameter && column !== x && column !== series) ??
    numeric.at(-1);
  if (!y) return undefined;
  if (!x) return text && { kind: "bar", x: text.name, y: [y.name] };
  return { kind: "line", x: x.name, y: [y.name], series: series?.name };
}

/** With every digit, and a column for each half-width. */
export function tableAsCsv(rows: readonly Row[]): string {
  const columns = new Columns();
  for (const row of rows) columns.add(row);
  const facts = columns.facts();
  const head = facts.flatMap(({ name, hasIntervals }) => (hasIntervals ? [name, `${name} ±`] : [name]));
  const line = (row: Row): (Cell | undefined)[] =>
    facts.flatMap(({ name, hasIntervals }) => [cellOf(row, name), ...(hasIntervals ? [row.intervals?.[name]] : [])]);
  return toCsv([head, ...rows.map(line)]);
}

/** The plotted tables of a run with a blank line between them, or else the printed one. */
export function tablesAsCsv(rows: readonly Row[]): string {
  const plotted = new Set(rows.map((row) => row.table).filter(Boolean));
  const titles = plotted.size > 0 ? [...plotted] : [""];
  return titles.map((title) => tableAsCsv(rows.filter((row) => row.table === title))).join("\n");
}
