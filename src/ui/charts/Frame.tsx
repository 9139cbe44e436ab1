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
  const most = Math.max(4, Math.floor(pixels / 6.2));
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function xTitle(value: string, { width }: Size): object {
  return { label: { ...TITLE, value: clipped(value, width), position: "insideBottom", offset: 2 }, height: 42 };
}

export function yTitle(value: string, { height }: Size): object {
  return {
    label: { ...TITLE, value: clipped(value, height - 30), angle: -90, position: "insideLeft", offset: 8 },
    width: 66,
  };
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
