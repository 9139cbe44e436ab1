import type { ReactNode } from "react";
import { Bar, BarChart as Bars, CartesianGrid, LabelList, ReferenceLine, XAxis, YAxis } from "recharts";
import { formatNumber } from "../controls";
import { AXIS, clipped, Frame, type FrameProps, GRID, MARGIN, seriesColour, xTitle, yTitle } from "./Frame";
import { scaleFor } from "./scales";

export interface NamedValue {
  readonly name: string;
  readonly value: number;
}

const MOST_BARS = 40;
const BAR_PITCH = 20;

/** Bars across, the largest in size first. A negative value has a colour of its own. */
export function RankedBars({
  bars,
  valueLabel,
  ...frame
}: FrameProps & { bars: readonly NamedValue[]; valueLabel: string }): ReactNode {
  const finite = bars.filter(({ value }) => Number.isFinite(value));
  const ranked = finite.toSorted((one, other) => Math.abs(other.value) - Math.abs(one.value)).slice(0, MOST_BARS);
  const sizeOfLargest = Math.abs(ranked[0]?.value ?? 1);
  // What is this small beside the largest is the solver's rounding.
  const shown = (value: number): number => (Math.abs(value) < 1e-6 * sizeOfLargest ? 0 : value);
  const data = ranked.map(({ name, value }) => ({ name, value: shown(value), fill: seriesColour(value < 0 ? 1 : 0) }));
  const title =
    finite.length > ranked.length ? `${valueLabel} (the largest ${ranked.length} of ${finite.length})` : valueLabel;
  return (
    <Frame {...frame} minHeight={ranked.length * BAR_PITCH + 56}>
      {(size) => {
        const names = Math.min(size.width * 0.42, 12 + 6.4 * Math.max(...ranked.map(({ name }) => name.length), 4));
        // The margin keeps the number at the end of a bar clear of the names.
        const ends = data.map(({ value }) => value + Math.sign(value) * sizeOfLargest * 0.12);
        const scale = scaleFor([0, ...ends], { count: Math.max(2, (size.width - names) / 70) });
        return (
          <Bars {...size} data={data} layout="vertical" margin={MARGIN} accessibilityLayer={false}>
            <CartesianGrid {...GRID} horizontal={false} />
            <XAxis
              {...AXIS}
              {...scale}
              {...xTitle(title, { ...size, width: size.width - names })}
              type="number"
              interval={0}
            />
            <YAxis
              type="category"
              dataKey="name"
              width={names}
              interval={0}
              axisLine={false}
              tickLine={false}
              tick={({ x, y, payload }) => (
                <text x={x} y={y} dy="0.35em" textAnchor="end" fill="var(--text)" fontSize={11.5}>
                  <title>{payload.value}</title>
                  {clipped(payload.value, names - 8)}
                </text>
              )}
            />
            <ReferenceLine x={0} stroke="var(--border-strong)" />
            <Bar dataKey="value" minPointSize={1} maxBarSize={18} radius={2} isAnimationActive={false}>
              <LabelList
                dataKey="value"
                position="right"
                fill="var(--muted)"
                fontSize={11}
                formatter={(value) => formatNumber(Number(value), 3)}
              />
            </Bar>
          </Bars>
        );
      }}
    </Frame>
  );
}

/** Counts in bins of equal width, each named by its middle. With `yLabel`, the heights need not be whole. */
export function Histogram({
  bins,
  xLabel,
  yLabel,
  ...frame
}: FrameProps & { bins: readonly { middle: number; count: number }[]; xLabel: string; yLabel?: string }): ReactNode {
  return (
    <Frame {...frame}>
      {(size) => (
        <Bars {...size} data={[...bins]} margin={MARGIN} barCategoryGap={1} accessibilityLayer={false}>
          <CartesianGrid {...GRID} vertical={false} />
          <XAxis {...AXIS} {...xTitle(xLabel, size)} dataKey="middle" />
          <YAxis
            {...AXIS}
            {...yTitle(yLabel ?? "points", size)}
            {...(yLabel
              ? scaleFor(
                  bins.map(({ count }) => count),
                  { count: Math.max(2, size.height / 50), fromZero: true },
                )
              : { width: 44 })}
            allowDecimals={yLabel !== undefined}
            axisLine={false}
          />
          <Bar dataKey="count" fill={seriesColour(yLabel ? 0 : 5)} maxBarSize={56} isAnimationActive={false} />
        </Bars>
      )}
    </Frame>
  );
}
