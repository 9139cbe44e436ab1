import type { ReactNode } from "react";
import type { ElementRef } from "../../model/element";
import type { Figure } from "../../model/results";
import { formatChange, formatNumber, formatPercent, Meter, rateUnit } from "../controls";
import { Explainable } from "../explain/Explainable";
import { CheckMark } from "../simulation/CheckMark";
import { indexOf, useEditor } from "../store";
import type { Measure } from "./figures";
import "./results.css";

export function unitText(unit: Measure["unit"], timeUnit: string | undefined): string | undefined {
  return unit === "time" ? timeUnit : unit === "rate" ? rateUnit(timeUnit) : undefined;
}

interface FigureTextProps {
  figure: Figure;
  unit?: Measure["unit"];
  /** Written after the number. */
  suffix?: string;
  /** The same figure in the baseline. */
  before?: Figure;
}

/** A result with its interval, and its change from the baseline. */
export function FigureText({ figure: { value, interval }, unit, suffix, before }: FigureTextProps): ReactNode {
  const isShare = unit === "share" || unit === "load";
  const format = isShare ? formatPercent : formatNumber;
  const width = isShare ? `${formatNumber(100 * (interval ?? 0), 2)}%` : formatNumber(interval ?? 0, 2);
  const hasInterval = interval !== undefined && (interval !== 0 || value !== 0);
  const rest = [hasInterval && `± ${width}`, suffix].filter(Boolean).join(" ");
  return (
    <span className="figure">
      {unit === "load" && <Meter share={value} />}
      <span className={unit === "load" ? "figure-load" : undefined}>
        {format(value)}
        {rest && (
          <>
            {" "}
            <span className="muted">{rest}</span>
          </>
        )}
      </span>
      {before && (
        <span className="figure-change" title={`Baseline: ${format(before.value)}`}>
          {formatChange(before.value, value, isShare)}
        </span>
      )}
    </span>
  );
}

/** One of the results in view, with what the baseline and the simulator say about it. */
export function MeasureText({
  element,
  measure,
  figure,
  suffix,
}: { element: ElementRef; measure: Measure } & Pick<FigureTextProps, "figure" | "suffix">): ReactNode {
  const baseline = useEditor((state) => state.baseline);
  const before = baseline && measure.of(indexOf(baseline.results), element, baseline.model);
  return (
    <>
      <Explainable element={element} label={measure.label}>
        <FigureText figure={figure} unit={measure.unit} suffix={suffix} before={before} />
      </Explainable>
      <CheckMark element={element} measure={measure} />
    </>
  );
}
