import type { CallRef, ForwardRef } from "../../model/element";
import { groupBy } from "../../model/group-by";
import type { Model } from "../../model/model";
import type { CallResult, EntryResult, Figure, Histogram, PhaseResult, Results, WorkResult } from "../../model/results";
import { formatNumber } from "../numbers";

/** Results laid out for people, as the tables of lqns's .out files. The text and the HTML report print them. */

export interface Column {
  readonly title: string;
  /** Names are text; the rest are figures, with the unit of a time or a rate where they have one. */
  readonly kind: "name" | "number" | "time" | "rate";
}

export type TableCell = string | Figure | undefined;

export interface Table {
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly TableCell[])[];
}

type ColumnOf<Row> = readonly [title: string, kind: Column["kind"], cell: (row: Row) => TableCell | number];

/** Leaves out the columns and rows that have no figure, and then the table if nothing is left. */
export function table<Row>(title: string, rows: readonly Row[], columns: readonly ColumnOf<Row>[]): Table[] {
  const cells = rows
    .map((row) =>
      columns.map(([, , cell]) => cell(row)).map((cell) => (typeof cell === "number" ? { value: cell } : cell)),
    )
    .filter((row) => row.some((cell, index) => cell !== undefined && columns[index][1] !== "name"));
  const isFilled = columns.map((_, index) => cells.some((row) => row[index] !== undefined));
  const kept = <Item>(items: readonly Item[]): Item[] => items.filter((_, index) => isFilled[index]);
  return cells.length === 0
    ? []
    : [{ title, columns: kept(columns).map(([title, kind]) => ({ title, kind })), rows: cells.map(kept) }];
}

const ENTRY: readonly ColumnOf<EntryResult>[] = [
  ["Task", "name", (entry) => entry.task],
  ["Entry", "name", (entry) => entry.name],
];

function byPhase(kind: Column["kind"], cell: (phase: PhaseResult) => Figure | undefined): ColumnOf<EntryResult>[] {
  return [1, 2, 3].map((number) => [
    `Phase ${number}`,
    kind,
    ({ phases }) => {
      const phase = phases.find(({ phase }) => phase === number);
      return phase && cell(phase);
    },
  ]);
}

function entryTables({ entries }: Results): Table[] {
  const levels = new Set(
    entries.flatMap((entry) => entry.responseDistribution?.percentiles.map(({ level }) => level) ?? []),
  );
  const percentiles = [...levels].map(
    (level): ColumnOf<EntryResult> => [
      `${level}%`,
      "time",
      (entry) => entry.responseDistribution?.percentiles.find((point) => point.level === level)?.time,
    ],
  );
  return [
    ...table("Throughputs and utilizations per phase", entries, [
      ...ENTRY,
      ["Throughput", "rate", (entry) => entry.throughput],
      ["Bound", "rate", (entry) => entry.throughputBound],
      ...byPhase("number", (phase) => phase.utilization),
      ["Total", "number", (entry) => entry.utilization],
    ]),
    ...table("Service times", entries, [
      ...ENTRY,
      ...byPhase("time", (phase) => phase.serviceTime),
      ["Total", "time", (entry) => entry.serviceTime],
    ]),
    ...table("Response times", entries, [...ENTRY, ["Mean", "time", (entry) => entry.responseTime], ...percentiles]),
    ...table("Service time variance per phase", entries, [
      ...ENTRY,
      ...byPhase("number", (phase) => phase.serviceVariance),
      ["CV²", "number", (entry) => entry.cvSquared],
    ]),
    ...table("Probability of exceeding the maximum service time", entries, [
      ...ENTRY,
      ...byPhase("number", (phase) => phase.exceeded),
    ]),
    ...table("Processor utilization and waiting per phase", entries, [
      ...ENTRY,
      ["Utilization", "number", (entry) => entry.processorUtilization],
      ...byPhase("time", (phase) => phase.processorWait),
    ]),
    ...table("Open arrivals", entries, [
      ...ENTRY,
      ["Wait before service", "time", (entry) => entry.openWait],
      ["Loss", "number", (entry) => entry.openLoss],
    ]),
  ];
}

function callerOf(call: CallRef | ForwardRef): string {
  if (call.kind === "forward") return call.from;
  return call.from.kind === "phase" ? call.from.entry : `${call.from.task}/${call.from.name}`;
}

function callTables({ calls }: Results): Table[] {
  const byKind = groupBy(calls, ({ call }) => (call.kind === "forward" ? "forward" : call.call));
  const columns: ColumnOf<CallResult>[] = [
    ["From", "name", ({ call }) => callerOf(call)],
    [
      "Phase",
      "name",
      ({ call }) => (call.kind === "call" && call.from.kind === "phase" ? String(call.from.phase) : undefined),
    ],
    ["To", "name", ({ call }) => call.to],
    ["Wait", "time", (call) => call.wait],
    ["Variance", "number", (call) => call.waitVariance],
    ["Loss", "number", (call) => call.loss],
  ];
  return [
    ...table("Mean delay for a rendezvous (synchronous call)", byKind.get("sync") ?? [], columns),
    ...table("Mean delay for a forwarded request", byKind.get("forward") ?? [], columns),
    ...table("Mean delay for a send-no-reply request (asynchronous call)", byKind.get("async") ?? [], columns),
  ];
}

function histogramTables({ tasks, entries, activities, joins }: Results): Table[] {
  const of = (what: string, { histogram }: Pick<WorkResult, "histogram">): Table[] =>
    table<Histogram[number]>(`Histogram of ${what}`, histogram ?? [], [
      ["From", "time", (bin) => bin.begin],
      ["To", "time", (bin) => bin.end],
      ["Probability", "number", (bin) => bin.probability],
    ]);
  return [
    ...tasks.flatMap((task) => of(`task ${task.name}`, task)),
    ...entries.flatMap((entry) => entry.phases.flatMap((phase) => of(`phase ${phase.phase} of ${entry.name}`, phase))),
    ...activities.flatMap((activity) => of(`activity ${activity.task}/${activity.name}`, activity)),
    ...joins.flatMap((join) => of(`join ${join.precedence + 1} of task ${join.task}`, join)),
  ];
}

export function resultTables(model: Model, results: Results): Table[] {
  const tasks = new Map(model.tasks.map((task) => [task.name, task]));
  const locks = results.tasks.flatMap((task) =>
    (["semaphore", "readers", "writers"] as const).flatMap((role) =>
      task[role] ? [{ task: task.name, role, ...task[role] }] : [],
    ),
  );
  return [
    ...table("Processors", results.processors, [
      ["Processor", "name", (processor) => processor.name],
      ["Utilization", "number", (processor) => processor.utilization],
    ]),
    ...table("Groups", results.groups, [
      ["Group", "name", (group) => group.name],
      ["Share", "number", (group) => group.share],
      ["Utilization", "number", (group) => group.utilization],
    ]),
    ...table("Tasks", results.tasks, [
      ["Task", "name", (task) => task.name],
      ["Processor", "name", (task) => tasks.get(task.name)?.processor],
      ["Throughput", "rate", (task) => task.throughput],
      ["Utilization", "number", (task) => task.utilization],
      ["Processor utilization", "number", (task) => task.processorUtilization],
    ]),
    ...entryTables(results),
    ...table("Activities", results.activities, [
      ["Task", "name", (activity) => activity.task],
      ["Activity", "name", (activity) => activity.name],
      ["Throughput", "rate", (activity) => activity.throughput],
      ["Service time", "time", (activity) => activity.serviceTime],
      ["Variance", "number", (activity) => activity.serviceVariance],
      ["Utilization", "number", (activity) => activity.utilization],
      ["Processor wait", "time", (activity) => activity.processorWait],
      ["Exceeded", "number", (activity) => activity.exceeded],
    ]),
    ...callTables(results),
    ...table("Join delays", results.joins, [
      ["Task", "name", (join) => join.task],
      ["Activities", "name", (join) => tasks.get(join.task)?.precedences[join.precedence]?.from.join(" & ")],
      ["Mean", "time", (join) => join.delay],
      ["Variance", "number", (join) => join.delayVariance],
    ]),
    ...table("Decisions", results.decisions, [
      ["Decision", "name", (decision) => decision.name],
      ["Success", "number", (decision) => decision.successProbability],
      ["Retries", "number", (decision) => decision.meanRetries],
      ["Retries of successes", "number", (decision) => decision.retriesOfSuccessful],
      ["Success time", "time", (decision) => decision.successTime],
      ["Abort time", "time", (decision) => decision.abortTime],
      ["Successes", "rate", (decision) => decision.successThroughput],
      ["Wasted work", "number", (decision) => decision.wastedShare],
    ]),
    ...table("Locks", locks, [
      ["Task", "name", (lock) => lock.task],
      ["Lock", "name", (lock) => lock.role],
      ["Holding time", "time", (lock) => lock.holding],
      ["Variance", "number", (lock) => lock.holdingVariance],
      ["Wait", "time", (lock) => lock.waiting],
      ["Utilization", "number", (lock) => lock.utilization],
    ]),
    ...histogramTables(results),
  ];
}

/** The heading of a column, with the model's unit. */
export function columnTitle({ title, kind }: Column, timeUnit: string | undefined): string {
  if (!timeUnit || kind === "name" || kind === "number") return title;
  return `${title} (${kind === "rate" ? "/" : ""}${timeUnit})`;
}

/** How the results came about, in a sentence or two. */
export function describeRun({ method, converged, iterations, simulation }: Results): string {
  if (simulation) {
    const { time, seed } = simulation;
    const run = `Method: ${method},  ${formatNumber(time)} units of model time, seed ${seed}. ± gives 95% intervals.`;
    return converged ? run : `${run} The precision asked for was NOT reached.`;
  }
  const run = iterations
    ? `Method: ${method},  ${iterations} ${iterations === 1 ? "iteration" : "iterations"}.`
    : `Method: ${method}.`;
  return converged ? run : `${run} NOT CONVERGED: these figures are only those of the last iteration.`;
}
