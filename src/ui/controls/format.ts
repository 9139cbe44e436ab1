import type { Value } from "../../model/model";
import type { Figure } from "../../model/results";

/** A result for reading: four significant digits, with an exponent only when it is very large or very small. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1).replace(/\.?0+e/, "e");
  return size >= 10 ** digits ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
}

export function formatFigure({ value, interval }: Figure): string {
  return interval === undefined ? formatNumber(value) : `${formatNumber(value)} ± ${formatNumber(interval, 2)}`;
}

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

/** A number of the model in full, as it would be typed. */
export function formatValue(value: Value): string {
  return value === Infinity ? "inf" : String(value);
}
