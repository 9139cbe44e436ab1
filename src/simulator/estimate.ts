import type { Figure } from "../model/results";
import type { Measures } from "./replication";
import { addSpectrum, emptySpectrum } from "./spectrum";
import { Sum } from "./terms";

/** A total that one replication measured. */
export type Total = (measures: Measures) => number;

const FEW_DEGREES = [12.706, 4.303, 3.182, 2.776];

/** The 97.5% point of Student's t: tabled for few degrees of freedom, and otherwise by Fisher's expansion. */
export function studentT(degrees: number): number {
  const series = 1.959964 + (2.372271 + (2.822499 + (2.55585 + 1.589534 / degrees) / degrees) / degrees) / degrees;
  return FEW_DEGREES[degrees - 1] ?? series;
}

/**
 * The ratio of two totals over independent replications, with its 95% interval from the spread of the
 * residuals (the delta method). With nothing in the denominator the value is 0 and there is no interval.
 */
export function ratio<Row>(rows: readonly Row[], above: (row: Row) => number, below: (row: Row) => number): Figure {
  let sumAbove = 0;
  let sumBelow = 0;
  for (const row of rows) {
    sumAbove += above(row);
    sumBelow += below(row);
  }
  if (!(sumBelow > 0)) return { value: 0 };
  const value = sumAbove / sumBelow;
  let squares = 0;
  for (const row of rows) squares += (above(row) - value * below(row)) ** 2;
  const { length } = rows;
  return { value, interval: (studentT(length - 1) * Math.sqrt((squares * length) / (length - 1))) / sumBelow };
}

/** The sum of these cells of the tally. */
export function cells(...places: number[]): Total {
  return ({ tally }) => {
    let sum = 0;
    for (const place of places) sum += tally[place];
    return sum;
  };
}

/** Estimates from the replications of one study. */
export class Sample {
  constructor(readonly rows: readonly Measures[]) {}

  total(of: Total): number {
    return this.rows.reduce((sum, row) => sum + of(row), 0);
  }

  ratio(above: Total, below: Total): Figure {
    return ratio(this.rows, above, below);
  }

  /** For one of `replicas`, in each unit of time. */
  rate(total: Total, replicas: number): Figure {
    return this.ratio(total, (row) => row.duration * replicas);
  }

  /** Of the `Sum`s at these slots, taken together. */
  mean(...slots: number[]): Figure {
    return this.ratio(part(slots, Sum.Time), part(slots, Sum.Count));
  }

  variance(...slots: number[]): Figure {
    const mean = this.mean(...slots).value;
    const [count, time, square] = [Sum.Count, Sum.Time, Sum.Square].map((cell) => part(slots, cell));
    const figure = this.ratio((row) => square(row) - 2 * mean * time(row) + mean * mean * count(row), count);
    return { ...figure, value: Math.max(0, figure.value) };
  }

  /** The squared coefficient of variation, as the mean of its linearization so that it has an interval. */
  cvSquared(slot: number): Figure {
    const mean = this.mean(slot).value;
    const moment = this.variance(slot).value / (mean * mean) + 1;
    const figure = this.ratio(
      ({ tally }) =>
        tally[slot + Sum.Square] / (mean * mean) -
        2 * moment * (tally[slot + Sum.Time] / mean - tally[slot + Sum.Count]),
      cells(slot + Sum.Count),
    );
    return { ...figure, value: moment - 1 };
  }
}

/** One cell of each of these slots, summed. */
export function part(slots: readonly number[], cell: number): Total {
  return cells(...slots.map((slot) => slot + cell));
}

export function addMeasures(into: Measures, more: Measures): void {
  const { tally } = into;
  into.duration += more.duration;
  for (let cell = 0; cell < tally.length; cell++) tally[cell] += more.tally[cell];
  into.spectra.forEach((spectrum, place) => void addSpectrum(spectrum, more.spectra[place]));
}

/** Each replication's measures over all these epochs. Distributions are costly to add, and left out unless asked for. */
export function pool(epochs: readonly (readonly Measures[])[], withSpectra = false): Sample {
  const rows = epochs[0].map(({ tally, spectra }, replication) => {
    const sum = {
      duration: 0,
      tally: new Float64Array(tally.length),
      spectra: withSpectra ? spectra.map(emptySpectrum) : [],
    };
    for (const epoch of epochs) addMeasures(sum, epoch[replication]);
    return sum;
  });
  return new Sample(rows);
}
