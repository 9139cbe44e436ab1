import type { Cell, ChartView, Row } from "../../engine/run";
import { cellOf } from "../../experiments/table";
import { formatNumber } from "../../formats/numbers";
import type { ChartPoint, Series } from "../charts";

export interface RowPoint extends ChartPoint {
  readonly row: Row;
  /** Which of the sources it is from. */
  readonly source: number;
}

export interface Source {
  readonly name: string;
  readonly rows: readonly Row[];
}

/** More curves than this cannot be told apart. */
const MOST_LEVELS = 12;

function seriesName(column: string, value: Cell): string {
  if (typeof value === "string") return value;
  return column === "series" ? formatNumber(value, 6) : `${column} = ${formatNumber(value, 6)}`;
}

/** The values of the series column that get a curve: all, or some spread evenly from the first to the last. */
function levelsIn(
  sources: readonly Source[],
  column: string | undefined,
): { shown: (Cell | undefined)[]; count: number } {
  if (column === undefined) return { shown: [undefined], count: 1 };
  const seen = new Set<Cell | undefined>();
  for (const { rows } of sources) for (const row of rows) seen.add(cellOf(row, column));
  const levels = [...seen];
  if (levels.every((level) => typeof level === "number")) levels.sort((one, other) => Number(one) - Number(other));
  if (levels.length <= MOST_LEVELS) return { shown: levels, count: levels.length };
  const spread = Array.from(
    { length: MOST_LEVELS / 2 },
    (_, index) => levels[Math.round((index * (levels.length - 1)) / (MOST_LEVELS / 2 - 1))],
  );
  return { shown: spread, count: levels.length };
}

/**
 * A curve for each run, engine, y column and value of the series column. The first source is the selected run.
 * Colour tells columns and values apart if there are several, and otherwise runs and engines.
 */
export function curvesOf(
  sources: readonly Source[],
  view: ChartView,
): { curves: Series<RowPoint>[]; levels: number; shown: number } {
  const { shown, count } = levelsIn(sources, view.series);
  const levelAt = new Map(shown.map((level, index) => [level, index]));
  const perGroup = shown.length * view.y.length;
  const lists = new Map<number, RowPoint[]>();
  sources.forEach(({ rows }, source) => {
    for (const row of rows) {
      const x = cellOf(row, view.x);
      const level = view.series === undefined ? 0 : levelAt.get(cellOf(row, view.series));
      if (typeof x !== "number" || level === undefined) continue;
      const group = 2 * source + (row.origin?.engine === "simulator" ? 1 : 0);
      view.y.forEach((column, index) => {
        const y = cellOf(row, column);
        if (typeof y !== "number") return;
        const key = group * perGroup + index * shown.length + level;
        const list = lists.get(key) ?? [];
        list.push({ x, y, interval: row.intervals?.[column], doubtful: row.doubtful, row, source });
        lists.set(key, list);
      });
    }
  });
  const keys = [...lists.keys()].sort((one, other) => one - other);
  const groups = [...new Set(keys.map((key) => Math.floor(key / perGroup)))];
  const mixesEngines = new Set(groups.map((group) => group % 2)).size > 1;
  const curves = keys.map((key): Series<RowPoint> => {
    const points = (lists.get(key) ?? []).sort((one, other) => one.x - other.x);
    const [group, within] = [Math.floor(key / perGroup), key % perGroup];
    const level = shown[within % shown.length];
    const words = [
      view.y.length > 1 && view.y[Math.floor(within / shown.length)],
      level !== undefined && seriesName(view.series ?? "", level),
      mixesEngines && (group % 2 === 1 ? "simulated" : "solved"),
      sources.length > 1 && sources[group >> 1].name,
    ];
    // A line through several results for one x would show a course that is not there.
    const isCloud =
      view.kind === "scatter" ||
      points.some(({ x, y }, at) => at > 0 && x === points[at - 1].x && y !== points[at - 1].y);
    const line = group >= 2 ? "dotted" : group === 1 && mixesEngines ? "dashed" : within >= 6 ? "dashed" : "line";
    return {
      name: words.filter(Boolean).join(", ") || view.y[0],
      points,
      colour: perGroup > 1 ? within : groups.indexOf(group),
      style: isCloud ? (group === groups[0] ? "points" : "rings") : line,
    };
  });
  return { curves, levels: count, shown: shown.length };
}
