import type * as R from "../../model/results";

/** The results that a program can read, by the kind of element and their names in LQX. */

/** A map stands for an array by those keys. Undefined when the engine did not compute the figure. */
type Reading = R.Figure | boolean | ReadonlyMap<number, number> | undefined;

interface TaskRow extends R.TaskResult {
  readonly entries: () => readonly R.EntryResult[];
}

export interface Rows {
  processor: R.ProcessorResult;
  group: R.GroupResult;
  task: TaskRow;
  entry: R.EntryResult;
  phase: R.PhaseResult;
  activity: R.ActivityResult;
  call: R.CallResult;
  forward: R.CallResult;
  decision: R.DecisionResult;
}

export type ElementKind = keyof Rows;

export type Attribute<Row> = readonly [help: string, read: (row: Row) => Reading];
type Attributes<Row> = Readonly<Record<string, Attribute<Row>>>;

const ZERO: R.Figure = { value: 0 };
const PHASES = [1, 2, 3] as const;

/** The half-widths are added too, which bounds that of the sum whatever the correlation. */
function sum(figures: readonly (R.Figure | undefined)[]): R.Figure | undefined {
  if (!figures.every((figure) => figure !== undefined)) return undefined;
  const value = figures.reduce((total, figure) => total + figure.value, 0);
  if (figures.every((figure) => figure.interval === undefined)) return { value };
  return { value, interval: figures.reduce((total, figure) => total + (figure.interval ?? 0), 0) };
}

const exact = (value: number | undefined): R.Figure | undefined => (value === undefined ? undefined : { value });

const WORK: Attributes<R.WorkResult> = {
  service_time: ["Time from start to end, with all waits and calls", (row) => row.serviceTime],
  service_time_variance: ["Variance of the service time", (row) => row.serviceVariance],
  utilization: ["Threads that are busy with it", (row) => row.utilization],
  proc_waiting: ["Time queued for the processor", (row) => row.processorWait],
  pr_time_exceeded: ["Share of executions above the service time limit", (row) => row.exceeded],
};

const WORK_ALIASES: Attributes<R.WorkResult> = {
  service_time_variation: WORK.service_time_variance,
  pr_exceeded: WORK.pr_time_exceeded,
};

const CALL: Attributes<R.CallResult> = {
  waiting: ["Queueing delay of one call, without service", (row) => row.wait],
  waiting_time: ["The same as waiting", (row) => row.wait],
  waiting_variance: ["Variance of the queueing delay", (row) => row.waitVariance],
  loss_probability: ["Share of asynchronous calls that find the buffer full", (row) => row.loss ?? ZERO],
};

const phaseOf = (row: R.EntryResult, phase: number): R.PhaseResult | undefined =>
  row.phases.find((result) => result.phase === phase);

function phaseAttributes(phase: number): Attributes<R.EntryResult> {
  const figures = Object.entries(WORK).map(([name, [help, read]]): [string, Attribute<R.EntryResult>] => [
    `phase${phase}_${name}`,
    [
      `${help}, in phase ${phase}`,
      (row) => {
        const result = phaseOf(row, phase);
        return result ? read(result) : ZERO;
      },
    ],
  ]);
  return {
    [`has_phase_${phase}`]: [`Whether it has a phase ${phase}`, (row) => phaseOf(row, phase) !== undefined],
    ...Object.fromEntries(figures),
  };
}

const phaseUtilization = (row: TaskRow, phase: number): R.Figure | undefined =>
  sum(row.entries().map((entry) => phaseOf(entry, phase)?.utilization ?? ZERO));

function lockAttributes(prefix: string, lock: "readers" | "writers"): Attributes<TaskRow> {
  return {
    [`${prefix}_holding`]: [`Time for which ${lock} hold the lock`, (row) => row[lock]?.holding],
    [`${prefix}_holding_variance`]: ["Variance of the holding time", (row) => row[lock]?.holdingVariance],
    [`${prefix}_waiting`]: [`Time for which ${lock} wait for the lock`, (row) => row[lock]?.waiting],
    [`${prefix}_waiting_variance`]: ["Variance of the wait for the lock", (row) => row[lock]?.waitingVariance],
    [`${prefix}_utilization`]: [`Mean number of ${lock} that hold the lock`, (row) => row[lock]?.utilization],
  };
}

const OPEN_WAIT: Attribute<R.EntryResult> = [
  "Time of an open arrival in the queue and in phase 1, as in lqns",
  (row) => (row.openWait ? sum([row.openWait, phaseOf(row, 1)?.serviceTime ?? ZERO]) : ZERO),
];

export const ATTRIBUTES: { readonly [Kind in ElementKind]: Attributes<Rows[Kind]> } = {
  processor: { utilization: ["Busy cores", (row) => row.utilization] },
  group: {
    utilization: ["Busy cores", (row) => row.utilization],
    share: ["Cores that the group is entitled to", (row) => exact(row.share)],
  },
  task: {
    throughput: ["Requests completed in a unit of time", (row) => row.throughput],
    utilization: ["Threads that hold a request, working or blocked", (row) => row.utilization],
    proc_utilization: ["Cores that it keeps busy", (row) => row.processorUtilization],
    phase_utilizations: [
      "The utilization in each phase, by the keys 1 to 3",
      (row) => new Map(PHASES.map((phase) => [phase, phaseUtilization(row, phase)?.value ?? 0])),
    ],
    phase1_utilization: ["Threads in phase 1", (row) => phaseUtilization(row, 1)],
    phase2_utilization: ["Threads in phase 2", (row) => phaseUtilization(row, 2)],
    phase3_utilization: ["Threads in phase 3", (row) => phaseUtilization(row, 3)],
    semaphore_waiting: ["Time for which the semaphore is held, as in lqsim", (row) => row.semaphore?.holding],
    semaphore_waiting_variance: ["Variance of the holding time", (row) => row.semaphore?.holdingVariance],
    semaphore_utilization: ["Tokens that are held", (row) => row.semaphore?.utilization],
    ...lockAttributes("rwlock_reader", "readers"),
    ...lockAttributes("rwlock_writer", "writers"),
  },
  entry: {
    throughput: ["Requests completed in a unit of time", (row) => row.throughput],
    response_time: ["Time from a request to its reply; for users, a cycle less thinking", (row) => row.responseTime],
    service_time: ["Time for which a request holds a thread, over all phases", (row) => row.serviceTime],
    service_time_variance: ["Sum of the phases' variances", (row) => sum(row.phases.map((one) => one.serviceVariance))],
    utilization: ["Threads that are busy with it", (row) => row.utilization],
    proc_utilization: ["Cores that it keeps busy", (row) => row.processorUtilization],
    proc_waiting: ["Time queued for the processor", (row) => sum(row.phases.map((one) => one.processorWait))],
    squared_coeff_variation: ["Variance of the service time over its squared mean", (row) => row.cvSquared],
    throughput_bound: ["Throughput if nothing ever queued", (row) => exact(row.throughputBound)],
    open_wait_time: OPEN_WAIT,
    waiting: OPEN_WAIT,
    has_open_wait_time: ["Whether it has open arrivals", (row) => row.openWait !== undefined],
    loss_probability: ["Share of open arrivals that find the buffer full", (row) => row.openLoss ?? ZERO],
    ...phaseAttributes(1),
    ...phaseAttributes(2),
    ...phaseAttributes(3),
  },
  phase: { ...WORK, ...WORK_ALIASES },
  activity: {
    throughput: ["Executions in a unit of time", (row) => row.throughput],
    ...WORK,
    ...WORK_ALIASES,
    proc_utilization: ["Cores that it keeps busy", (row) => row.processorUtilization],
    squared_coeff_variation: [
      "Variance of the service time over its squared mean",
      ({ serviceTime: { value }, serviceVariance }) =>
        serviceVariance && exact(value && serviceVariance.value / value ** 2),
    ],
  },
  call: CALL,
  forward: CALL,
  decision: {
    success_probability: ["Share of requests that succeed", (row) => row.successProbability],
    abort_probability: [
      "Share of requests that take the abort path",
      (row) => ({ ...row.successProbability, value: 1 - row.successProbability.value }),
    ],
    mean_retries: ["Retries for each request", (row) => row.meanRetries],
    retries_of_successful: ["Retries for each request that succeeds", (row) => row.retriesOfSuccessful],
    success_time: ["Time from the first attempt to the reply", (row) => row.successTime],
    abort_time: ["Time from the first attempt to the end of the abort path", (row) => row.abortTime],
    success_throughput: ["Requests that succeed in a unit of time", (row) => row.successThroughput],
    wasted_share: ["Share of the resource's work whose reply is thrown away", (row) => row.wastedShare],
  },
};
