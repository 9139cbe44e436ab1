import type { Address, Kernel } from "./instance";
import { Spectra } from "./terms";

/** A histogram of times with 32 bins to each doubling, so that any percentile is known to about 1% in bounded memory. */
export interface Spectrum {
  /** The bin that `counts` starts at. */
  first: number;
  counts: Float64Array;
  /** Times of zero, which no bin holds. */
  zeros: number;
}

const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);
const NO_COUNTS = new Float64Array(0);

export function emptySpectrum(): Spectrum {
  return { first: 0, counts: NO_COUNTS, zeros: 0 };
}

/** The least time in a bin. */
export function binStart(bin: number): number {
  asBits[0] = bin << Spectra.Shift;
  return asFloat[0];
}

/** Returns what the kernel has counted at `address`, and empties it. */
export function drain({ api }: Kernel, address: Address): Spectrum {
  const bins = new Uint32Array(api.memory.buffer, address, Spectra.Bins);
  const first = api.edgeOf(address, 1);
  const used = bins.subarray(first, first < Spectra.Bins ? api.edgeOf(address, -1) + 1 : first);
  const spectrum = { first: Spectra.FirstBin + first, counts: new Float64Array(used), zeros: bins[0] };
  used.fill(0);
  bins[0] = 0;
  return spectrum;
}

function cover(spectrum: Spectrum, from: number, to: number): void {
  const { first, counts } = spectrum;
  const isEmpty = counts.length === 0;
  if (!isEmpty && from >= first && to <= first + counts.length) return;
  spectrum.first = isEmpty ? from : Math.min(first, from);
  spectrum.counts = new Float64Array((isEmpty ? to : Math.max(first + counts.length, to)) - spectrum.first);
  if (!isEmpty) spectrum.counts.set(counts, first - spectrum.first);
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
  const bin = asBits[0] >> Spectra.Shift;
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
