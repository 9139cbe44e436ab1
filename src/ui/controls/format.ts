import { formatNumber } from "../../formats/numbers";

export { formatFigure, formatNumber, valueText } from "../../formats/numbers";

/** A share of 1 in percent. It never rounds to none or all unless it is, to nine digits. */
export function formatPercent(share: number): string {
  if (share > 0.9995 && share < 1 - 1e-9) return ">99.9%";
  if (share < 0.0005 && share > 1e-9) return "<0.1%";
  return Number.isFinite(share) ? `${Number((100 * share).toFixed(1))}%` : "–";
}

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
  return `${change > 0 ? "+" : "−"}${Number(Math.abs(change).toFixed(1))}${inPoints ? " pt" : "%"}`;
}
