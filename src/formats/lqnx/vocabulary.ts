import type { ForkKind, JoinKind, LockRole, ProcessorScheduling, TaskScheduling } from "../../model/model";
import { tableOf, wordsOf } from "../draft";

/** The words of LQNX. Tables of numbers go from an attribute to its field in the Model, in the order they are written. */

export const SETTINGS_NUMBERS = {
  conv_val: "convergence",
  it_limit: "iterationLimit",
  underrelax_coeff: "underrelaxation",
  print_int: "printInterval",
} as const;

export const PROCESSOR_NUMBERS = {
  multiplicity: "multiplicity",
  "speed-factor": "speed",
  quantum: "quantum",
  replication: "replication",
} as const;

export const TASK_NUMBERS = {
  multiplicity: "multiplicity",
  "think-time": "thinkTime",
  priority: "priority",
  replication: "replication",
  "queue-length": "queueLength",
  initially: "initially",
} as const;

export const ENTRY_NUMBERS = { "open-arrival-rate": "arrivalRate", priority: "priority" } as const;

export const WORK_NUMBERS = {
  "host-demand-mean": "demand",
  "host-demand-cvsq": "cvSquared",
  "think-time": "thinkTime",
  "max-service-time": "maxServiceTime",
} as const;

export const DECISION_NUMBERS = {
  timeout: "timeout",
  "queue-limit": "queueLimit",
  "max-retries": "maxRetries",
  sleep: "sleep",
  backoff: "backoff",
  jitter: "jitter",
  abort: "abortDelay",
} as const;

/** The elements that hold the sections of a SPEX experiment. */
export const SPEX_SECTIONS = {
  parameters: "parameters",
  results: "results-collection",
  convergence: "convergence-collection",
} as const;

const themselves = <Word extends string>(...words: Word[]): Record<string, Word> =>
  Object.fromEntries(words.map((word) => [word, word]));

export const PROCESSOR_SCHEDULING = tableOf<ProcessorScheduling>({
  ...themselves("fcfs", "ps", "inf", "rand", "hol", "pri", "ps-hol", "ps-pp", "cfs"),
  pp: "pri",
  ppr: "pri",
  fifo: "fcfs",
  delay: "inf",
});

export const TASK_SCHEDULING = tableOf<TaskScheduling>({
  ...themselves("ref", "fcfs", "inf", "hol", "pri", "burst", "uniform", "poll", "semaphore", "rwlock"),
  pp: "pri",
  ppr: "pri",
  fifo: "fcfs",
  delay: "inf",
});

export const SEMAPHORE_ROLES = tableOf<LockRole>(themselves("wait", "signal"));
export const RWLOCK_ROLES = tableOf<LockRole>(themselves("r-lock", "r-unlock", "w-lock", "w-unlock"));

export const JOINS = tableOf<JoinKind>({ pre: "single", "pre-OR": "or", "pre-AND": "and" });
export const FORKS = tableOf<ForkKind>({ post: "single", "post-OR": "or", "post-AND": "and", "post-LOOP": "loop" });
export const JOIN_NAMES = wordsOf(JOINS);
export const FORK_NAMES = wordsOf(FORKS);

/** Elements that stand for an element of the Model, and so can hold a comment. */
export const COMMENTED: ReadonlySet<string> = new Set(
  "lqn-model processor group task entry activity synch-call asynch-call forwarding precedence decision".split(" "),
);

export const ELEMENT_NAMES: readonly string[] = [
  ...COMMENTED,
  ...JOINS.keys(),
  ...FORKS.keys(),
  ...Object.values(SPEX_SECTIONS),
  ...`solver-params pragma lqx path fan-in fan-out service-time-distribution result-observe call-list task-activities
    entry-phase-activities entry-activity-graph reply-entry reply-activity`.split(/\s+/),
];

export const ATTRIBUTE_NAMES: readonly string[] = [
  ...[SETTINGS_NUMBERS, PROCESSOR_NUMBERS, TASK_NUMBERS, ENTRY_NUMBERS, WORK_NUMBERS, DECISION_NUMBERS].flatMap(
    Object.keys,
  ),
  ...`name description comment scheduling share cap type semaphore rwlock phase call-order bound-to-entry dest source
    value param calls-mean prob count end quorum min max number-bins fromEntry toEntry timeout-on decision-entry
    fanin fanout`.split(/\s+/),
];
