import type { Figure } from "../model/results";
import type { Blueprint } from "./blueprint";
import { cells, type Sample, type Total } from "./estimate";
import { DecisionCell, EntryCell, Sum } from "./terms";

/** An entry that serves less than this share of all requests does not hold up the end of a run. */
const RARE = 0.02;

/** A figure that decides when the warm-up is over and when the run is precise enough. */
export interface KeyFigure {
  readonly above: Total;
  readonly below: Total;
  /** Whether it must reach the precision. All must be steady. */
  readonly isBinding: boolean;
  /** For a probability, whose precision is in points. */
  readonly scale?: number;
}

const duration: Total = (measures) => measures.duration;

/**
 * Throughput and response time wherever load enters, throughput and service time of all but rare entries,
 * and the success of decisions.
 */
export function keyFigures({ network, layout }: Blueprint, sample: Sample): KeyFigure[] {
  const { entries, tasks, calls } = network;
  const counts = layout.entry.map((slot) => sample.total(cells(slot + Sum.Count)));
  const often = RARE * counts.reduce((sum, count) => sum + count, 0);
  const figures = layout.entry.flatMap((slot, entry) => {
    const count = cells(slot + Sum.Count);
    const takesLoad = tasks.isReference[entries.task[entry]] || entries.arrivalRate[entry] > 0;
    const isCommon = counts[entry] >= often;
    const own: KeyFigure[] = [];
    if (takesLoad || isCommon) own.push({ above: count, below: duration, isBinding: true });
    if (isCommon) own.push({ above: cells(slot + Sum.Time), below: count, isBinding: true });
    if (takesLoad || entries.incoming[entry].some((call) => calls.kind[call] === "async")) {
      own.push({
        above: cells(slot + EntryCell.Response),
        below: cells(slot + EntryCell.Replies),
        isBinding: takesLoad,
      });
    }
    return own;
  });
  for (const slot of layout.decision) {
    const below = cells(slot + DecisionCell.Successes, slot + DecisionCell.Aborts);
    figures.push({ above: cells(slot + DecisionCell.Successes), below, isBinding: sample.total(below) > 0, scale: 1 });
  }
  return figures;
}

/** The widest interval of the binding figures, in percent. Infinity while one of them has not been observed. */
export function precisionOf(sample: Sample, figures: readonly KeyFigure[]): number {
  let widest = 0;
  for (const { above, below, isBinding, scale } of figures) {
    if (!isBinding) continue;
    const { value, interval = Infinity } = sample.ratio(above, below);
    if (interval > 0) widest = Math.max(widest, interval / (scale ?? value));
  }
  return 100 * widest;
}

/** Twice the 95% interval is passed by chance about once in 2,000 times. A difference under 0.5% is let be. */
function differ(early: Figure, late: Figure, scale = late.value): boolean {
  const noise = Math.hypot(early.interval ?? Infinity, late.interval ?? Infinity);
  return Math.abs(early.value - late.value) > Math.max(2 * noise, 0.005 * scale);
}

/** Whether any figure differs between an earlier and a later part of the run by more than chance explains. */
export function drifts(early: Sample, late: Sample, figures: readonly KeyFigure[]): boolean {
  return figures.some(({ above, below, scale }) => differ(early.ratio(above, below), late.ratio(above, below), scale));
}

/** The longest time that a user takes for a cycle, or an open arrival for its response. */
export function longestCycle({ network, layout }: Blueprint, sample: Sample): number {
  const { entries, tasks } = network;
  return layout.entry.reduce((longest, slot, entry) => {
    const task = entries.task[entry];
    if (!tasks.isReference[task] && entries.arrivalRate[entry] === 0) return longest;
    const response = sample.ratio(cells(slot + EntryCell.Response), cells(slot + EntryCell.Replies)).value;
    return Math.max(longest, response + (tasks.isReference[task] ? tasks.thinkTime[task] : 0));
  }, 0);
}
