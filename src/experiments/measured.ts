import { parseNumber } from "../lqx/runtime/format";

/** Measurements that are pasted beside a model's curve. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Two numbers to a line, as a spreadsheet or a CSV file has them. The first line may be a header. */
export function parseMeasured(text: string): { points: Point[]; error?: string } {
  const points: Point[] = [];
  let isFirst = true;
  for (const [index, whole] of text.split(/\r\n?|\n/).entries()) {
    const line = whole.trim();
    if (line === "" || line[0] === "#") continue;
    // Beside another separator, a comma is a decimal comma.
    const separator = [/\s*[;\t]\s*/, /,\s+/, /\s+/, /,/].find((one) => one.test(line)) ?? /,/;
    const numbers = line.split(separator).map((field) => parseNumber(field.replaceAll('"', "").replace(",", ".")));
    const [x, y] = numbers;
    if (numbers.length === 2 && x !== null && y !== null && Number.isFinite(x + y)) points.push({ x, y });
    else if (!isFirst || x !== null)
      return { points: [], error: `Line ${index + 1} must hold two numbers: x, then the measured value.` };
    isFirst = false;
  }
  return { points };
}

export interface Comparison {
  /** Model less measurement, for each measurement within the curve's range. */
  readonly errors: readonly number[];
  readonly meanAbsolute: number;
  /** Relative to the measurements, over those that are not 0. */
  readonly meanRelative: number;
}

/** Compares measurements with a curve in ascending x, which is taken as straight between its points. */
export function compareMeasured(measured: readonly Point[], curve: readonly Point[]): Comparison {
  const pairs = measured.flatMap(({ x, y }) => {
    const at = curve.findIndex((point) => point.x >= x);
    const [left, right] = [curve[at - 1], curve[at]];
    const model = right?.x === x ? right.y : left && left.y + ((right.y - left.y) * (x - left.x)) / (right.x - left.x);
    return Number.isFinite(model) ? [{ error: model - y, y }] : [];
  });
  const mean = (values: readonly number[]): number =>
    values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length;
  const errors = pairs.map(({ error }) => error);
  return {
    errors,
    meanAbsolute: mean(errors),
    meanRelative: mean(pairs.flatMap(({ error, y }) => (y === 0 ? [] : error / y))),
  };
}

/** Counts in bins of this width, with one bin centred on 0 and always among them. */
export function binned(values: readonly number[], width: number): { middle: number; count: number }[] {
  const bins = values.map((value) => Math.round(value / width));
  const first = bins.reduce((least, bin) => Math.min(least, bin), 0);
  const last = bins.reduce((most, bin) => Math.max(most, bin), 0);
  return Array.from({ length: last - first + 1 }, (_, index) => ({
    middle: Number(((first + index) * width).toPrecision(12)),
    count: bins.filter((bin) => bin === first + index).length,
  }));
}
