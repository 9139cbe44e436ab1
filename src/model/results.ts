import type { Diagnostic } from "./diagnostic";
import { type CallRef, type ElementRef, elementKey, type ForwardRef } from "./element";
import type { PhaseNumber } from "./model";

/**
 * Results: one type for every engine. Figures mean what they mean in lqns. Utilizations count busy
 * threads or cores, so they reach the multiplicity, and every figure of a replicated element is for one replica.
 */

export interface Figure {
  readonly value: number;
  /** Half-width of the 95% confidence interval of a simulated value. */
  readonly interval?: number;
}

/** The distribution of a time. */
export interface Distribution {
  /** `level` is in percent. */
  readonly percentiles: readonly { readonly level: number; readonly time: Figure }[];
  /** Points of the distribution function, in ascending time. */
  readonly cdf: readonly { readonly time: number; readonly probability: number }[];
}

/** The bins that a `HistogramRequest` asked for, between an underflow and an overflow bin. */
export type Histogram = readonly { readonly begin: number; readonly end: number; readonly probability: Figure }[];

export interface ProcessorResult {
  readonly name: string;
  readonly utilization: Figure;
}

export interface GroupResult {
  readonly name: string;
  /** Busy cores. */
  readonly utilization: Figure;
  /** Cores that the group is entitled to, after normalization. */
  readonly share?: number;
}

export interface LockResult {
  /** Mean time from the grant of the lock to its release. */
  readonly holding: Figure;
  readonly holdingVariance?: Figure;
  readonly waiting?: Figure;
  readonly waitingVariance?: Figure;
  readonly utilization: Figure;
}

export interface TaskResult {
  readonly name: string;
  readonly throughput: Figure;
  /** Threads that hold a request, working or blocked. Users count while they do not think. */
  readonly utilization: Figure;
  readonly processorUtilization: Figure;
  /** Probability of 0, 1, 2, … busy threads. */
  readonly busyThreads?: readonly number[];
  readonly semaphore?: LockResult;
  readonly readers?: LockResult;
  readonly writers?: LockResult;
  readonly histogram?: Histogram;
}

export interface WorkResult {
  /** Time from start to end of one execution, with all waits and calls. */
  readonly serviceTime: Figure;
  readonly serviceVariance?: Figure;
  readonly utilization: Figure;
  /** Time spent queued for the processor in one execution, over all of its slices. */
  readonly processorWait: Figure;
  /** Share of executions longer than `maxServiceTime`. */
  readonly exceeded?: Figure;
  readonly histogram?: Histogram;
}

export interface PhaseResult extends WorkResult {
  readonly phase: PhaseNumber;
}

export interface EntryResult {
  readonly name: string;
  readonly task: string;
  readonly throughput: Figure;
  readonly utilization: Figure;
  readonly processorUtilization: Figure;
  /** Time for which a request holds a thread: the sum of the phases. */
  readonly serviceTime: Figure;
  readonly cvSquared?: Figure;
  /** For an entry that runs a graph, phase 1 ends with the reply and phase 2 is the rest. */
  readonly phases: readonly PhaseResult[];
  /** Mean time from a request's arrival to its reply, with queueing and forwarding. For users: a cycle less its think time. */
  readonly responseTime?: Figure;
  readonly responseDistribution?: Distribution;
  /** Throughput if nothing ever queued. */
  readonly throughputBound?: number;
  /** Queueing delay of open arrivals, without service. */
  readonly openWait?: Figure;
  /** Share of open arrivals that find the buffer full. */
  readonly openLoss?: Figure;
}

export interface ActivityResult extends WorkResult {
  readonly task: string;
  readonly name: string;
  readonly throughput: Figure;
  readonly processorUtilization: Figure;
}

export interface CallResult {
  readonly call: CallRef | ForwardRef;
  /** Queueing delay of one call, without service. */
  readonly wait: Figure;
  readonly waitVariance?: Figure;
  /** Share of asynchronous calls that find the buffer full. */
  readonly loss?: Figure;
}

export interface JoinResult {
  readonly task: string;
  /** Index among the task's precedences. */
  readonly precedence: number;
  /** Time from the fork to the end of the join. */
  readonly delay: Figure;
  readonly delayVariance?: Figure;
  readonly histogram?: Histogram;
}

export interface DecisionResult {
  readonly name: string;
  readonly successProbability: Figure;
  /** Over all requests. */
  readonly meanRetries: Figure;
  readonly retriesOfSuccessful: Figure;
  /** Mean time from the first attempt until the caller carries on, on each path. */
  readonly successTime: Figure;
  readonly abortTime: Figure;
  readonly successThroughput: Figure;
  /** Share of the resource's work whose reply is thrown away. */
  readonly wastedShare: Figure;
}

/** One submodel of a layered solution. */
export interface LayerResult {
  /** From 1, at the top. */
  readonly layer: number;
  readonly method: string;
  readonly clients: readonly { readonly task: string; readonly population: number; readonly thinkTime: number }[];
  readonly servers: readonly { readonly kind: "task" | "processor"; readonly name: string; readonly servers: number }[];
  /** Milliseconds spent on it. */
  readonly elapsed?: number;
  /** Largest relative change of its waits in each iteration. */
  readonly changes?: readonly number[];
}

export interface SimulationSummary {
  readonly seed: number;
  /** Model time that was measured, and that was dropped as warm-up, over all replications. */
  readonly time: number;
  readonly warmUp: number;
  readonly replications: number;
  readonly requests: number;
  /** The widest relative half-width among the figures that decide when to stop, in percent. */
  readonly precision: number;
  readonly ended: "precision" | "budget" | "stopped" | "running";
}

/** The `method` of the solver's results where the whole model has a product form, and no layers approximate it. */
export const EXACT_MVA = "exact MVA";

export interface Results {
  readonly engine: "solver" | "simulator" | "markov" | "stored";
  /** The method in a few words, for people. */
  readonly method: string;
  /** False when the figures are only the last of an unfinished iteration, or missed their precision. */
  readonly converged: boolean;
  readonly iterations?: number;
  /** The last relative change of the iteration. */
  readonly residual?: number;
  readonly processors: readonly ProcessorResult[];
  readonly groups: readonly GroupResult[];
  readonly tasks: readonly TaskResult[];
  readonly entries: readonly EntryResult[];
  readonly activities: readonly ActivityResult[];
  readonly calls: readonly CallResult[];
  readonly joins: readonly JoinResult[];
  readonly decisions: readonly DecisionResult[];
  readonly layers?: readonly LayerResult[];
  readonly simulation?: SimulationSummary;
  /** What the engine has to say about these figures. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Results by the name of their element. */
export interface ResultIndex {
  processor(name: string): ProcessorResult | undefined;
  group(name: string): GroupResult | undefined;
  task(name: string): TaskResult | undefined;
  entry(name: string): EntryResult | undefined;
  activity(task: string, name: string): ActivityResult | undefined;
  call(ref: CallRef | ForwardRef): CallResult | undefined;
  join(task: string, precedence: number): JoinResult | undefined;
  decision(name: string): DecisionResult | undefined;
}

/** A look-up whose map is built on first use, since a sweep reads few kinds of result. */
function lookUp<Row>(rows: readonly Row[], keyOf: (row: Row) => string): (key: string) => Row | undefined {
  let byKey: Map<string, Row> | undefined;
  return (key) => {
    byKey ??= new Map(rows.map((row) => [keyOf(row), row]));
    return byKey.get(key);
  };
}

export function indexResults(results: Results): ResultIndex {
  const byName = <Row extends { name: string }>(rows: readonly Row[]) => lookUp(rows, (row) => row.name);
  const byRef = <Row>(rows: readonly Row[], refOf: (row: Row) => ElementRef) => {
    const find = lookUp(rows, (row) => elementKey(refOf(row)));
    return (ref: ElementRef) => find(elementKey(ref));
  };
  const activity = byRef(results.activities, ({ task, name }) => ({ kind: "activity", task, name }));
  const join = byRef(results.joins, ({ task, precedence }) => ({ kind: "precedence", task, index: precedence }));
  return {
    processor: byName(results.processors),
    group: byName(results.groups),
    task: byName(results.tasks),
    entry: byName(results.entries),
    decision: byName(results.decisions),
    call: byRef(results.calls, (row) => row.call),
    activity: (task, name) => activity({ kind: "activity", task, name }),
    join: (task, index) => join({ kind: "precedence", task, index }),
  };
}
