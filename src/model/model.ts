/**
 * The Model: what the user wrote, as plain immutable data. Elements refer to each other by name, and an
 * optional field is absent when the user left it at its default. A Model may hold faults (a call to no
 * entry, a name used twice), so that it can be opened and mended; `checkModel` finds them.
 */

/** A number (`Infinity` for an unlimited multiplicity), a parameter (`"$users"`) or an expression (`"1 - $hit"`). */
export type Value = number | string;

/** What a file held that Strata does not interpret, kept so that it is written back. */
export interface Foreign {
  readonly attributes?: Readonly<Record<string, string>>;
  /** Child elements, each as well-formed XML text. */
  readonly elements?: readonly string[];
}

/** A SPEX observation: after each solution, `variable` takes the value of a result. */
export interface Observation {
  /** The result's attribute name in LQNX, such as `throughput` or `phase1-service-time`. */
  readonly result: string;
  readonly variable: string;
  /** Takes the half-width of the interval at this level, in percent. */
  readonly confidence?: { readonly level: number; readonly variable: string };
}

interface Element {
  readonly comment?: string;
  readonly observations?: readonly Observation[];
  readonly foreign?: Foreign;
}

export type ProcessorScheduling = "fcfs" | "ps" | "inf" | "rand" | "hol" | "pri" | "ps-hol" | "ps-pp" | "cfs";

export interface Processor extends Element {
  readonly name: string;
  /** `pri` is preemptive-resume priority, which the schema spells `pp`. */
  readonly scheduling: ProcessorScheduling;
  /** Cores. */
  readonly multiplicity?: Value;
  readonly speed?: Value;
  readonly quantum?: Value;
  readonly replication?: Value;
}

/** Tasks that share a fraction of a fair-share processor. */
export interface Group extends Element {
  readonly name: string;
  readonly processor: string;
  readonly share: Value;
  /** The share is a ceiling rather than a guarantee. */
  readonly cap?: boolean;
}

/** `ref`, `burst` and `uniform` tasks are the users: they make requests and accept none. */
export type TaskScheduling =
  "ref" | "burst" | "uniform" | "fcfs" | "inf" | "hol" | "pri" | "poll" | "semaphore" | "rwlock";

/** How many replicas of another task one replica of this task talks to. */
export interface Fan {
  readonly task: string;
  readonly count: Value;
}

/** Bins of a histogram that does not say how many. */
export const DEFAULT_BINS = 20;

export interface HistogramRequest {
  readonly min: number;
  readonly max: number;
  readonly bins?: number;
}

export interface Task extends Element {
  readonly name: string;
  readonly processor: string;
  readonly group?: string;
  readonly scheduling: TaskScheduling;
  /** Threads, or users for a reference task. */
  readonly multiplicity?: Value;
  readonly thinkTime?: Value;
  /** Priority at the processor; higher goes first. */
  readonly priority?: Value;
  readonly replication?: Value;
  /** Room for waiting asynchronous requests; 0 is unlimited. */
  readonly queueLength?: Value;
  /** Tokens that a semaphore starts with. */
  readonly initially?: Value;
  readonly fanOut?: readonly Fan[];
  readonly fanIn?: readonly Fan[];
  readonly histogram?: HistogramRequest;
  readonly entries: readonly Entry[];
  readonly activities: readonly Activity[];
  readonly precedences: readonly Precedence[];
}

export type LockRole = "wait" | "signal" | "r-lock" | "r-unlock" | "w-lock" | "w-unlock";

/** An entry runs either its `phases` or the task's activity graph from `start`. */
export interface Entry extends Element {
  readonly name: string;
  /** In ascending order of `phase`; any may be missing. */
  readonly phases: readonly Phase[];
  readonly start?: string;
  readonly forwards: readonly Forward[];
  readonly arrivalRate?: Value;
  /** Priority in the task's queue; higher goes first. */
  readonly priority?: Value;
  /** What the entry does to its semaphore or read-write lock. */
  readonly lock?: LockRole;
  /** Histograms of the phases of an entry that runs a graph. */
  readonly histograms?: readonly (HistogramRequest & { readonly phase: PhaseNumber })[];
}

/** What a phase or an activity does: processor demand, cut into slices by calls. */
export interface Work extends Element {
  readonly demand: Value;
  /** Squared coefficient of variation of one slice; 1 (exponential) when absent. */
  readonly cvSquared?: Value;
  readonly thinkTime?: Value;
  /** Results give the share of executions that take longer than this. */
  readonly maxServiceTime?: Value;
  /** Deterministic work makes exactly its numbers of calls; stochastic work (the default) a geometric number. */
  readonly callOrder?: "stochastic" | "deterministic";
  readonly calls: readonly Call[];
  readonly histogram?: HistogramRequest;
}

export type PhaseNumber = 1 | 2 | 3;

export interface Phase extends Work {
  readonly phase: PhaseNumber;
  /** Present when the file named it other than `<entry>_ph<phase>`. */
  readonly name?: string;
}

export interface Activity extends Work {
  /** Unique within its task. */
  readonly name: string;
  /** Entries that are answered when this activity ends. */
  readonly replies?: readonly string[];
}

export interface Call extends Element {
  readonly kind: "sync" | "async";
  readonly to: string;
  readonly mean: Value;
}

export interface Forward extends Element {
  readonly to: string;
  readonly probability: Value;
}

export type JoinKind = "single" | "or" | "and";
export type ForkKind = "single" | "or" | "and" | "loop";

export interface Branch {
  readonly activity: string;
  /** The probability of an OR branch, or the mean repetitions of a loop branch. */
  readonly weight?: Value;
}

/** Control passes from the activities in `from`, by `join`, to those in `to` (which may be empty), by `fork`. */
export interface Precedence extends Element {
  readonly join: JoinKind;
  readonly from: readonly string[];
  /** Branches that an AND join waits for; all when absent or 0. */
  readonly quorum?: Value;
  readonly fork: ForkKind;
  readonly to: readonly Branch[];
  /** The activity that follows a loop. */
  readonly end?: string;
  readonly histogram?: HistogramRequest;
}

/** Guards the synchronous calls to one entry, its resource. */
export interface Decision extends Element {
  readonly name: string;
  readonly type: "abort" | "retry" | "timeout";
  /** The entry on the success path. */
  readonly resource: string;
  /** The only caller that is guarded; every caller when absent. */
  readonly from?: string;
  /** The entry that is called after the last failed attempt. */
  readonly abortTo?: string;
  /** Mean delay of the abort path when it has no entry. */
  readonly abortDelay?: Value;
  readonly queueLimit?: Value;
  readonly timeout?: Value;
  /** Whether the timeout ends with the wait for a thread (the default) or with the reply. */
  readonly timeoutOn?: "wait" | "response";
  /** Negative for no end. */
  readonly maxRetries?: Value;
  readonly sleep?: Value;
  readonly backoff?: Value;
  readonly jitter?: Value;
  /** Kept from files; these three change no result. */
  readonly retryTo?: string;
  readonly decisionEntry?: string;
  readonly pathNames?: Readonly<Partial<Record<"success" | "abort" | "retry", string>>>;
}

export interface Parameter {
  /** With its dollar sign. */
  readonly name: string;
  readonly value: number;
  /** The range of its slider. */
  readonly min?: number;
  readonly max?: number;
  readonly step?: number;
}

export interface Pragma {
  readonly name: string;
  readonly value: string;
}

/** The `solver-params` of lqns. */
export interface SolverSettings extends Element {
  readonly convergence?: Value;
  readonly iterationLimit?: Value;
  readonly underrelaxation?: Value;
  readonly printInterval?: Value;
}

/** The sections of a SPEX experiment, as source text in the classic syntax, a statement to a line. */
export interface Spex {
  readonly parameters?: string;
  readonly results?: string;
  readonly convergence?: string;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Note extends Point {
  readonly id: string;
  readonly text: string;
}

export interface Diagram {
  /** Top-left corners by `elementKey`; an activity's is from its task's first entry. The rest are laid out. */
  readonly positions: Readonly<Record<string, Point>>;
  readonly notes?: readonly Note[];
  /** Tasks whose activity graphs are hidden. */
  readonly folded?: readonly string[];
  readonly processors?: "nodes" | "badges" | "hidden";
}

export interface Model {
  readonly name: string;
  readonly description?: string;
  /** The comments of its file that belong to no element. */
  readonly comment?: string;
  /** Shown beside values; no engine reads it. */
  readonly timeUnit?: string;
  readonly processors: readonly Processor[];
  readonly groups: readonly Group[];
  readonly tasks: readonly Task[];
  readonly decisions: readonly Decision[];
  readonly parameters: readonly Parameter[];
  readonly pragmas: readonly Pragma[];
  readonly settings: SolverSettings;
  readonly lqx?: string;
  readonly spex?: Spex;
  readonly diagram: Diagram;
  readonly foreign?: Foreign;
}

export const EMPTY_MODEL: Model = {
  name: "untitled",
  processors: [],
  groups: [],
  tasks: [],
  decisions: [],
  parameters: [],
  pragmas: [],
  settings: {},
  diagram: { positions: {} },
};

/** Whether tasks with this scheduling are users. */
export function isReference(scheduling: TaskScheduling): boolean {
  return scheduling === "ref" || scheduling === "burst" || scheduling === "uniform";
}
