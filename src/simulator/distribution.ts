import type { Distribution } from "../model/results";
import { ratio } from "./estimate";
import { addSpectrum, binStart, countUpTo, emptySpectrum, type Spectrum, timeAtRank } from "./spectrum";

const LEVELS = [50, 75, 90, 95, 99, 99.9];
/** A percentile is given only when this many times lie beyond it. */
const LEAST_BEYOND = 10;

/** The distribution of the times that independent replications counted; nothing if they counted none. */
export function distributionOf(spectra: readonly Spectrum[]): Distribution | undefined {
  const all = spectra.reduce(addSpectrum, emptySpectrum());
  const rows = spectra.map((spectrum) => ({ spectrum, count: countUpTo(spectrum, Infinity) }));
  const total = countUpTo(all, Infinity);
  if (total === 0) return undefined;
  const percentiles = LEVELS.filter((level) => total * (1 - level / 100) >= LEAST_BEYOND).map((level) => {
    const share = level / 100;
    const value = timeAtRank(all, share * total);
    // The interval of the share below the percentile, mapped back through the distribution (Woodruff's method).
    const { interval = 0 } = ratio(
      rows,
      (row) => countUpTo(row.spectrum, value),
      (row) => row.count,
    );
    const width = timeAtRank(all, (share + interval) * total) - timeAtRank(all, (share - interval) * total);
    return { level, time: { value, interval: width / 2 } };
  });
  const cdf = all.zeros > 0 ? [{ time: 0, probability: all.zeros / total }] : [];
  let below = all.zeros;
  let lastBin = -1;
  all.counts.forEach((count, place) => {
    // The far left of a distribution spans many doublings and holds next to nothing.
    if (count === 0 || below + count < 1e-4 * total) {
      below += count;
      return;
    }
    const bin = all.first + place;
    if (bin - 1 !== lastBin) cdf.push({ time: binStart(bin), probability: below / total });
    below += count;
    cdf.push({ time: binStart(bin + 1), probability: below / total });
    lastBin = bin;
  });
  return { percentiles, cdf };
}
