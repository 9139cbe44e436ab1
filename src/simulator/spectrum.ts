/**
 * A histogram of times with 32 bins to each doubling, so that any percentile is known to about 1% in bounded
 * memory. A time's bin is the leading bits of its 32-bit floating-point form, which needs no logarithm.
 */
export interface Spectrum {
  /** The bin that `counts` starts at. */
  first: number;
  counts: Float64Array;
  /** Times of zero, which no bin holds. */
  zeros: number;
}

const SHIFT = 18;
const MARGIN = 32;
const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);
const NO_COUNTS = new Float64Array(0);

export function emptySpectrum(): Spectrum {
  return { first: 0, counts: NO_COUNTS, zeros: 0 };
}

/** The least time in a bin. */
export function binStart(bin: number): number {
  asBits[0] = bin << SHIFT;
  return asFloat[0];
}

function cover(spectrum: Spectrum, from: number, to: number): void {
  const { first, counts } = spectrum;
  const isEmpty = counts.length === 0;
  if (!isEmpty && from >= first && to <= first + counts.length) return;
  spectrum.first = isEmpty ? from : Math.min(first, from);
  spectrum.counts = new Float64Array((isEmpty ? to : Math.max(first + counts.length, to)) - spectrum.first);
  if (!isEmpty) spectrum.counts.set(counts, first - spectrum.first);
}

function countOutside(spectrum: Spectrum, bin: number): void {
  if (bin <= 0) {
    spectrum.zeros++;
    return;
  }
  cover(spectrum, Math.max(1, bin - MARGIN), bin + MARGIN);
  spectrum.counts[bin - spectrum.first]++;
}

export function observe(spectrum: Spectrum, time: number): void {
  asFloat[0] = time;
  const bin = asBits[0] >> SHIFT;
  const place = bin - spectrum.first;
  if (place >= 0 && place < spectrum.counts.length) spectrum.counts[place]++;
  else countOutside(spectrum, bin);
}

/** Returns what `spectrum` holds, and empties it. */
export function drain(spectrum: Spectrum): Spectrum {
  const copy = { first: spectrum.first, counts: spectrum.counts.slice(), zeros: spectrum.zeros };
  spectrum.counts.fill(0);
  spectrum.zeros = 0;
  return copy;
}

export function addSpectrum(into: Spectrum, { first, counts, zeros }: Spectrum): Spectrum {
  into.zeros += zeros;
  if (counts.length === 0) return into;
  cover(into, first, first + counts.length);
  const sums = into.counts;
  const offset = first - into.first;
  for (let place = 0; place < counts.length; place++) sums[offset + place] += counts[place];
  return into;
}

/** How many times were at most `time`, taking those in its bin as evenly spread. */
export function countUpTo({ first, counts, zeros }: Spectrum, time: number): number {
  asFloat[0] = time;
  const bin = asBits[0] >> SHIFT;
  const place = bin - first;
  let count = zeros;
  for (let below = Math.min(place, counts.length) - 1; below >= 0; below--) count += counts[below];
  if (place < 0 || place >= counts.length) return count;
  return count + (counts[place] * Math.max(0, time - binStart(bin))) / (binStart(bin + 1) - binStart(bin));
}

/** The time that `rank` of the times do not exceed. */
export function timeAtRank({ first, counts, zeros }: Spectrum, rank: number): number {
  let left = rank - zeros;
  let time = 0;
  for (let place = 0; place < counts.length && left > 0; place++) {
    if (counts[place] === 0) continue;
    if (left <= counts[place]) {
      const start = binStart(first + place);
      return start + (left / counts[place]) * (binStart(first + place + 1) - start);
    }
    left -= counts[place];
    time = binStart(first + place + 1);
  }
  return time;
}
