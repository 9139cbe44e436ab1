import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";
import type { EntryResult, Figure, Histogram, LockResult, Results, TaskResult } from "../../model/results";
import { indexResults, type ResultIndex } from "../../model/results";

/** Results by the names that lqns gives them. Each table goes from such a name to its field in Results. */

export type Figures = Record<string, Figure | undefined>;

const USE = {
  throughput: "throughput",
  utilization: "utilization",
  "proc-utilization": "processorUtilization",
} as const;

export const TASK_FIGURES = USE;

export const ENTRY_FIGURES = {
  ...USE,
  "squared-coeff-variation": "cvSquared",
  "loss-probability": "openLoss",
  "response-time": "responseTime",
} as const;

export const PHASE_FIGURES = {
  "proc-waiting": "processorWait",
  "service-time": "serviceTime",
  utilization: "utilization",
  "service-time-variance": "serviceVariance",
  "prob-exceed-max-service-time": "exceeded",
} as const;

export const ACTIVITY_FIGURES = { ...PHASE_FIGURES, ...USE } as const;

export const CALL_FIGURES = {
  waiting: "wait",
  "waiting-variance": "waitVariance",
  "loss-probability": "loss",
} as const;

export const JOIN_FIGURES = { "join-waiting": "delay", "join-variance": "delayVariance" } as const;

export const DECISION_FIGURES = {
  "success-probability": "successProbability",
  "mean-retries": "meanRetries",
  "retries-of-successful": "retriesOfSuccessful",
  "success-time": "successTime",
  "abort-time": "abortTime",
  "success-throughput": "successThroughput",
  "wasted-share": "wastedShare",
} as const;

const readWriteFigures = (prefix: string): Record<string, keyof LockResult> => ({
  [`${prefix}-holding`]: "holding",
  [`${prefix}-holding-variance`]: "holdingVariance",
  [`${prefix}-waiting`]: "waiting",
  [`${prefix}-waiting-variance`]: "waitingVariance",
  [`${prefix}-utilization`]: "utilization",
});

/** By the field of a task's result. What lqsim calls a semaphore's waiting is the time for which it is held. */
export const LOCK_FIGURES: Readonly<Record<"semaphore" | "readers" | "writers", Record<string, keyof LockResult>>> = {
  semaphore: {
    "semaphore-waiting": "holding",
    "semaphore-waiting-variance": "holdingVariance",
    "semaphore-utilization": "utilization",
  },
  readers: readWriteFigures("rwlock-reader"),
  writers: readWriteFigures("rwlock-writer"),
};

/** Results that the schema of LQNX has no attribute for. In a .lqxo they stand in annotations. */
export const BEYOND_SCHEMA = /^(response-time|share|phase\d-prob-exceed.*|rwlock-\w+-holding-variance)$/;

function pick<Field extends string>(
  row: Partial<Record<Field, Figure>> | undefined,
  table: Readonly<Record<string, Field>>,
  figures: Figures = {},
  prefix = "",
): Figures {
  if (row) for (const name in table) figures[prefix + name] = row[table[name]];
  return figures;
}

/** The interval of a sum is at most the sum of the intervals, however its terms are correlated. */
export function sumOf(one: Figure, other: Figure): Figure {
  const value = one.value + other.value;
  const isExact = one.interval === undefined && other.interval === undefined;
  return isExact ? { value } : { value, interval: (one.interval ?? 0) + (other.interval ?? 0) };
}

const exact = (value: number | undefined): Figure | undefined => (value === undefined ? undefined : { value });

/** The results of each element under the names of lqns, for the formats that store them. */
export class ResultAttributes {
  private readonly index: ResultIndex;
  private readonly entriesOf: Map<string, readonly { readonly name: string }[]>;
  private readonly graphEntries = new Set<string>();

  constructor(model: Model, results: Results) {
    this.index = indexResults(results);
    this.entriesOf = new Map(model.tasks.map((task) => [task.name, task.entries]));
    for (const task of model.tasks) {
      for (const entry of task.entries) if (entry.start !== undefined) this.graphEntries.add(entry.name);
    }
  }

  /** Empty for an element without results. The phases of an entry that runs a graph stand on the entry. */
  of(ref: ElementRef): Figures {
    const { index } = this;
    switch (ref.kind) {
      case "processor":
        return { utilization: index.processor(ref.name)?.utilization };
      case "group":
        return { utilization: index.group(ref.name)?.utilization, share: exact(index.group(ref.name)?.share) };
      case "task":
        return this.ofTask(index.task(ref.name));
      case "entry":
        return this.ofEntry(index.entry(ref.name));
      case "phase":
        return pick(
          index.entry(ref.entry)?.phases.find(({ phase }) => phase === ref.phase),
          PHASE_FIGURES,
        );
      case "activity":
        return pick(index.activity(ref.task, ref.name), ACTIVITY_FIGURES);
      case "call":
      case "forward":
        return pick(index.call(ref), CALL_FIGURES);
      case "precedence":
        return pick(index.join(ref.task, ref.index), JOIN_FIGURES);
      case "decision":
        return pick(index.decision(ref.name), DECISION_FIGURES);
      default:
        return {};
    }
  }

  histogramOf(ref: ElementRef): Histogram | undefined {
    const { index } = this;
    if (ref.kind === "task") return index.task(ref.name)?.histogram;
    if (ref.kind === "activity") return index.activity(ref.task, ref.name)?.histogram;
    if (ref.kind === "precedence") return index.join(ref.task, ref.index)?.histogram;
    if (ref.kind !== "phase") return undefined;
    return index.entry(ref.entry)?.phases.find(({ phase }) => phase === ref.phase)?.histogram;
  }

  private ofTask(task: TaskResult | undefined): Figures {
    if (!task) return {};
    const figures = pick(task, TASK_FIGURES);
    for (const { name } of this.entriesOf.get(task.name) ?? []) {
      for (const { phase, utilization } of this.index.entry(name)?.phases ?? []) {
        const key = `phase${phase}-utilization`;
        figures[key] = sumOf(figures[key] ?? { value: 0 }, utilization);
      }
    }
    for (const lock of ["semaphore", "readers", "writers"] as const) pick(task[lock], LOCK_FIGURES[lock], figures);
    return figures;
  }

  private ofEntry(entry: EntryResult | undefined): Figures {
    if (!entry) return {};
    const figures = pick(entry, ENTRY_FIGURES);
    figures["throughput-bound"] = exact(entry.throughputBound);
    // In lqns and lqsim the wait of an open arrival includes the first phase of its service.
    const first = entry.phases.find(({ phase }) => phase === 1)?.serviceTime ?? { value: 0 };
    figures["open-wait-time"] = entry.openWait && sumOf(entry.openWait, first);
    if (this.graphEntries.has(entry.name)) {
      for (const phase of entry.phases) pick(phase, PHASE_FIGURES, figures, `phase${phase.phase}-`);
    }
    return figures;
  }
}
