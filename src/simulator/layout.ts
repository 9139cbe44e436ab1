import { DEFAULT_BINS, type HistogramRequest } from "../model/model";
import type { Network } from "../model/network";
import { CallCell, DecisionCell, EntryCell, LockCell, Sum, WorkCell } from "./terms";

/** The cells of a requested histogram: underflow, `count` bins, overflow. */
export interface Bins {
  readonly slot: number;
  readonly min: number;
  readonly width: number;
  readonly count: number;
}

/** The slots of all elements in a tally. */
export interface Layout {
  readonly size: number;
  readonly activity: readonly number[];
  readonly entry: readonly number[];
  /** Two runs of `WorkCell`, for entries that run a graph. */
  readonly phases: readonly number[];
  /** The call that stands for an entry's open arrivals or its users. */
  readonly arrival: readonly number[];
  readonly call: readonly number[];
  readonly join: readonly number[];
  readonly lock: readonly number[];
  readonly decision: readonly number[];
  readonly abortCall: readonly number[];
  readonly activityBins: readonly (Bins | null)[];
  readonly phaseBins: readonly (readonly (Bins | null)[])[];
  readonly joinBins: readonly (Bins | null)[];
  readonly taskBins: readonly (Bins | null)[];
}

export function layOut({ activities, entries, calls, links, tasks, decisions }: Network): Layout {
  let size = 0;
  const reserve = (cells: number): number => {
    size += cells;
    return size - cells;
  };
  const slots = (count: number, cells: number): number[] => Array.from({ length: count }, () => reserve(cells));
  const bins = (request?: HistogramRequest): Bins | null => {
    if (!request) return null;
    const count = request.max > request.min ? (request.bins ?? DEFAULT_BINS) : 0;
    return { slot: reserve(count + 2), min: request.min, width: count && (request.max - request.min) / count, count };
  };
  const layout = {
    activity: slots(activities.count, WorkCell.Size),
    entry: slots(entries.count, EntryCell.Size),
    call: slots(calls.count, CallCell.Size),
    arrival: slots(entries.count, CallCell.Size),
    phases: entries.isGraph.map((isGraph) => reserve(isGraph ? 2 * WorkCell.Size : 0)),
    join: links.join.map((join) => reserve(join === "and" ? Sum.Square + 1 : 0)),
    lock: tasks.scheduling.map((kind) => reserve(kind === "semaphore" || kind === "rwlock" ? LockCell.Size : 0)),
    decision: slots(decisions.count, DecisionCell.Size),
    abortCall: slots(decisions.count, CallCell.Size),
    activityBins: activities.histogram.map(bins),
    phaseBins: entries.histograms.map((list) => [1, 2].map((phase) => bins(list.find((h) => h.phase === phase)))),
    joinBins: links.histogram.map(bins),
    taskBins: tasks.histogram.map(bins),
  };
  return { ...layout, size };
}
