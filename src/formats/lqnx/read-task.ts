import type { ElementRef, ForwardRef } from "../../model/element";
import type { Entry, Forward, Phase, PhaseNumber, Task } from "../../model/model";
import type { CallFan } from "../call-fans";
import { append, type Draft, tableOf } from "../draft";
import { withInfScheduling } from "../unlimited";
import type { XmlNode } from "./parse-xml";
import { type Graph, readGraphs } from "./read-graph";
import { readCallFan, readWork } from "./read-work";
import { shape, type TreeReader } from "./tree-reader";
import {
  ENTRY_NUMBERS,
  PROCESSOR_SCHEDULING,
  RWLOCK_ROLES,
  SEMAPHORE_ROLES,
  TASK_NUMBERS,
  TASK_SCHEDULING,
} from "./vocabulary";

/** `processor`, `group` and `start-activity` are Strata's own, for references that nesting cannot express. */
const TASK = shape(TASK_NUMBERS, "name scheduling processor group");
const ENTRY = shape(ENTRY_NUMBERS, "name type semaphore rwlock start-activity");
const FORWARD = shape({ prob: "probability" }, "dest fanin fanout");
const ENTRY_TYPES = tableOf({ ph1ph2: true, graph: true, none: true });
/** With these lqns 6 marks the task that holds a decision. */
const DECISION_SCHEDULING = /^(abort|timeout|retry|inf-retry)$/i;

export interface TaskReading {
  readonly task: Draft<Task>;
  readonly fans: readonly CallFan[];
  /** The decisions that stand inside the task, as lqns 6 has them. */
  readonly decisions: readonly XmlNode[];
}

function phaseNumber(reader: TreeReader, node: XmlNode, entry: Draft<Entry>): PhaseNumber | undefined {
  const element: ElementRef = { kind: "entry", name: entry.name };
  const text = reader.required(node, "phase", element);
  const phase = Number(text);
  if (phase === 1 || phase === 2 || phase === 3) return phase;
  if (text !== undefined) {
    const message = `Entry "${entry.name}" has a phase "${text}", which is out of range. Phases are numbered 1, 2 and 3.`;
    reader.source.report("error", "bad-phase", message, node, { element });
  }
  return undefined;
}

function readPhases(reader: TreeReader, list: XmlNode, entry: Draft<Entry>, fans: CallFan[]): void {
  const element: ElementRef = { kind: "entry", name: entry.name };
  const phases = entry.phases as Phase[];
  reader.wrapper(list, element);
  reader.children(list, element, entry, (node) => {
    if (node.name !== "activity") return false;
    const number = phaseNumber(reader, node, entry);
    const isTaken = phases.some(({ phase }) => phase === number);
    if (isTaken) {
      const message = `Entry "${entry.name}" has phase ${number} twice. Merge the two, or give one another number.`;
      reader.source.report("error", "duplicate-phase", message, node, { element });
    }
    if (number === undefined || isTaken) {
      reader.keep(node, entry);
      return true;
    }
    const phase: Draft<Phase> = { phase: number, demand: 0, calls: [] };
    const { name } = node.attributes;
    if (name !== undefined && name !== `${entry.name}_ph${number}`) phase.name = name;
    readWork(reader, node, { kind: "phase", entry: entry.name, phase: number }, phase, fans);
    phases.push(phase);
    return true;
  });
  if (phases.length > 1) phases.sort((one, other) => one.phase - other.phase);
}

function readEntry(reader: TreeReader, node: XmlNode, task: ElementRef, graphs: Graph[], fans: CallFan[]): Entry {
  const forwards: Forward[] = [];
  const name = reader.name(node, task);
  const entry: Draft<Entry> = { name, phases: [], forwards };
  const ref: ElementRef = { kind: "entry", name };
  if (reader.keyword(node, "type", ENTRY_TYPES, ref) === undefined && node.attributes.type === undefined) {
    const message = (): string =>
      `Entry "${name}" has no "type", which the schema requires. It is told from the entry's content; add type="PH1PH2" or type="NONE".`;
    reader.source.warnOnce("entry type", "missing-attribute", message, node, { element: ref });
  }
  const lock =
    reader.keyword(node, "semaphore", SEMAPHORE_ROLES, ref) ?? reader.keyword(node, "rwlock", RWLOCK_ROLES, ref);
  if (lock) entry.lock = lock;
  if ("start-activity" in node.attributes) entry.start = node.attributes["start-activity"];
  reader.element(node, ref, ENTRY, entry, (child) => {
    if (child.name === "entry-phase-activities") readPhases(reader, child, entry, fans);
    else if (child.name === "entry-activity-graph") graphs.push({ node: child, entry });
    else if (child.name === "forwarding") {
      const to = reader.required(child, "dest", ref);
      if (to === undefined) return true;
      reader.required(child, "prob", ref);
      const forward: Draft<Forward> = { to, probability: 1 };
      reader.element(child, { kind: "forward", from: name, to } satisfies ForwardRef, FORWARD, forward);
      readCallFan(reader, child, { kind: "entry", name }, fans);
      forwards.push(forward);
    } else if (child.name === "service-time-distribution") {
      const phase = phaseNumber(reader, child, entry);
      const histogram = phase && reader.histogram(child, ref, { kind: "phase", entry: name, phase });
      if (phase && histogram) append(entry, "histograms", { ...histogram, phase });
    } else return false;
    return true;
  });
  return entry;
}

/** The discipline of a task or a processor. One that only the other kind has falls back to FCFS, as in lqns. */
export function readScheduling<Word extends string>(
  reader: TreeReader,
  node: XmlNode,
  ref: { kind: "task" | "processor"; name: string },
  table: ReadonlyMap<string, Word>,
): Word | "fcfs" {
  const text = node.attributes.scheduling ?? "fcfs";
  const word = text.trim().toLowerCase();
  if (table.has(word) || !(TASK_SCHEDULING.has(word) || PROCESSOR_SCHEDULING.has(word) || word === "lifo")) {
    return reader.keyword(node, "scheduling", table, ref) ?? "fcfs";
  }
  const message = `A ${ref.kind} cannot have "${text}" scheduling, so ${ref.kind} "${ref.name}" serves in order of arrival. Choose one of ${[...new Set(table.values())].join(", ")}.`;
  reader.source.report("warning", "unsupported-scheduling", message, node, { element: ref });
  return "fcfs";
}

export function readTask(
  reader: TreeReader,
  node: XmlNode,
  within: ElementRef,
  processor: string,
  group?: string,
): TaskReading {
  const { attributes } = node;
  const ref = { kind: "task", name: reader.name(node, within) } as const;
  const decisions = node.children.filter(({ name }) => name === "decision");
  const marksDecision = decisions.length > 0 && DECISION_SCHEDULING.test(attributes.scheduling);
  const entries: Entry[] = [];
  const task: Draft<Task> = {
    name: ref.name,
    processor: attributes.processor ?? processor,
    scheduling: marksDecision ? "fcfs" : readScheduling(reader, node, ref, TASK_SCHEDULING),
    entries,
    activities: [],
    precedences: [],
  };
  if ((attributes.group ?? group) !== undefined) task.group = attributes.group ?? group;
  const graphs: Graph[] = [];
  const fans: CallFan[] = [];
  reader.element(node, ref, TASK, task, (child) => {
    if (child.name === "entry") entries.push(readEntry(reader, child, ref, graphs, fans));
    else if (child.name === "task-activities") graphs.push({ node: child });
    else if (child.name === "fan-out" || child.name === "fan-in") {
      const [field, end] = child.name === "fan-out" ? (["fanOut", "dest"] as const) : (["fanIn", "source"] as const);
      reader.wrapper(child, ref, [end, "value"]);
      const other = reader.required(child, end, ref);
      reader.required(child, "value", ref);
      if (other !== undefined)
        append(task, field, { task: other, count: reader.value(child, "value", ref, field) ?? 1 });
    } else if (child.name === "service-time-distribution") {
      const histogram = reader.histogram(child, ref);
      if (histogram) task.histogram = histogram;
    } else return child.name === "decision";
    return true;
  });
  if (graphs.length > 0) readGraphs(reader, graphs, task, fans);
  return { task: withInfScheduling(task), fans, decisions };
}
