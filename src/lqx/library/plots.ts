import type { Cell, ChartKind, ChartView } from "../host";
import { mismatch } from "../runtime/operators";
import { distinct } from "../runtime/rows";
import type { Runtime } from "../runtime/runtime";
import { LqxArray, toText, type Value } from "../runtime/values";
import type { Call } from "../syntax/tree";
import { type Builtin, demand, optionsOf } from "./builtin";

const OPTIONS = {
  title: "string",
  series: "any",
  kind: "string",
  labels: "any",
  interval: "number",
  log_x: "boolean",
  log_y: "boolean",
} as const;

const KINDS: readonly ChartKind[] = ["line", "scatter", "bar"];
const SERIES = "series";
/** The names of arguments that are written out as values. */
const AXES = ["x", "y", "z"];

function plot(args: Value[], runtime: Runtime, call: Call): null {
  const isHeat = call.name === "splot";
  if (!runtime.shows(args)) return null;
  const last = args.at(-1);
  const hasMore = last instanceof LqxArray || typeof last === "string";
  const values = hasMore ? args.slice(0, -1) : args;
  const options = optionsOf(last, OPTIONS);
  const kind = isHeat
    ? "heat"
    : KINDS.find((known) => known === (options.kind ?? (typeof args[0] === "string" ? "bar" : "line")));
  demand(kind !== undefined, `The kind of a plot is one of ${KINDS.join(", ")}.`);
  demand(values.length > (isHeat ? 2 : 1), `${call.name}() needs ${isHeat ? "x, y and z" : "x and y"}.`);
  values.forEach((value, index) => {
    const isName = typeof value === "string" && index === 0 && kind === "bar";
    if (typeof value !== "number" && !isName) throw mismatch(call.args[index], value, "a number");
  });
  const { tables } = runtime.host;
  if (!tables || !kind) return null;

  const given = options.labels instanceof LqxArray ? options.labels.values().map(toText) : [];
  const names = distinct(
    values.map(
      (_, index) =>
        given[index] ??
        (call.args[index].kind === "literal" ? AXES[Math.min(index, isHeat ? 2 : 1)] : call.labels[index]),
    ),
  );
  const series = typeof last === "string" ? last : options.series;
  const table =
    options.title || `${names.slice(isHeat ? 2 : 1).join(", ")} by ${names.slice(0, isHeat ? 2 : 1).join(" and ")}`;
  if (!runtime.plotted.has(table)) {
    const view: ChartView = {
      kind,
      x: names[0],
      y: names.slice(isHeat ? 2 : 1),
      logX: options.log_x,
      logY: options.log_y,
    };
    tables.view(table, { ...view, series: isHeat ? names[1] : series === undefined ? undefined : SERIES });
    runtime.plotted.add(table);
  }
  const cells = values.map((value, index): [string, Cell] => [names[index], value as Cell]);
  const intervals = cells.flatMap(([name, value], index) => {
    const interval = (index === 1 ? options.interval : undefined) ?? runtime.solutions.intervalOf(value);
    return interval === undefined ? [] : [[name, interval] as const];
  });
  if (series !== undefined) cells.push([SERIES, typeof series === "number" ? series : toText(series)]);
  tables.row({
    table,
    cells: Object.fromEntries(cells),
    ...(intervals.length > 0 && { intervals: Object.fromEntries(intervals) }),
    ...runtime.solutions.about(runtime.solutions.count),
  });
  return null;
}

export const PLOTS: readonly Builtin[] = [
  {
    signature: "plot(x, y, ...more)",
    help:
      "Adds a point to a chart, for each y. The last argument may name a series, or be a map with any of " +
      `${Object.keys(OPTIONS).join(", ")}. With a string for x, it draws bars.`,
    effect: "shows",
    run: plot,
  },
  {
    signature: "splot(x, y, z, ...more)",
    help: "Adds a cell of colour z to a heat map. It takes the options of plot.",
    effect: "shows",
    run: plot,
  },
];
