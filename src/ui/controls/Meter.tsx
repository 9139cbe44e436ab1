import type { ReactNode } from "react";
import { SATURATED } from "../../insight/bottleneck";

/** A bar for a share of 1, to stand beside its number. `mark` draws a limit. */
export function Meter({ share, mark }: { share: number; mark?: number }): ReactNode {
  const percent = (part: number): string => `${100 * Math.min(1, Math.max(0, part || 0))}%`;
  return (
    <span className="meter" data-high={share >= SATURATED || undefined} aria-hidden>
      <span className="meter-fill" style={{ width: percent(share) }} />
      {mark !== undefined && <span className="meter-mark" style={{ left: percent(mark) }} />}
    </span>
  );
}
