import { useViewport } from "@xyflow/react";
import type { ReactNode } from "react";
import type { Point } from "../../diagram/geometry";

/** Stands at a point of the diagram, but keeps its size at every zoom. */
export function Floating({
  at,
  className,
  children,
}: {
  at: Point;
  className: string;
  children: ReactNode;
}): ReactNode {
  const { x, y, zoom } = useViewport();
  return (
    <div
      className={`floating ${className}`}
      style={{ left: Math.round(at.x * zoom + x), top: Math.round(at.y * zoom + y) }}
    >
      {children}
    </div>
  );
}
