import { formatNumber } from "../../formats/numbers";

export { formatFigure, formatNumber, formatPercent, valueText } from "../../formats/numbers";

/** The unit of a rate, such as "/s". */
export function rateUnit(timeUnit: string | undefined): string | undefined {
  return timeUnit ? `/${timeUnit}` : undefined;
}

/** The change from one figure to another: in percent or, for shares, in points. */
export function formatChange(before: number, now: number, inPoints = false): string {
  const change = 100 * (inPoints ? now - before : (now - before) / Math.abs(before));
  if (now === before || Math.abs(change) < 0.05) return "same";
  if (!Number.isFinite(change)) return `was ${formatNumber(before)}`;
  if (change >= 1000) return `×${formatNumber(now / before, 3)}`;
  return `${change > 0 ? "+" : "−"}${Number(Math.abs(change).toFixed(Math.abs(change) < 100 ? 1 : 0))}${inPoints ? " pt" : "%"}`;
}
