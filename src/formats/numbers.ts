import type { Value } from "../model/model";
import type { Figure } from "../model/results";

/** A number for people: at most `digits` significant digits, no trailing zeros, and whole numbers in full. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  if (size >= 1e9 || (size < 1e-4 && size > 0)) return rounded.toExponential().replace("e+", "e");
  return String(size >= 10 ** digits ? Math.round(value) : rounded);
}

/** `12.5`, or `12.5 ± 0.31` for a simulated figure. */
export function formatFigure({ value, interval }: Figure, digits = 4): string {
  const number = formatNumber(value, digits);
  return interval === undefined ? number : `${number} ± ${formatNumber(interval, 2)}`;
}

/** A result as files hold it: more digits than any engine is accurate to, without the noise of the last ones. */
export function roundResult(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(9));
}

/** A Value as files spell it, without loss. */
export function valueText(value: Value): string {
  if (value === Infinity) return "inf";
  return value === -Infinity ? "-inf" : String(value);
}

/** A share of 1 in percent. It never rounds to none or all unless it is, to nine digits. */
export function formatPercent(share: number): string {
  if (share > 0.9995 && share < 1 - 1e-9) return ">99.9%";
  if (share < 0.0005 && share > 1e-9) return "<0.1%";
  return Number.isFinite(share) ? `${Number((100 * share).toFixed(1))}%` : "–";
}
