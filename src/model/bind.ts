import { Columns } from "./columns";
import { modelError } from "./diagnostic";
import type { CallRef, ElementRef, ForwardRef, WorkRef } from "./element";
import { type Bindings, defaultBindings } from "./expression";
import type { Decision, Entry, Model, Phase, Precedence, Task, Value, Work } from "./model";
import { isReference } from "./model";
import { type CallKind, type Network, NONE } from "./network";
import type { NumericField } from "./ranges";

/** A Network whose numbers can be set again without building it again. */
export interface BindableNetwork {
  /** Its numbers are those of the last `bind`. */
  readonly network: Network;
  /** Sets the parameters, over their defaults. Throws a ModelError if a number is missing or out of range. */
  bind(bindings?: Bindings): Network;
}

interface ActivityRow {
  readonly ref: WorkRef;
  readonly work: Work;
  readonly task: number;
  readonly entry: number;
  readonly replies: number[];
}

interface LinkRow {
  readonly task: number;
  readonly index: number;
  readonly precedence: Precedence;
  readonly from: number[];
  readonly to: number[];
  readonly end: number;
}

interface CallRow {
  readonly ref: CallRef | ForwardRef;
  readonly kind: CallKind;
  readonly from: number;
  readonly fromTask: number;
  readonly to: number;
  readonly mean: Value;
}

interface Rows {
  readonly entries: { entry: Entry; task: number; start: number }[];
  readonly activities: ActivityRow[];
  readonly links: LinkRow[];
  readonly calls: CallRow[];
}

type Resolve = (name: string) => number;

const NEXT_PHASE: Precedence = { join: "single", from: [], fork: "single", to: [] };
const EMPTY_FIRST_PHASE: Phase = { phase: 1, demand: 0, calls: [] };

function resolver(kind: string, elements: readonly { name: string }[], offset = 0): Resolve {
  const indices = new Map(elements.map(({ name }, index) => [name, offset + index]));
  return (name) => {
    const index = indices.get(name);
    if (index === undefined) throw modelError("undefined-name", `The model has no ${kind} "${name}".`);
    return index;
  };
}

/** For each of `owners` rows, the indices of the `rows` that belong to it. */
function listsBy<Row>(owners: number, rows: readonly Row[], ownerOf: (row: Row) => number): number[][] {
  const lists = Array.from({ length: owners }, (): number[] => []);
  rows.forEach((row, index) => {
    const owner = ownerOf(row);
    if (owner !== NONE) lists[owner].push(index);
  });
  return lists;
}

function addGraph(rows: Rows, task: Task, taskIndex: number, entryOf: Resolve): Resolve {
  const activityOf = resolver("activity", task.activities, rows.activities.length);
  for (const work of task.activities) {
    const ref: WorkRef = { kind: "activity", task: task.name, name: work.name };
    rows.activities.push({ ref, work, task: taskIndex, entry: NONE, replies: (work.replies ?? []).map(entryOf) });
  }
  task.precedences.forEach((precedence, index) => {
    const from = precedence.from.map(activityOf);
    const to = precedence.to.map((branch) => activityOf(branch.activity));
    const end = precedence.end === undefined ? NONE : activityOf(precedence.end);
    rows.links.push({ task: taskIndex, index, precedence, from, to, end });
  });
  return activityOf;
}

/** Returns the activity of the first phase. */
function addPhases(rows: Rows, entry: Entry, task: number): number {
  const start = rows.activities.length;
  const index = rows.entries.length;
  for (const work of entry.phases[0]?.phase === 1 ? entry.phases : [EMPTY_FIRST_PHASE, ...entry.phases]) {
    const activity = rows.activities.length;
    const ref: WorkRef = { kind: "phase", entry: entry.name, phase: work.phase };
    rows.activities.push({ ref, work, task, entry: index, replies: activity === start ? [index] : [] });
    if (activity === start) continue;
    rows.links.push({ task, index: NONE, precedence: NEXT_PHASE, from: [activity - 1], to: [activity], end: NONE });
  }
  return start;
}

function flatten(model: Model, entryOf: Resolve): Rows {
  const rows: Rows = { entries: [], activities: [], links: [], calls: [] };
  model.tasks.forEach((task, index) => {
    const activityOf = addGraph(rows, task, index, entryOf);
    for (const entry of task.entries) {
      const start = entry.start === undefined ? addPhases(rows, entry, index) : activityOf(entry.start);
      rows.entries.push({ entry, task: index, start });
    }
  });
  rows.activities.forEach(({ ref: caller, work, task }, from) => {
    for (const { kind, to, mean } of work.calls) {
      const ref: CallRef = { kind: "call", from: caller, to, call: kind };
      rows.calls.push({ ref, kind, from, fromTask: task, to: entryOf(to), mean });
    }
  });
  rows.entries.forEach(({ entry, task }, from) => {
    for (const { to, probability } of entry.forwards) {
      const ref: ForwardRef = { kind: "forward", from: entry.name, to };
      rows.calls.push({ ref, kind: "forward", from, fromTask: task, to: entryOf(to), mean: probability });
    }
  });
  return rows;
}

/** The decision over each call. One that names its caller goes before one that guards all callers. */
function guards(model: Model, rows: Rows, next: Int32Array, entryOf: Resolve): Int32Array {
  const guard = new Int32Array(rows.calls.length).fill(NONE);
  const incoming = listsBy(rows.entries.length, rows.calls, (call) => (call.kind === "sync" ? call.to : NONE));
  model.decisions.forEach((decision, index) => {
    const callers = decision.from === undefined ? undefined : new Set([rows.entries[entryOf(decision.from)].start]);
    for (const activity of callers ?? []) {
      const link = rows.links[next[activity]];
      for (const following of link ? [...link.to, link.end] : []) if (following !== NONE) callers?.add(following);
    }
    for (const call of incoming[entryOf(decision.resource)]) {
      if (callers ? callers.has(rows.calls[call].from) : guard[call] === NONE) guard[call] = index;
    }
  });
  return guard;
}

/** Builds the Network of a Model that `checkModel` passes. Its parameters have no numbers until `bind`. */
export function buildNetwork(model: Model): BindableNetwork {
  const { processors, groups, tasks, decisions } = model;
  const processorOf = resolver("processor", processors);
  const groupOf = resolver("group", groups);
  const entryOf = resolver(
    "entry",
    tasks.flatMap((task) => task.entries),
  );
  const rows = flatten(model, entryOf);
  const { entries, activities, links, calls } = rows;
  const next = new Int32Array(activities.length).fill(NONE);
  links.forEach((link, index) => {
    for (const activity of link.from) next[activity] = index;
  });

  const columns = new Columns();
  const indices = <Row>(list: readonly Row[], of: (row: Row) => number): Int32Array => Int32Array.from(list.map(of));
  /** Makes the columns of one table from the fields of its elements. */
  const fieldsOf =
    <Row, Source>(list: readonly Row[], source: (row: Row) => Source, element: (row: Row) => ElementRef) =>
    (field: NumericField & keyof Source, otherwise: number): Float64Array =>
      columns.make(list, { field, otherwise, element, value: (row) => source(row)[field] as Value | undefined });
  const named =
    (kind: "processor" | "group" | "task" | "decision") =>
    ({ name }: { name: string }): ElementRef => ({ kind, name });
  const itself = <Row>(row: Row): Row => row;
  const multiplicities = (list: readonly (Task | Model["processors"][number])[], kind: "processor" | "task") =>
    columns.make(list, {
      field: "multiplicity",
      element: named(kind),
      value: (row) => (row.scheduling === "inf" ? Infinity : row.multiplicity),
      otherwise: 1,
    });
  const fans = (field: "fanOut" | "fanIn"): Float64Array => {
    const ends = ({ fromTask, to }: CallRow): Task[] => {
      const pair = [tasks[fromTask], tasks[entries[to].task]];
      return field === "fanOut" ? pair : pair.reverse();
    };
    const value = (call: CallRow): Value | undefined => {
      const [own, other] = ends(call);
      return own[field]?.find((fan) => fan.task === other.name)?.count;
    };
    return columns.make(calls, { field, value, element: (call) => named("task")(ends(call)[0]), otherwise: 1 });
  };
  const linkRef = ({ task, index }: LinkRow): ElementRef => ({ kind: "precedence", task: tasks[task].name, index });
  const processorField = fieldsOf(processors, itself, named("processor"));
  const taskField = fieldsOf(tasks, itself, named("task"));
  const decisionField = fieldsOf(decisions, itself, named("decision"));
  const entryField = fieldsOf(
    entries,
    (row) => row.entry,
    (row) => ({ kind: "entry", name: row.entry.name }),
  );
  const activityField = fieldsOf(
    activities,
    (row) => row.work,
    (row) => row.ref,
  );
  const isTimeout = (decision: Decision): boolean => decision.type === "timeout";

  const network: Network = {
    name: model.name,
    processors: {
      count: processors.length,
      name: processors.map((processor) => processor.name),
      scheduling: processors.map((processor) => processor.scheduling),
      cores: multiplicities(processors, "processor"),
      speed: processorField("speed", 1),
      quantum: processorField("quantum", 0),
      replicas: processorField("replication", 1),
      tasks: listsBy(processors.length, tasks, (task) => processorOf(task.processor)),
    },
    groups: {
      count: groups.length,
      name: groups.map((group) => group.name),
      processor: indices(groups, (group) => processorOf(group.processor)),
      share: fieldsOf(groups, itself, named("group"))("share", 0),
      capped: groups.map((group) => group.cap === true),
    },
    tasks: {
      count: tasks.length,
      name: tasks.map((task) => task.name),
      scheduling: tasks.map((task) => task.scheduling),
      isReference: tasks.map((task) => isReference(task.scheduling)),
      processor: indices(tasks, (task) => processorOf(task.processor)),
      group: indices(tasks, (task) => (task.group === undefined ? NONE : groupOf(task.group))),
      threads: multiplicities(tasks, "task"),
      thinkTime: taskField("thinkTime", 0),
      priority: taskField("priority", 0),
      replicas: taskField("replication", 1),
      queueLength: taskField("queueLength", 0),
      initially: taskField("initially", Number.NaN),
      histogram: tasks.map((task) => task.histogram),
      entries: listsBy(tasks.length, entries, (row) => row.task),
      activities: listsBy(tasks.length, activities, (row) => row.task),
    },
    entries: {
      count: entries.length,
      name: entries.map((row) => row.entry.name),
      task: indices(entries, (row) => row.task),
      start: indices(entries, (row) => row.start),
      isGraph: entries.map((row) => row.entry.start !== undefined),
      arrivalRate: entryField("arrivalRate", 0),
      priority: entryField("priority", 0),
      lock: entries.map((row) => row.entry.lock),
      histograms: entries.map((row) => row.entry.histograms ?? []),
      forwards: listsBy(entries.length, calls, (call) => (call.kind === "forward" ? call.from : NONE)),
      incoming: listsBy(entries.length, calls, (call) => call.to),
    },
    activities: {
      count: activities.length,
      ref: activities.map((row) => row.ref),
      task: indices(activities, (row) => row.task),
      entry: indices(activities, (row) => row.entry),
      phase: indices(activities, ({ ref }) => (ref.kind === "phase" ? ref.phase : 0)),
      demand: activityField("demand", 0),
      cvSquared: activityField("cvSquared", 1),
      thinkTime: activityField("thinkTime", 0),
      maxServiceTime: activityField("maxServiceTime", 0),
      deterministic: activities.map((row) => row.work.callOrder === "deterministic"),
      histogram: activities.map((row) => row.work.histogram),
      calls: listsBy(activities.length, calls, (call) => (call.kind === "forward" ? NONE : call.from)),
      replies: activities.map((row) => row.replies),
      next,
    },
    links: {
      count: links.length,
      task: indices(links, (link) => link.task),
      precedence: indices(links, (link) => link.index),
      join: links.map((link) => link.precedence.join),
      from: links.map((link) => link.from),
      quorum: fieldsOf(links, (link) => link.precedence, linkRef)("quorum", 0),
      fork: links.map((link) => link.precedence.fork),
      to: links.map((link) => link.to),
      weights: links.map((link) =>
        link.index === NONE
          ? Float64Array.of(1)
          : fieldsOf(link.precedence.to, itself, () => linkRef(link))("weight", 1),
      ),
      end: indices(links, (link) => link.end),
      histogram: links.map((link) => link.precedence.histogram),
    },
    calls: {
      count: calls.length,
      ref: calls.map((call) => call.ref),
      kind: calls.map((call) => call.kind),
      from: indices(calls, (call) => call.from),
      fromTask: indices(calls, (call) => call.fromTask),
      to: indices(calls, (call) => call.to),
      mean: fieldsOf(calls, itself, (call) => call.ref)("mean", 0),
      fanOut: fans("fanOut"),
      fanIn: fans("fanIn"),
      decision: guards(model, rows, next, entryOf),
    },
    decisions: {
      count: decisions.length,
      name: decisions.map((decision) => decision.name),
      isTimeout: decisions.map(isTimeout),
      onResponse: decisions.map((decision) => isTimeout(decision) && decision.timeoutOn === "response"),
      resource: indices(decisions, (decision) => entryOf(decision.resource)),
      abortTo: indices(decisions, ({ abortTo }) => (abortTo === undefined ? NONE : entryOf(abortTo))),
      abortDelay: decisionField("abortDelay", 0),
      queueLimit: columns.make(decisions, {
        field: "queueLimit",
        element: named("decision"),
        value: (decision) => decision.queueLimit,
        otherwise: (decision) => (isTimeout(decision) ? Infinity : 0),
      }),
      timeout: columns.make(decisions, {
        field: "timeout",
        element: named("decision"),
        value: (decision) => (isTimeout(decision) ? decision.timeout : undefined),
        otherwise: Infinity,
      }),
      maxRetries: columns.make(decisions, {
        field: "maxRetries",
        element: named("decision"),
        value: (decision) => decision.maxRetries,
        otherwise: 0,
        convert: (limit) => (limit < 0 ? Infinity : limit),
      }),
      sleep: decisionField("sleep", 0),
      backoff: decisionField("backoff", 1),
      jitter: decisionField("jitter", 0),
    },
    pragmas: Object.fromEntries(model.pragmas.map(({ name, value }) => [name.toLowerCase(), value])),
  };
  const defaults = defaultBindings(model);
  return {
    network,
    bind(bindings = {}) {
      columns.bind({ ...defaults, ...bindings });
      return network;
    },
  };
}

/** The Network of a Model at the given parameters, over their defaults. */
export function bindModel(model: Model, bindings?: Bindings): Network {
  return buildNetwork(model).bind(bindings);
}
