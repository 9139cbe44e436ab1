import { memo, type ReactNode, useMemo, useState } from "react";
import { ComposedChart, useXAxisScale, useYAxisScale, XAxis, YAxis } from "recharts";
import { formatNumber } from "../controls";
import { ANCHOR, AXIS, Frame, type FrameProps, Key, MARGIN, type Size, type Tip, xTitle, yTitle } from "./Frame";
import { Probe, type Target } from "./Probe";

export interface HeatCell {
  readonly x: number;
  readonly y: number | string;
  readonly z: number;
}

interface HeatMapProps<Cell extends HeatCell> {
  cells: readonly Cell[];
  xLabel: string;
  yLabel: string;
  zLabel: string;
  /** Colours go by the logarithm. */
  logZ?: boolean;
  onPick?(cell: Cell): void;
}

/** A cell at its column and row. */
interface Placed<Cell> extends Target {
  readonly cell: Cell;
  readonly shade: number;
}

interface Grid<Cell> {
  readonly columns: readonly (number | string)[];
  readonly rows: readonly (number | string)[];
  readonly placed: readonly Placed<Cell>[];
  readonly least: number;
  readonly most: number;
}

const SHADES = 48;
/** From dark to light at an even pace, so that it reads in grey and with any colour vision. */
const RAMP = [
  [38, 30, 96],
  [58, 88, 170],
  [36, 152, 158],
  [126, 204, 108],
  [250, 232, 96],
];

function colourOf(shade: number): string {
  const at = (shade / (SHADES - 1)) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(at), RAMP.length - 2);
  return `rgb(${RAMP[stop].map((from, channel) => Math.round(from + (RAMP[stop + 1][channel] - from) * (at - stop))).join(",")})`;
}

function gridOf<Cell extends HeatCell>(given: readonly Cell[], log: boolean): Grid<Cell> {
  const cells = given.filter(({ x, z }) => Number.isFinite(x + z) && !(log && z <= 0));
  const levels = (axis: "x" | "y"): Map<number | string, number> => {
    const values = [...new Set(cells.map((cell) => cell[axis]))];
    if (values.every((value) => typeof value === "number")) values.sort((one, other) => Number(one) - Number(other));
    return new Map(values.map((value, index) => [value, index]));
  };
  const [columns, rows] = [levels("x"), levels("y")];
  const least = cells.reduce((all, { z }) => Math.min(all, z), Infinity);
  const most = cells.reduce((all, { z }) => Math.max(all, z), -Infinity);
  const share = (z: number): number =>
    (log ? Math.log(z / least) / Math.log(most / least) : (z - least) / (most - least)) || 0;
  const placed = cells.map((cell) => {
    return {
      cell,
      x: columns.get(cell.x) ?? 0,
      y: rows.get(cell.y) ?? 0,
      shade: Math.round(share(cell.z) * (SHADES - 1)),
    };
  });
  return { columns: [...columns.keys()], rows: [...rows.keys()], placed, least, most };
}

/** A path for each shade, since there may be many thousands of cells. */
function Cells({ placed }: { placed: readonly Placed<unknown>[] }): ReactNode {
  const [toX, toY] = [useXAxisScale(), useYAxisScale()];
  const [left = 0, right = 0, bottom = 0, top = 0] = [toX?.(-0.5), toX?.(0.5), toY?.(-0.5), toY?.(0.5)];
  const [width, height] = [right - left, top - bottom];
  const box = `h${width.toFixed(2)}v${height.toFixed(2)}h${(-width).toFixed(2)}z`;
  const paths = new Map<string, string>();
  const colours = Array.from({ length: SHADES }, (_, shade) => colourOf(shade));
  for (const { x, y, shade } of placed) {
    const corner = `M${Math.round((left + x * width) * 100) / 100} ${Math.round((bottom + y * height) * 100) / 100}`;
    paths.set(colours[shade], (paths.get(colours[shade]) ?? "") + corner + box);
  }
  return (
    <g className="chart-cells" shapeRendering="crispEdges" strokeWidth={0.5}>
      {[...paths].map(([colour, path]) => (
        <path key={colour} d={path} fill={colour} stroke={colour} />
      ))}
    </g>
  );
}

const text = (value: number | string | undefined): string =>
  typeof value === "number" ? formatNumber(value) : (value ?? "");

function Plot<Cell extends HeatCell>(
  props: Omit<HeatMapProps<Cell>, "cells"> & Size & { grid: Grid<Cell>; onTip(tip: Tip | undefined): void },
): ReactNode {
  const { grid, xLabel, yLabel, zLabel, width, height, onPick } = props;
  const axis = (levels: readonly (number | string)[], room: number): object => ({
    ...AXIS,
    type: "number",
    interval: 0,
    domain: [-0.5, Math.max(levels.length, 1) - 0.5],
    ticks: [...levels.keys()].filter((index) => index % Math.ceil(levels.length / Math.max(2, room)) === 0),
    tickFormatter: (index: number) => text(levels[index]).replace(/^.* = /, ""),
  });
  return (
    <ComposedChart data={ANCHOR} width={width} height={height} margin={MARGIN} accessibilityLayer={false}>
      <XAxis {...axis(grid.columns, width / 70)} dataKey="x" {...xTitle(xLabel, props)} />
      <YAxis {...axis(grid.rows, height / 34)} {...yTitle(yLabel, props)} axisLine={false} />
      <Cells placed={grid.placed} />
      <Probe
        groups={[grid.placed]}
        reach={Infinity}
        describe={({ cell }) => [
          `${xLabel}: ${text(cell.x)}`,
          `${yLabel}: ${text(cell.y)}`,
          `${zLabel}: ${text(cell.z)}`,
        ]}
        onTip={props.onTip}
        onPick={onPick && (({ cell }) => onPick(cell))}
      />
    </ComposedChart>
  );
}

const StillPlot = memo(Plot) as typeof Plot;

/** A result by two factors. Each value of a factor gets a column or a row of the same size. */
export function HeatMap<Cell extends HeatCell>({
  label,
  ref,
  cells,
  ...rest
}: HeatMapProps<Cell> & FrameProps): ReactNode {
  const [tip, setTip] = useState<Tip>();
  const grid = useMemo(() => gridOf(cells, rest.logZ === true), [cells, rest.logZ]);
  const legend = grid.placed.length > 0 && (
    <>
      <Key name={`${rest.zLabel}: ${text(grid.least)}`} />
      <Key name={text(grid.most)} width={3 * SHADES}>
        {[...Array(SHADES).keys()].map((shade) => (
          <rect key={shade} x={3 * shade} y={1} width={3.5} height={10} fill={colourOf(shade)} />
        ))}
      </Key>
    </>
  );
  return (
    <Frame label={label} ref={ref} tip={tip} legend={legend}>
      {(size) => <StillPlot {...rest} {...size} grid={grid} onTip={setTip} />}
    </Frame>
  );
}
