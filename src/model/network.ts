import type { CallRef, ForwardRef, WorkRef } from "./element";
import type { ForkKind, HistogramRequest, JoinKind, LockRole, ProcessorScheduling, TaskScheduling } from "./model";

/**
 * The Network: a sound Model with its numbers bound and its names resolved, which every engine starts from.
 * Each table has one column for each property and one row for each element, in the Model's order.
 * Phases become a sequence of activities whose first one replies, so engines know activity graphs only.
 * The `Float64Array` columns change when a sweep binds new numbers; nothing else does.
 */

/** The index that stands for no element. */
export const NONE = -1;

type Lists = readonly (readonly number[])[];

interface ProcessorTable {
  readonly count: number;
  readonly name: readonly string[];
  readonly scheduling: readonly ProcessorScheduling[];
  /** `Infinity` for a delay. */
  readonly cores: Float64Array;
  readonly speed: Float64Array;
  readonly quantum: Float64Array;
  readonly replicas: Float64Array;
  readonly tasks: Lists;
}

interface GroupTable {
  readonly count: number;
  readonly name: readonly string[];
  readonly processor: Int32Array;
  /** As written, not normalized. */
  readonly share: Float64Array;
  readonly capped: readonly boolean[];
}

interface TaskTable {
  readonly count: number;
  readonly name: readonly string[];
  readonly scheduling: readonly TaskScheduling[];
  /** A user picks one of its task's entries at random in each cycle. */
  readonly isReference: readonly boolean[];
  readonly processor: Int32Array;
  readonly group: Int32Array;
  /** Threads or users; `Infinity` for an infinite server. */
  readonly threads: Float64Array;
  readonly thinkTime: Float64Array;
  readonly priority: Float64Array;
  readonly replicas: Float64Array;
  /** 0 is unlimited. */
  readonly queueLength: Float64Array;
  /** NaN when not given. */
  readonly initially: Float64Array;
  readonly histogram: readonly (HistogramRequest | undefined)[];
  readonly entries: Lists;
  readonly activities: Lists;
}

interface EntryTable {
  readonly count: number;
  readonly name: readonly string[];
  readonly task: Int32Array;
  /** The first activity. */
  readonly start: Int32Array;
  /** Whether the Model gives it an activity graph rather than phases. */
  readonly isGraph: readonly boolean[];
  readonly arrivalRate: Float64Array;
  readonly priority: Float64Array;
  readonly lock: readonly (LockRole | undefined)[];
  readonly histograms: readonly (readonly (HistogramRequest & { readonly phase: number })[])[];
  /** Its forwarding calls, of which a reply takes at most one. */
  readonly forwards: Lists;
  /** Calls of every kind that arrive here. */
  readonly incoming: Lists;
}

interface ActivityTable {
  readonly count: number;
  readonly ref: readonly WorkRef[];
  readonly task: Int32Array;
  /** For a phase, its entry and number. For an activity of a graph, NONE and 0. */
  readonly entry: Int32Array;
  readonly phase: Int32Array;
  /** As written: divide by the processor's speed. */
  readonly demand: Float64Array;
  readonly cvSquared: Float64Array;
  readonly thinkTime: Float64Array;
  /** 0 when not given. */
  readonly maxServiceTime: Float64Array;
  readonly deterministic: readonly boolean[];
  readonly histogram: readonly (HistogramRequest | undefined)[];
  readonly calls: Lists;
  /** Entries that it answers when it ends. A request that no activity answers is answered when all its work ends. */
  readonly replies: Lists;
  /** The link that control passes to, or NONE. */
  readonly next: Int32Array;
}

/** Precedences, and the steps from one phase to the next. */
interface LinkTable {
  readonly count: number;
  readonly task: Int32Array;
  /** Index among the task's precedences in the Model; NONE between phases. */
  readonly precedence: Int32Array;
  readonly join: readonly JoinKind[];
  readonly from: Lists;
  /** 0 for all. */
  readonly quorum: Float64Array;
  readonly fork: readonly ForkKind[];
  readonly to: Lists;
  /** Beside `to`: OR probabilities or loop counts, and otherwise 1. */
  readonly weights: readonly Float64Array[];
  /** The activity after a loop, or NONE. */
  readonly end: Int32Array;
  readonly histogram: readonly (HistogramRequest | undefined)[];
}

export type CallKind = "sync" | "async" | "forward";

interface CallTable {
  readonly count: number;
  readonly ref: readonly (CallRef | ForwardRef)[];
  readonly kind: readonly CallKind[];
  /** The calling activity; for forwarding, the entry. */
  readonly from: Int32Array;
  readonly fromTask: Int32Array;
  readonly to: Int32Array;
  /** Mean calls to each of the `fanOut` replicas in one execution; for forwarding, the probability. */
  readonly mean: Float64Array;
  readonly fanOut: Float64Array;
  readonly fanIn: Float64Array;
  /** The decision that guards it, or NONE. */
  readonly decision: Int32Array;
}

interface DecisionTable {
  readonly count: number;
  readonly name: readonly string[];
  /** An attempt fails by `timeout` if true, and otherwise on finding no thread and `queueLimit` requests waiting. */
  readonly isTimeout: readonly boolean[];
  readonly onResponse: readonly boolean[];
  readonly resource: Int32Array;
  /** The entry of the abort path, or NONE. */
  readonly abortTo: Int32Array;
  readonly abortDelay: Float64Array;
  /** Defaults to 0, and for a timeout to `Infinity`. */
  readonly queueLimit: Float64Array;
  /** `Infinity` unless `isTimeout`. */
  readonly timeout: Float64Array;
  /** `Infinity` for no end. */
  readonly maxRetries: Float64Array;
  readonly sleep: Float64Array;
  readonly backoff: Float64Array;
  readonly jitter: Float64Array;
}

export interface Network {
  readonly name: string;
  readonly processors: ProcessorTable;
  readonly groups: GroupTable;
  readonly tasks: TaskTable;
  readonly entries: EntryTable;
  readonly activities: ActivityTable;
  readonly links: LinkTable;
  readonly calls: CallTable;
  readonly decisions: DecisionTable;
  /** By name in lower case; the last of a name wins. */
  readonly pragmas: Readonly<Record<string, string>>;
}
