import { type MouseEvent, type ReactNode, useState } from "react";
import { usePlotArea, useXAxisScale, useYAxisScale, ZIndexLayer } from "recharts";
import type { Tip } from "./Frame";

export interface Target {
  readonly x: number;
  readonly y: number;
}

interface ProbeProps<Point extends Target> {
  groups: readonly (readonly Point[])[];
  /** In pixels. */
  reach: number;
  describe(point: Point, group: number): string[];
  onTip(tip: Tip | undefined): void;
  onPick?(point: Point): void;
  /** A point that is ringed. */
  picked?: Target;
}

/** Finds the point nearest to the pointer among all points, also those that were too close together to draw. */
export function Probe<Point extends Target>({
  groups,
  reach,
  describe,
  onTip,
  onPick,
  picked,
}: ProbeProps<Point>): ReactNode {
  const [area, toX, toY] = [usePlotArea(), useXAxisScale(), useYAxisScale()];
  const [hovered, setHovered] = useState<Point>();
  if (!area || !toX || !toY) return null;
  const place = ({ x, y }: Target): Target => ({ x: toX(x) ?? Number.NaN, y: toY(y) ?? Number.NaN });
  const nearest = (event: MouseEvent<SVGRectElement>): { point: Point; group: number } | undefined => {
    const corner = event.currentTarget.ownerSVGElement?.getBoundingClientRect() ?? { left: 0, top: 0 };
    let found: { point: Point; group: number } | undefined;
    let least = reach;
    groups.forEach((points, group) => {
      for (const point of points) {
        const { x, y } = place(point);
        const distance = Math.hypot(x + corner.left - event.clientX, y + corner.top - event.clientY);
        if (distance < least) [found, least] = [{ point, group }, distance];
      }
    });
    return found;
  };
  const hover = (found?: { point: Point; group: number }): void => {
    if (found?.point === hovered) return;
    setHovered(found?.point);
    onTip(found && { ...place(found.point), lines: describe(found.point, found.group) });
  };
  const ring = (point: Target | undefined, className: string): ReactNode => {
    const { x, y } = point ? place(point) : { x: Number.NaN, y: 0 };
    return Number.isFinite(x + y) && <circle className={className} cx={x} cy={y} r={5} />;
  };
  return (
    <ZIndexLayer zIndex={1500}>
      <g className="chart-probe">
        {ring(picked, "chart-picked")}
        {ring(hovered, "chart-hovered")}
        {/* biome-ignore lint/a11y/noStaticElementInteractions: the table of the same points serves the keyboard. */}
        <rect
          x={area.x - 8}
          y={area.y - 8}
          width={area.width + 16}
          height={area.height + 16}
          fill="transparent"
          cursor={hovered && onPick ? "pointer" : undefined}
          onPointerMove={(event) => hover(nearest(event))}
          onPointerLeave={() => hover()}
          onClick={(event) => {
            const found = nearest(event);
            if (found) onPick?.(found.point);
          }}
        />
      </g>
    </ZIndexLayer>
  );
}
