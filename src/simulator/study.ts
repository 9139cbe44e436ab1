import { type Diagnostic, ModelError } from "../model/diagnostic";
import type { Results, SimulationSummary } from "../model/results";
import type { Blueprint } from "./blueprint";
import { addMeasures, cells, part, pool, type Sample } from "./estimate";
import { drifts, keyFigures, longestCycle, precisionOf } from "./key-figures";
import { type Backlog, overloaded } from "./overload";
import type { Measures, Segment, Stretch } from "./replication";
import { report } from "./report";
import { DEFAULT_EVENTS, departures, type Settings } from "./settings";
import { Sum } from "./terms";

/** Events of each replication in the first round, which finds the model's scale of time. */
const PILOT_EVENTS = 1000;
/** Over all replications: the fewest events that a claim of precision may rest on, and the most in one round. */
const LEAST_EVENTS = 200_000;
const ROUND_EVENTS = 3e6;
/** Each epoch is as long as all before it, so keeping this many drops at least the first 1/64 of a run. */
const KEPT_EPOCHS = 6;
const WARM_UP_CYCLES = 3;
/** An overloaded queue doubles with the time; one that is merely near saturation grows as its root. */
const OVERLOAD = { growth: 1.7, doublings: 3, length: 2000 };

/**
 * Steers the replications of one simulation, round by round: how far to run, what to drop as warm-up, and when
 * to stop. It sees only their measures, in their order, so it does the same on any number of threads.
 * Times here are those of one replication.
 */
export class Study {
  private ended: SimulationSummary["ended"] = "running";
  /** What is measured, the oldest first, each with a row for each replication. */
  private epochs: Measures[][] = [];
  private elapsed = 0;
  warmUp = 0;
  private epochBegan = 0;
  private epochEnds = 0;
  private events = 0;
  private eventRate = 0;
  private precision = Infinity;
  private isSteady = false;
  /** Whether all that runs now will be dropped. */
  private isWarming = true;
  /** The mean backlog at each of the last doublings of the time. */
  private readonly backlogs: { readonly time: number; readonly mean: Backlog }[] = [];

  constructor(
    private readonly blueprint: Blueprint,
    private readonly settings: Settings,
  ) {}

  /** What every replication should do next; nothing when the study is over. */
  next(): Stretch | undefined {
    if (this.ended !== "running") return undefined;
    const { replications } = this.settings;
    if (this.elapsed === 0) return { duration: Infinity, events: PILOT_EVENTS + this.events };
    const events = ROUND_EVENTS / replications;
    const rest = Math.min(this.epochEnds - this.elapsed, this.isWarming ? Infinity : this.timeLeft());
    // Close to the precision, shorter rounds save overshooting it.
    const share = this.precision < 1.3 * this.settings.precision ? 0.25 : 1;
    const allowed = Math.max(PILOT_EVENTS, Math.min(events, (this.settings.events - this.events) / replications));
    return { duration: Math.min(rest, share * this.elapsed, allowed / this.eventRate), events: 16 * events };
  }

  /** Takes the outcome of a round. Throws a ModelError on deadlock or overload. */
  absorb(segments: readonly Segment[]): void {
    const failure = segments.find((segment) => segment.failure)?.failure;
    if (failure) throw new ModelError([failure]);
    const sum = (of: (segment: Segment) => number): number => segments.reduce((total, row) => total + of(row), 0);
    const duration = sum((segment) => segment.duration);
    const events = sum((segment) => segment.events);
    if (this.elapsed === this.epochBegan) this.epochs.push([...segments]);
    else this.epochs[this.epochs.length - 1].forEach((row, place) => void addMeasures(row, segments[place]));
    this.elapsed += duration / segments.length;
    this.events += events;
    this.eventRate = events / duration;
    if (!this.isWarming) this.judge(segments);
    else if (this.hasEpochEnded() || this.events >= this.settings.events) this.beginMeasuring();
  }

  stop(): void {
    if (this.ended === "running") this.ended = "stopped";
  }

  /** From 0 to 1: a guess at how much of the run is done. */
  get progress(): number {
    const { precision, time, events, replications } = this.settings;
    if (this.ended !== "running") return 1;
    const measured = (this.elapsed - this.warmUp) * replications;
    return Math.min(0.99, Math.max((precision / this.precision) ** 2 || 0, measured / time, this.events / events));
  }

  /** The estimates so far; nothing while all of the run has been warm-up. */
  results(): Results | undefined {
    if (this.epochs.length === 0) return undefined;
    const { seed, replications, precision: target } = this.settings;
    const sample = pool(this.epochs, true);
    const { ended, precision } = this;
    const simulation: SimulationSummary = {
      seed,
      replications,
      time: sample.total((row) => row.duration),
      warmUp: this.warmUp * replications,
      requests: sample.total(part(this.blueprint.layout.entry, Sum.Count)),
      precision,
      ended,
    };
    return {
      engine: "simulator",
      method: `simulation, ${replications} replications`,
      converged:
        this.isSteady && (ended === "precision" || (ended === "budget" && target === 0 && precision < Infinity)),
      ...report(this.blueprint, sample),
      simulation,
      diagnostics: [...departures(this.blueprint.network), ...(ended === "running" ? [] : this.caveats(sample))],
    };
  }

  private timeLeft(): number {
    return this.settings.time / this.settings.replications - (this.elapsed - this.warmUp);
  }

  private hasEpochEnded(): boolean {
    return this.epochEnds - this.elapsed <= 1e-12 * this.elapsed;
  }

  /** The time to measure has passed and the model has not settled: try again after as long again. */
  private warmAgain(): void {
    this.isWarming = true;
    this.epochEnds = 2 * this.elapsed;
  }

  private beginMeasuring(): void {
    this.isWarming = false;
    this.epochs = [];
    this.warmUp = this.elapsed;
    this.beginEpoch(this.elapsed);
  }

  private beginEpoch(length: number): void {
    this.epochBegan = this.elapsed;
    // A run of a given time needs two epochs to compare.
    this.epochEnds = this.elapsed + Math.min(length, this.settings.time / this.settings.replications / 2);
  }

  private dropEpoch(): void {
    const rows = this.epochs.shift() ?? [];
    this.warmUp += rows.reduce((sum, row) => sum + row.duration, 0) / rows.length;
  }

  /** Drops early epochs until what is left looks steady, and returns that. */
  private dropWarmUp(): Sample {
    if (this.epochs.length > KEPT_EPOCHS) this.dropEpoch();
    for (;;) {
      const sample = pool(this.epochs);
      const [first, ...rest] = this.epochs;
      this.isSteady =
        rest.length > 0 &&
        this.warmUp >= WARM_UP_CYCLES * longestCycle(this.blueprint, sample) &&
        !drifts(pool([first]), pool(rest), keyFigures(this.blueprint, sample));
      if (this.isSteady || rest.length < 2) return sample;
      this.dropEpoch();
    }
  }

  private judge(segments: readonly Segment[]): void {
    const { settings } = this;
    const sample = this.dropWarmUp();
    this.watchBacklog(segments, sample);
    this.precision = precisionOf(sample, keyFigures(this.blueprint, sample));
    const isFull = this.timeLeft() <= 1e-12 * this.elapsed;
    const isPrecise = settings.precision > 0 && this.precision <= settings.precision && this.events >= LEAST_EVENTS;
    if (isPrecise && this.isSteady) this.ended = "precision";
    else if (this.events >= settings.events || (isFull && (this.isSteady || this.events >= DEFAULT_EVENTS))) {
      this.ended = "budget";
    } else if (isFull) this.warmAgain();
    else if (this.hasEpochEnded()) this.beginEpoch(this.elapsed);
  }

  private watchBacklog(segments: readonly Segment[], sample: Sample): void {
    const { backlogs, blueprint, elapsed } = this;
    if (elapsed < 1.99 * (backlogs.at(-1)?.time ?? 0)) return;
    const mean = segments[0].backlog.map((_, place) => {
      return segments.reduce((sum, { backlog }) => sum + backlog[place], 0) / segments.length;
    });
    if (backlogs.push({ time: elapsed, mean }) <= OVERLOAD.doublings) return;
    const growing = mean.findIndex(
      (length, place) =>
        length >= OVERLOAD.length &&
        segments.every(({ backlog }) => backlog[place] > length / 4) &&
        backlogs.slice(1).every((later, step) => later.mean[place] >= OVERLOAD.growth * backlogs[step].mean[place]),
    );
    backlogs.shift();
    // A queue also grows, for a while, behind a user whose one cycle is very long.
    const { entries, tasks } = blueprint.network;
    const haveCycled = blueprint.layout.entry.every(
      (slot, entry) => !tasks.isReference[entries.task[entry]] || sample.total(cells(slot)) >= 10 * segments.length,
    );
    if (growing >= 0 && haveCycled) throw new ModelError([overloaded(blueprint.network, growing)]);
  }

  private caveats(sample: Sample): Diagnostic[] {
    const { network, layout } = this.blueprint;
    const { precision: target } = this.settings;
    const caveats: Diagnostic[] = [];
    const warn = (code: string, message: string): unknown => caveats.push({ severity: "warning", code, message });
    if (!this.isSteady) {
      warn(
        "not-steady",
        "The simulation ended before the model was seen to settle, so its figures may be off by more than their intervals. Run it longer. If it never settles, a queue is overloaded.",
      );
    }
    if (this.ended === "budget" && target > 0 && this.precision > target) {
      const reached = this.precision < Infinity ? `at ±${this.precision.toPrecision(2)}%, ` : "";
      warn(
        "imprecise",
        `The simulation used up its budget ${reached}short of the ±${target}% asked for. Give it more time.`,
      );
    }
    const unseen = network.entries.name.filter((_, entry) => sample.total(cells(layout.entry[entry])) === 0);
    if (unseen.length > 0) {
      const names = unseen.slice(0, 3).map((name) => `"${name}"`);
      const others = unseen.length > 3 ? ` and ${unseen.length - 3} more` : "";
      caveats.push({
        severity: this.precision < Infinity ? "note" : "warning",
        code: "never-served",
        message: `No request was completed by ${unseen.length > 1 ? "entries" : "entry"} ${names.join(", ")}${others}, so the times shown there are 0 for want of data.`,
        element: { kind: "entry", name: unseen[0] },
      });
    }
    return caveats;
  }
}
