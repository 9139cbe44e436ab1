import type { ReactNode } from "react";
import type { ElementRef } from "../../model/element";

export type IconKind = ElementRef["kind"] | "users";

const ARROW = "M2 8h11M10 5l3 3-3 3";
const LIST = "M3 4h10M3 8h10M3 12h6";

/** The shapes of the diagram's notation, in small. */
const PATHS: Record<IconKind, string> = {
  model: "M5 2.5h9l-1 3H4zM4 10.5h9l-1 3H3zM8.5 5.5v5",
  task: "M4.5 3.5h10l-3 9h-10zM3.5 7h9.5",
  users: "M8 7.5a2.5 2.5 0 1 0 0-5 2.5 2.5 0 0 0 0 5zM3 13.5c.5-5 9.5-5 10 0",
  entry: "M5.5 5.5h8l-2 5h-8z",
  phase: "M5.5 5.5h8l-2 5h-8z",
  processor: "M1.5 8a6.5 4.5 0 1 0 13 0 6.5 4.5 0 1 0-13 0",
  group: "M2.5 6V3.5h3M10.5 3.5h3V6M13.5 10v2.5h-3M5.5 12.5h-3V10",
  activity: "M3.5 5.5h9v5h-9z",
  precedence: "M8 2v5M8 7l-4 6M8 7l4 6",
  decision: "M5 3.5h9l-3 9H2zM6.5 6.5h4M8.5 6.5l-1 3.5",
  call: ARROW,
  forward: ARROW,
  parameter: LIST,
  pragma: LIST,
  note: LIST,
};

export function ElementIcon({ kind }: { kind: IconKind }): ReactNode {
  return (
    <svg className="lucide muted" viewBox="0 0 16 16" aria-hidden="true">
      <path
        d={PATHS[kind]}
        fill="none"
        stroke="currentColor"
        strokeWidth={1.2}
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}
