import { Level } from "../station/level";
import type { Occupancy } from "../station/occupancy";
import { RootFinder } from "../station/root";
import type { Survey } from "../station/survey";

/** What a chain of one's own found, at some factor on the sources' rates. */
export interface Load {
  /** The share of the offered flow that it carries. */
  readonly carried: number;
  /** Mean number of makers that the offered flow keeps at the station. */
  readonly held: number;
}

/** The sources of a Survey, for a station that has a chain of its own: their rates with any number of them held there. */
export class SourceCurve {
  private readonly level: Level;
  /** The last block of the level that has its rates. */
  private reached = 0;
  /** Requests for each customer: the branches of a fork hold one user between them. */
  private batch = 1;
  private readonly finder = new RootFinder(-60, 40);

  constructor(readonly survey: Survey) {
    this.level = new Level(survey, survey.streams, false);
  }

  /** How threads slow each other, and how much their times vary. */
  get occupancy(): Pick<Occupancy, "crowding" | "variability"> {
    return this.level.occupancy;
  }

  /** Fits the curve to the current flows and waits. */
  prepare(): void {
    const { survey, level } = this;
    survey.prepare();
    level.prepare();
    level.occupancy.contested = 0;
    for (const stream of survey.streams)
      stream.weight = (stream.held + stream.busy - stream.blocked) / (survey.present + level.busy || 1);
    level.occupancy.reach(1);
    this.reached = 1;
    this.batch = survey.streams.reduce((sum, { busy, tokenShare }) => sum + busy / tokenShare, 0) / level.busy || 1;
  }

  /** Writes each stream's rate, relative to its mean, while so many requests are at the station. */
  ratesAt(requests: number, rates: Float64Array): void {
    const held = requests / this.batch;
    const { occupancy } = this.level;
    const { first, births, streamRate } = occupancy;
    while (first[this.reached] <= held && births[this.reached] > 0) occupancy.reach(++this.reached);
    let [low, high] = [0, this.reached];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (first[middle] <= held) low = middle;
      else high = middle;
    }
    const part = Math.min(1, (held - first[low]) / (first[high] - first[low]));
    for (let stream = 0; stream < rates.length; stream++) {
      rates[stream] =
        (1 - part) * streamRate[low * rates.length + stream] + part * streamRate[high * rates.length + stream];
    }
  }

  /**
   * Scales the rates until the chain carries the flow that its callers would offer at the new times, as the default
   * queue does. Returns the factor, and the makers that even a full chain cannot hold.
   */
  calibrate(solveAt: (factor: number) => Load): { factor: number; surplus: number } {
    const { away, present } = this.survey;
    let load: Load = { carried: 1, held: present };
    const miss = this.finder.find((logFactor) => {
      load = solveAt(Math.exp(logFactor));
      return Math.log((load.carried * (away + load.held)) / (away + present));
    }, 1e-10);
    return {
      factor: Math.exp(this.finder.at),
      surplus: miss < -1e-9 ? (away + present) / load.carried - away - load.held : 0,
    };
  }
}
