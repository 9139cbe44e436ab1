import { normalized } from "../../queueing/logarithms";
import { type Block, blocksUpTo, logMasses, UNBOUNDED } from "../chain/blocks";
import { SourceCurve } from "../chain/source-curve";
import type { Unknown } from "../layer";
import { Survey } from "../station/survey";
import { coresUsed, type Spread } from "./division";

/** Leaves out of the waiting that threads cause each other what each would suffer alone. */
class GroupSurvey extends Survey {
  readonly slowdown: Unknown = { value: 0, scale: 1 };

  override count(): void {
    super.count();
    for (const { busy } of this.streams) this.queued = Math.max(0, this.queued - busy * this.slowdown.value);
  }
}

/** The runnable threads of one group, which share its cores evenly, as a birth-death chain in units of work. */
export class GroupQueue {
  readonly survey: GroupSurvey;
  /** Mean cores that it uses at the offered flows, and the share of them that the last solution carried. */
  busy = 0;
  carried = 1;
  /**
   * From this the other groups tell how often it wants the processor: the odds of its value are the rate at which
   * work arrives while it has none, over the cores. That rate has no bound for a group that is never idle.
   */
  private readonly eagerness: Unknown = { value: 0, scale: 1 };
  private readonly curve: SourceCurve;
  private blocks: Block[] = [];
  /** By block: the rate at which work arrives, and that of each stream relative to its mean. */
  private births: number[] = [];
  private rates: Float64Array[] = [];

  constructor(...surveyed: ConstructorParameters<typeof Survey>) {
    this.survey = new GroupSurvey(...surveyed);
    this.curve = new SourceCurve(this.survey);
  }

  get unknowns(): Unknown[] {
    return [this.eagerness, this.survey.slowdown];
  }

  prepare(): void {
    const { streams, station } = this.survey;
    this.curve.prepare();
    this.busy = streams.reduce((sum, { busy }) => sum + busy, 0);
    [this.blocks, this.births, this.rates] = [[], [], []];
    for (const block of blocksUpTo(Math.min(station.capacity, UNBOUNDED), [{ at: station.capacity }], true)) {
      const rates = new Float64Array(streams.length);
      this.curve.ratesAt(block.middle, rates);
      const births = streams.reduce((sum, { busy, index }) => sum + busy * rates[index], 0);
      this.blocks.push(block);
      this.rates.push(rates);
      this.births.push(births);
      if (!(births > 0)) break;
    }
  }

  private threadsAt(available: Spread, factor: number): Spread {
    const { blocks } = this;
    const up = this.births.map((births) => factor * births);
    const down = blocks.map(({ middle }) => coresUsed(available, middle));
    return normalized(logMasses(blocks, up, down)).map((probability, block) => ({
      value: blocks[block].middle,
      probability,
    }));
  }

  /** Its runnable threads if it could have these cores, and its sources sent at this share of their rates. */
  threads(available: Spread, share: number = 1): Spread {
    const eagerness = Math.min(this.eagerness.value, 1 - 1e-12);
    const arriving = (this.survey.station.servers * eagerness) / (1 - eagerness);
    return this.threadsAt(available, (share * arriving) / this.births[0] || 0);
  }

  /** Sets the waits. One that joins n others is slowed by (n + 1) over their cores, as in any symmetric queue. */
  solve(available: Spread): void {
    const { survey, blocks, births, rates, busy } = this;
    const slowdowns = blocks.map(({ middle }) => (middle + 1) / coresUsed(available, middle + 1));
    let stretches = survey.streams.map(() => slowdowns[0]);
    const load = (factor: number): { carried: number; held: number } => {
      const threads = this.threadsAt(available, factor);
      this.carried =
        threads.reduce((sum, { value, probability }) => sum + probability * coresUsed(available, value), 0) / busy;
      stretches = survey.streams.map(({ index }) => {
        const seen = threads.map(
          ({ probability }, block) => probability * (rates[block][index] + 1e-12 * births[block]) + 1e-300,
        );
        return (
          seen.reduce((sum, weight, block) => sum + weight * slowdowns[block], 0) /
          seen.reduce((sum, weight) => sum + weight, 0)
        );
      });
      return {
        carried: this.carried,
        held: survey.streams.reduce((sum, stream) => sum + stream.busy * stretches[stream.index], 0),
      };
    };
    const { factor, surplus } = busy > 0 ? this.curve.calibrate(load) : { factor: 0, surplus: 0 };
    this.eagerness.value = (factor * births[0]) / (factor * births[0] + survey.station.servers);
    survey.slowdown.value = Math.max(0, slowdowns[0] - 1);
    for (const { visits, index } of survey.streams) {
      for (const visit of visits)
        visit.wait = visit.holding * Math.max(0, stretches[index] - 1 + (surplus && surplus / busy));
    }
  }
}
