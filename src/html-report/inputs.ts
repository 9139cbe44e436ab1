import { type Table, type TableCell, table } from "../formats/results/tables";
import type { Model, Task, Value, Work } from "../model/model";

/** A parameter or an expression is shown as it was written. */
const cell = (value: Value | undefined): TableCell => (typeof value === "number" ? { value } : value);

interface WorkRow {
  readonly task: Task;
  readonly name: string;
  readonly phase?: string;
  readonly work: Work;
}

function worksOf(task: Task): WorkRow[] {
  return [
    ...task.entries.flatMap(({ name, phases }) =>
      phases.map((work) => ({ task, name, phase: String(work.phase), work })),
    ),
    ...task.activities.map((work) => ({ task, name: work.name, work })),
  ];
}

/** The numbers that went into a model, so that a reader of the report can judge its results. */
export function inputTables({ parameters, processors, groups, tasks, decisions }: Model): Table[] {
  const works = tasks.flatMap(worksOf);
  const entries = tasks.flatMap((task) => task.entries);
  const calls = [
    ...works.flatMap(({ name, phase, work }) =>
      work.calls.map(({ kind, to, mean }) => ({ name, phase, to, kind: `${kind}hronous`, mean })),
    ),
    ...entries.flatMap(({ name, forwards }) =>
      forwards.map(({ to, probability }) => ({ name, phase: undefined, to, kind: "forwarding", mean: probability })),
    ),
  ];
  const count = ({ scheduling, multiplicity = 1 }: Task | Model["processors"][number]): TableCell =>
    cell(scheduling === "inf" ? Infinity : multiplicity);
  return [
    ...table("Parameters", parameters, [
      ["Parameter", "name", ({ name }) => name],
      ["Value", "number", ({ value }) => value],
    ]),
    ...table("Processors", processors, [
      ["Processor", "name", ({ name }) => name],
      ["Scheduling", "name", ({ scheduling }) => scheduling],
      ["Cores", "number", count],
      ["Speed", "number", ({ speed }) => cell(speed)],
      ["Replicas", "number", ({ replication }) => cell(replication)],
    ]),
    ...table("Groups", groups, [
      ["Group", "name", ({ name }) => name],
      ["Processor", "name", ({ processor }) => processor],
      ["Kind", "name", ({ cap }) => (cap ? "cap" : "guarantee")],
      ["Share", "number", ({ share }) => cell(share)],
    ]),
    ...table("Tasks", tasks, [
      ["Task", "name", ({ name }) => name],
      ["Processor", "name", ({ processor }) => processor],
      ["Group", "name", ({ group }) => group],
      ["Scheduling", "name", ({ scheduling }) => scheduling],
      ["Threads or users", "number", count],
      ["Think time", "time", ({ thinkTime }) => cell(thinkTime)],
      ["Priority", "number", ({ priority }) => cell(priority)],
      ["Replicas", "number", ({ replication }) => cell(replication)],
    ]),
    ...table("Demands", works, [
      ["Task", "name", ({ task }) => task.name],
      ["Entry or activity", "name", ({ name }) => name],
      ["Phase", "name", ({ phase }) => phase],
      ["Demand", "time", ({ work }) => cell(work.demand)],
      ["CV²", "number", ({ work }) => cell(work.cvSquared)],
      ["Think time", "time", ({ work }) => cell(work.thinkTime)],
    ]),
    ...table("Calls", calls, [
      ["From", "name", ({ name }) => name],
      ["Phase", "name", ({ phase }) => phase],
      ["To", "name", ({ to }) => to],
      ["Kind", "name", ({ kind }) => kind],
      ["Mean number", "number", ({ mean }) => cell(mean)],
    ]),
    ...table("Open arrivals", entries, [
      ["Entry", "name", ({ name }) => name],
      ["Rate", "rate", ({ arrivalRate }) => cell(arrivalRate)],
    ]),
    ...table("Decisions", decisions, [
      ["Decision", "name", ({ name }) => name],
      ["Type", "name", ({ type, timeoutOn }) => (timeoutOn === "response" ? `${type} on the response` : type)],
      ["Guards", "name", ({ resource }) => resource],
      ["Timeout", "time", ({ timeout }) => cell(timeout)],
      ["Queue limit", "number", ({ queueLimit }) => cell(queueLimit)],
      ["Retries", "number", ({ maxRetries = 0 }) => cell(Number(maxRetries) < 0 ? Infinity : maxRetries)],
      ["Sleep", "time", ({ sleep }) => cell(sleep)],
    ]),
  ];
}
