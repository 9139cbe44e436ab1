import { Spectra, Sum } from "../terms";

/** The address of an element's run of cells in its replication's tally. */
export type Slot = usize;

export function add(slot: Slot, cell: i32, amount: f64): void {
  const address = slot + ((<usize>cell) << 3);
  store<f64>(address, load<f64>(address) + amount);
}

export function addTime(slot: Slot, time: f64): void {
  add(slot, Sum.Count, 1);
  add(slot, Sum.Time, time);
  add(slot, Sum.Square, time * time);
}

/** A requested histogram: underflow, `count` bins, overflow. */
export class Bins {
  constructor(
    readonly slot: Slot,
    readonly least: f64,
    readonly width: f64,
    readonly count: f64,
  ) {}
}

export function addToBins(bins: Bins | null, time: f64): void {
  if (bins === null) return;
  const above = bins.count === 0 ? 0 : Math.min(bins.count, Math.floor((time - bins.least) / bins.width));
  add(bins.slot, time < bins.least ? 0 : <i32>above + 1, 1);
}

/** Counts of times by the leading bits of their floating-point form, which needs no logarithm. Bin 0 holds the zeros. */
export type Spectrum = StaticArray<u32>;

export function observe(spectrum: Spectrum, time: f64): void {
  const bin = (reinterpret<i32>(<f32>time) >> Spectra.Shift) - Spectra.FirstBin;
  spectrum[max(0, min(bin, Spectra.Bins - 1))]++;
}
