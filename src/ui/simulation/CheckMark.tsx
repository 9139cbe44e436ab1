import { Check } from "lucide-react";
import type { ReactNode } from "react";
import type { ElementRef } from "../../model/element";
import { formatChange, formatFigure, formatNumber, formatPercent } from "../controls";
import type { Measure } from "../results/figures";
import { type Comparison, compare, compareElement } from "./agreement";
import { useShownRivals } from "./rivals";
import "./simulation.css";

const isShare = ({ unit }: Measure): boolean => unit === "share" || unit === "load";

/** How far the solver's figure is from the simulated one. */
export function differenceText({ solved, simulated, measure }: Comparison): string {
  return formatChange(simulated.value, solved.value, isShare(measure));
}

function explanation(comparison: Comparison): string {
  const { simulated, measure, verdict } = comparison;
  const figure = isShare(measure)
    ? `${formatPercent(simulated.value)} ± ${formatNumber(100 * (simulated.interval ?? 0), 2)}%`
    : formatFigure(simulated);
  if (verdict === "confirmed") return `Confirmed by simulation: ${figure}`;
  if (verdict === "disputed") return `${differenceText(comparison)} off the simulation: ${figure}`;
  return `The simulation was too short to tell: ${figure}`;
}

export function VerdictMark({ comparison }: { comparison: Comparison }): ReactNode {
  const { verdict } = comparison;
  const words = explanation(comparison);
  return (
    <span className="check-mark" data-verdict={verdict} role="img" aria-label={words} title={words}>
      {verdict === "confirmed" ? <Check aria-hidden /> : verdict === "disputed" ? differenceText(comparison) : "?"}
    </span>
  );
}

/** Under one of an entry's headline figures: what simulation gives instead, if it disputes the figure. */
export function Dispute({ entry, label }: { entry: string; label: string }): ReactNode {
  const rivals = useShownRivals();
  const comparison =
    rivals && compareElement(rivals, { kind: "entry", name: entry }).find(({ measure }) => measure.label === label);
  if (comparison?.verdict !== "disputed") return null;
  return (
    <dd className="check-mark" data-verdict="disputed" title={explanation(comparison)}>
      Simulated: {formatNumber(comparison.simulated.value, 3)}
    </dd>
  );
}

/** Beside one of the solver's figures: whether simulation confirms it, or how far it is off. */
export function CheckMark({ element, measure }: { element: ElementRef; measure: Measure }): ReactNode {
  const rivals = useShownRivals();
  const comparison = rivals && compare(rivals, element, measure);
  return comparison ? <VerdictMark comparison={comparison} /> : null;
}
