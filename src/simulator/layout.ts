import type { HistogramRequest } from "../model/model";
import type { Network } from "../model/network";

/**
 * A replication adds all that it measures into one array, its tally. An element owns a run of cells from
 * its slot, shared by its replicas. Each run starts with the `Sum` of a time.
 */
export enum Sum {
  Count = 0,
  Time = 1,
  Square = 2,
}

/** Executions of an activity, or of a phase of an entry that runs a graph. */
export enum WorkCell {
  ProcessorWait = 3,
  Demand = 4,
  Exceeded = 5,
  Size = 6,
}

/** Requests that have held a thread. */
export enum EntryCell {
  Replies = 3,
  Response = 4,
  /** Thread time of requests that were unfinished at the end, less that of those unfinished at the start. */
  Unfinished = 5,
  Size = 6,
}

/** Waits for a thread. */
export enum CallCell {
  Lost = 3,
  Size = 4,
}

export enum DecisionCell {
  Successes = 0,
  SuccessTime = 1,
  SuccessRetries = 2,
  Aborts = 3,
  AbortTime = 4,
  AbortRetries = 5,
  Wasted = 6,
  Size = 7,
}

/** Two `Sum`s of holding times. A semaphore uses the first. */
export enum LockCell {
  Readers = 0,
  Writers = 3,
  Size = 6,
}

/** The cells of a requested histogram: underflow, `count` bins, overflow. */
export interface Bins {
  readonly slot: number;
  readonly min: number;
  readonly width: number;
  readonly count: number;
}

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

const DEFAULT_BINS = 20;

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

export function addTime(tally: Float64Array, slot: number, time: number): void {
  tally[slot + Sum.Count]++;
  tally[slot + Sum.Time] += time;
  tally[slot + Sum.Square] += time * time;
}

export function addToBins(tally: Float64Array, bins: Bins | null, time: number): void {
  if (bins === null) return;
  const bin = time < bins.min ? -1 : bins.count && Math.min(bins.count, Math.floor((time - bins.min) / bins.width));
  tally[bins.slot + 1 + bin]++;
}
