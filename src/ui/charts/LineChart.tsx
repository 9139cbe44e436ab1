import { memo, type ReactNode, useMemo, useState } from "react";
import {
  Area,
  CartesianGrid,
  ComposedChart,
  Line,
  ReferenceLine,
  useXAxisScale,
  useYAxisScale,
  XAxis,
  YAxis,
} from "recharts";
import { formatNumber } from "../controls";
import {
  ANCHOR,
  AXIS,
  Frame,
  type FrameProps,
  GRID,
  Key,
  MARGIN,
  type Size,
  seriesColour,
  type Tip,
  xTitle,
  yTitle,
} from "./Frame";
import { Probe, type Target } from "./Probe";
import { scaleFor, thinned } from "./scales";

export interface ChartPoint extends Target {
  /** Half the height of its band. */
  readonly interval?: number;
  /** Drawn with a cross, for a figure that is not to be trusted. */
  readonly doubtful?: boolean;
}

export interface Series<Point extends ChartPoint = ChartPoint> {
  readonly name: string;
  /** In ascending x, unless the style is `points` or `rings`. */
  readonly points: readonly Point[];
  /** The number of its colour; its position by default. */
  readonly colour?: number;
  readonly style?: "line" | "dashed" | "dotted" | "steps" | "points" | "rings";
}

interface Axes {
  xLabel: string;
  yLabel: string;
  logX?: boolean;
  logY?: boolean;
  /** The y axis includes 0. */
  fromZero?: boolean;
  /** Labelled lines across the chart, at an x or at a y. */
  marks?: readonly { readonly x?: number; readonly y?: number; readonly label: string }[];
}

export interface LineChartProps<Point extends ChartPoint> extends Axes, FrameProps {
  series: readonly Series<Point>[];
  onPick?(point: Point): void;
  picked?: Target;
}

/** Drawing stays quick whatever the number of points. */
const DRAWN_POINTS = 700;
const FEW_POINTS = 40;
const DASHES = { dashed: "6 4", dotted: "2 3" } as Readonly<Record<string, string | undefined>>;

const isScatter = ({ style }: Series): boolean => style === "points" || style === "rings";
const dot = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const cross = (x: number, y: number): string => `M${x - 4} ${y - 4}l8 8m0 -8l-8 8`;

/** One path for all the dots of a series costs far less than an element for each. */
function Dots({ series, colour }: { series: Series; colour: string }): ReactNode {
  const [toX, toY] = [useXAxisScale(), useYAxisScale()];
  const path = (points: readonly ChartPoint[], shape: (x: number, y: number, point: ChartPoint) => string): string =>
    points.map((point) => shape(toX?.(point.x) ?? 0, toY?.(point.y) ?? 0, point)).join("");
  const { points, style } = series;
  const dotted = isScatter(series) || points.length <= FEW_POINTS ? points : [];
  const whisker = (x: number, _: number, { y, interval = 0 }: ChartPoint): string =>
    interval > 0 ? `M${x} ${toY?.(y + interval)}V${toY?.(y - interval) ?? toY?.(y)}` : "";
  return (
    <g stroke={colour} fill="none" strokeWidth={1.5}>
      <path
        d={path(dotted, (x, y) => dot(x, y, isScatter(series) ? 3 : 1.4))}
        fill={style === "rings" ? "none" : colour}
      />
      {(isScatter(series) || points.length === 1) && <path d={path(points, whisker)} />}
      <path
        stroke="var(--danger)"
        d={path(
          points.filter((point) => point.doubtful),
          cross,
        )}
      />
    </g>
  );
}

interface PlotProps<Point extends ChartPoint> extends Omit<LineChartProps<Point>, keyof FrameProps>, Size {
  onTip(tip: Tip | undefined): void;
}

function Plot<Point extends ChartPoint>(props: PlotProps<Point>): ReactNode {
  const { series, xLabel, yLabel, logX, logY, fromZero, marks = [], width, height } = props;
  const drawn = series.map((one) => ({
    ...one,
    points: thinned(one.points, Math.max(60, DRAWN_POINTS / series.length)),
  }));
  const all = drawn.flatMap((one) => one.points);
  const band = ({ y, interval = 0 }: ChartPoint): [number, number] => [
    logY ? Math.max(y - interval, y / 10) : y - interval,
    y + interval,
  ];
  const x = scaleFor([...all.map((point) => point.x), ...marks.flatMap((mark) => mark.x ?? [])], {
    count: Math.max(2, width / 90),
    log: logX,
  });
  const y = scaleFor([...all.flatMap(band), ...marks.flatMap((mark) => mark.y ?? [])], {
    count: Math.max(2, height / 50),
    log: logY,
    fromZero,
  });
  const describe = (point: Point, group: number): string[] => [
    ...(series.length > 1 ? [series[group].name] : []),
    `${xLabel}: ${formatNumber(point.x, 6)}`,
    `${yLabel}: ${formatNumber(point.y)}${point.interval === undefined ? "" : ` ± ${formatNumber(point.interval, 2)}`}`,
    ...(point.doubtful ? ["This solution did not converge."] : []),
  ];
  return (
    <ComposedChart data={ANCHOR} width={width} height={height} margin={MARGIN} accessibilityLayer={false}>
      <CartesianGrid {...GRID} vertical={false} />
      <XAxis
        {...AXIS}
        {...x}
        {...xTitle(xLabel, props)}
        type="number"
        dataKey="x"
        interval={0}
        scale={logX ? "log" : "linear"}
      />
      <YAxis
        {...AXIS}
        {...y}
        {...yTitle(yLabel, props)}
        type="number"
        interval={0}
        axisLine={false}
        scale={logY ? "log" : "linear"}
      />
      {drawn.flatMap((one, index) => {
        const colour = seriesColour(one.colour ?? index);
        const key = String(index);
        const dots = <Dots key={`dots ${key}`} series={one} colour={colour} />;
        if (isScatter(one)) return dots;
        const data = one.points.map((point) => ({ x: point.x, y: point.y, band: band(point) }));
        const still = {
          data,
          type: one.style === "steps" ? "stepAfter" : "linear",
          isAnimationActive: false,
          activeDot: false,
        } as const;
        return [
          one.points.some((point) => point.interval) && (
            <Area key={`band ${key}`} {...still} dataKey="band" stroke="none" fill={colour} fillOpacity={0.18} />
          ),
          <Line
            key={key}
            {...still}
            dataKey="y"
            dot={false}
            stroke={colour}
            strokeWidth={1.75}
            strokeDasharray={DASHES[one.style ?? ""]}
          />,
          dots,
        ];
      })}
      {marks.map(({ label, ...at }) => (
        <ReferenceLine
          key={label}
          {...at}
          stroke="var(--muted)"
          strokeDasharray="3 3"
          label={{
            value: label,
            position: at.x === undefined ? "insideBottomLeft" : "insideBottomRight",
            fill: "var(--muted)",
            fontSize: 11,
          }}
        />
      ))}
      <Probe
        groups={series.map((one) => one.points)}
        reach={40}
        describe={describe}
        onTip={props.onTip}
        onPick={props.onPick}
        picked={props.picked}
      />
    </ComposedChart>
  );
}

/** A tip that moves must not draw the curves again. */
const StillPlot = memo(Plot) as typeof Plot;

/** Curves with interval bands. Points that are not finite, or not above 0 on a log axis, are left out. */
export function LineChart<Point extends ChartPoint>({
  label,
  ref,
  series: given,
  ...rest
}: LineChartProps<Point>): ReactNode {
  const { logX, logY } = rest;
  const [tip, setTip] = useState<Tip>();
  const series = useMemo(() => {
    const fits = ({ x, y }: Point): boolean => Number.isFinite(x + y) && !(logX && x <= 0) && !(logY && y <= 0);
    return given.map((one) => (one.points.every(fits) ? one : { ...one, points: one.points.filter(fits) }));
  }, [given, logX, logY]);
  const legend = series.map((one, index) => {
    const colour = seriesColour(one.colour ?? index);
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: two series may share a name.
      <Key key={index} name={one.name}>
        <path
          d={isScatter(one) ? dot(10, 6, 3) : "M0 6H20"}
          fill={one.style === "points" ? colour : "none"}
          stroke={colour}
          strokeWidth={1.75}
          strokeDasharray={DASHES[one.style ?? ""]}
        />
      </Key>
    );
  });
  return (
    <Frame label={label} ref={ref} tip={tip} legend={series.length > 1 && legend}>
      {(size) => <StillPlot {...rest} {...size} series={series} onTip={setTip} />}
    </Frame>
  );
}
