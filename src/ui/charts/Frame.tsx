import { type ReactNode, type Ref, useLayoutEffect, useRef, useState } from "react";
import { formatNumber } from "../controls";
import "./charts.css";

/** What every chart shares: its size, legend, tip and the look of its axes. */

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Tip {
  readonly x: number;
  readonly y: number;
  readonly lines: readonly string[];
}

export interface FrameProps {
  /** The chart's accessible name. */
  label: string;
  /** The element to give to `ExportMenu`. */
  ref?: Ref<HTMLElement>;
}

const CHARACTER_WIDTH = 6.2;
const TICK = { fill: "var(--muted)", fontSize: 11 };
const TITLE = { fill: "var(--muted)", fontSize: 11.5, textAnchor: "middle" } as const;

/** Recharts makes no x scale for a chart without data, as one is whose marks are all drawn here. */
export const ANCHOR = [{ x: 1 }];
export const MARGIN = { top: 10, right: 20, bottom: 4, left: 4 };
export const GRID = { stroke: "var(--border)", syncWithTicks: true };
export const AXIS = {
  stroke: "var(--border-strong)",
  tickLine: false,
  tick: TICK,
  allowDataOverflow: true,
  tickFormatter: (value: number): string => formatNumber(value, 6),
};

/** The text, cut to about this many pixels. */
export function clipped(text: string, pixels: number): string {
  const most = Math.max(4, Math.floor(pixels / CHARACTER_WIDTH));
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function xTitle(value: string, { width }: Size): object {
  return { label: { ...TITLE, value: clipped(value, width), position: "insideBottom", offset: 2 }, height: 42 };
}

/** The text on one line of about this many pixels, or else on two. What is still too long is cut. */
function titleLines(text: string, pixels: number): string[] {
  const most = Math.max(4, Math.floor(pixels / CHARACTER_WIDTH));
  if (text.length <= most) return [text];
  const spaces = [...text.matchAll(/ /g)].map(({ index }) => index);
  // The end says what is measured, and in which unit.
  const cut = spaces.find((at) => text.length - at - 1 <= most) ?? spaces.at(-1);
  return (cut === undefined ? [text] : [text.slice(0, cut), text.slice(cut + 1)]).map((line) => clipped(line, pixels));
}

export function yTitle(value: string, { height }: Size): object {
  const lines = titleLines(value, height - 20);
  const middle = Math.max((height - 36) / 2, (Math.max(...lines.map(({ length }) => length)) * CHARACTER_WIDTH) / 2);
  const title = (
    <g>
      {lines.map((line, at) => (
        <text key={line} {...TITLE} transform={`translate(${16 + 13 * at} ${middle}) rotate(-90)`}>
          {line}
        </text>
      ))}
    </g>
  );
  return { label: () => title, width: 53 + 13 * lines.length };
}

export function seriesColour(index: number): string {
  return `var(--series-${(index % 6) + 1})`;
}

/** An item of a legend. Its child draws the sample, in a box `width` by 12. */
export function Key({ name, width = 20, children }: { name: string; width?: number; children?: ReactNode }): ReactNode {
  return (
    <li>
      {children && (
        <svg width={width} height={12} aria-hidden>
          {children}
        </svg>
      )}
      <span className="ellipsis">{name}</span>
    </li>
  );
}

/** Fills its parent, which must have a height. */
export function Frame(
  props: FrameProps & { legend?: ReactNode; tip?: Tip; minHeight?: number; children(size: Size): ReactNode },
): ReactNode {
  const { label, ref, legend, tip, minHeight, children } = props;
  const plot = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) });
    });
    if (plot.current) observer.observe(plot.current);
    return () => observer.disconnect();
  }, []);
  const shift = (at: number, room: number): string => (at > room / 2 ? "calc(-100% - 10px)" : "10px");
  return (
    <figure className="chart" aria-label={label} ref={ref} style={{ minHeight }}>
      {legend && <ul className="chart-legend">{legend}</ul>}
      <div className="chart-plot" ref={plot}>
        {size && size.width > 0 && size.height > 0 && children(size)}
        {tip && size && (
          <div
            className="chart-tip"
            style={{ left: tip.x, top: tip.y, translate: `${shift(tip.x, size.width)} ${shift(tip.y, size.height)}` }}
          >
            {tip.lines.join("\n")}
          </div>
        )}
      </div>
    </figure>
  );
}
