import type { Distribution } from "../../model/results";

/** The share of times that are at most `time`, between the points of the distribution function. */
export function shareUpTo({ cdf }: Distribution, time: number): number {
  const after = cdf.findIndex((point) => point.time > time);
  if (after <= 0) return after === 0 ? 0 : 1;
  const [low, high] = [cdf[after - 1], cdf[after]];
  return low.probability + ((high.probability - low.probability) * (time - low.time)) / (high.time - low.time);
}

const BINS = 40;

/** The outline of a histogram up to the 99.5th percentile: at each bin's start, its share of the times in percent. */
export function histogramOf(distribution: Distribution): { x: number; y: number }[] {
  const end = distribution.cdf.find(({ probability }) => probability >= 0.995)?.time ?? 0;
  if (end === 0) return [];
  const upTo = (bin: number): number => (bin === 0 ? 0 : shareUpTo(distribution, (end * bin) / BINS));
  return Array.from({ length: BINS + 1 }, (_, bin) => ({
    x: (end * bin) / BINS,
    y: 100 * (upTo(bin + 1) - upTo(bin)),
  }));
}
