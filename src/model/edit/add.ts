import { type CallRef, elementKey } from "../element";
import { parametersIn } from "../expression";
import type { Decision, Entry, Model, Point, Processor, Task, Value } from "../model";
import { change, type Edit } from "./draft";
import { draftOf, entriesRunning, findElement } from "./find";
import { companionNames, freshName } from "./names";
import { refuse } from "./refuse";

/** A reference to an element that has only a name. */
export interface Named<Kind extends string> {
  readonly kind: Kind;
  readonly name: string;
}

export interface NewElement {
  /** A number is added if the name is taken. */
  readonly name?: string;
  /** Its top-left corner; the layout chooses when absent. */
  readonly at?: Point;
}

export interface NewTask extends NewElement {
  /** A reference task, on a processor with unlimited cores. */
  readonly users?: boolean;
  /** An existing processor, instead of a new one. */
  readonly processor?: string;
}

function fresh<Kind extends "processor" | "group" | "task" | "entry" | "decision" | "note">(
  model: Model,
  kind: Kind,
  name: string,
): Named<Kind> {
  return { kind, name: freshName(model, { kind, name }) };
}

function newEntry(name: string, demand: number): Entry {
  return { name, phases: [{ phase: 1, demand, calls: [] }], forwards: [] };
}

export function addProcessor(model: Model, { name = "cpu", at }: NewElement = {}): Edit<Named<"processor">> {
  const ref = fresh(model, "processor", name);
  const added = change(model, (draft) => {
    draft.processors.push({ name: ref.name, scheduling: "fcfs" });
    if (at) draft.diagram.positions[elementKey(ref)] = at;
  });
  return { model: added, ref };
}

/** Adds a task with one entry and, unless told which to use, a processor of its own. */
export function addTask(model: Model, { name, users = false, processor, at }: NewTask = {}): Edit<Named<"task">> {
  const ref = fresh(model, "task", name ?? (users ? "users" : "server"));
  const names = companionNames(ref.name);
  const host: Processor = { name: fresh(model, "processor", names.processor).name, scheduling: users ? "inf" : "fcfs" };
  const task: Task = {
    name: ref.name,
    processor: processor ?? host.name,
    ...(users ? { scheduling: "ref", multiplicity: 10, thinkTime: 1 } : { scheduling: "fcfs" }),
    entries: [newEntry(fresh(model, "entry", names.entry).name, users ? 0 : 0.01)],
    activities: [],
    precedences: [],
  };
  const positions = at ? { ...model.diagram.positions, [elementKey(ref)]: at } : model.diagram.positions;
  const processors = processor === undefined ? [...model.processors, host] : model.processors;
  return {
    model: { ...model, processors, tasks: [...model.tasks, task], diagram: { ...model.diagram, positions } },
    ref,
  };
}

export function addEntry(model: Model, task: string, name: string = companionNames(task).entry): Edit<Named<"entry">> {
  const ref = fresh(model, "entry", name);
  const added = change(model, (draft) => {
    const owner = draftOf(draft, { kind: "task", name: task });
    owner.entries.push(newEntry(ref.name, 0.01) as (typeof owner.entries)[number]);
  });
  return { model: added, ref };
}

/**
 * Adds a group with half of the processor, which becomes a fair-share one, and moves `tasks` into it. Every task there
 * needs a group: those that are left go into the new one if it would be empty, and else into a second.
 */
export function addGroup(
  model: Model,
  processor: string,
  { name = "group", at, tasks = [] }: NewElement & { readonly tasks?: readonly string[] } = {},
): Edit<Named<"group">> {
  const ref = fresh(model, "group", name);
  const added = change(model, (draft) => {
    const host = draftOf(draft, { kind: "processor", name: processor });
    host.scheduling = "cfs";
    // lqns and lqsim refuse a fair-share processor without a quantum.
    host.quantum ??= 0.001;
    if (host.multiplicity === Infinity) delete host.multiplicity;
    draft.groups.push({ name: ref.name, processor, share: 0.5 });
    for (const task of tasks)
      Object.assign(draftOf(draft, { kind: "task", name: task }), { processor, group: ref.name });
    if (at) draft.diagram.positions[elementKey(ref)] = at;
  });
  const left = added.tasks.filter((task) => task.processor === processor && task.group === undefined);
  const names = left.map((task) => task.name);
  if (names.length === 0) return { model: added, ref };
  if (tasks.length === 0) return addGroup(model, processor, { name, tasks: names });
  return { model: addGroup(added, processor, { name: "others", tasks: names }).model, ref };
}

/** The four letters of the notation, and a queue limit, which is an abort with room to wait. */
export type DecisionPreset = "abort" | "timeout" | "retry" | "persist" | "limit";

const PRESETS: Readonly<Record<DecisionPreset, Omit<Decision, "name" | "resource">>> = {
  abort: { type: "abort" },
  timeout: { type: "timeout", timeout: 1 },
  retry: { type: "retry", maxRetries: 3, sleep: 0.1 },
  persist: { type: "retry", maxRetries: -1, sleep: 0.1 },
  limit: { type: "abort", queueLimit: 5 },
};

/** The decision that guards a call: one made for its caller, or else one for every caller of the entry. */
export function decisionOn(model: Model, call: CallRef): Decision | undefined {
  const guards = call.call === "sync" ? model.decisions.filter(({ resource }) => resource === call.to) : [];
  if (guards.length === 0) return undefined;
  const callers = entriesRunning(model, call.from);
  return (
    guards.find(({ from }) => from !== undefined && callers.includes(from)) ??
    guards.find(({ from }) => from === undefined)
  );
}

/** Guards one call, or every synchronous call to an entry. */
export function addDecision(
  model: Model,
  on: CallRef | Named<"entry">,
  preset: DecisionPreset = "timeout",
): Edit<Named<"decision">> {
  if (on.kind === "call" && on.call === "async") {
    refuse("A decision guards synchronous calls. To limit asynchronous ones, set the task's queue length.", on);
  }
  const resource = on.kind === "call" ? on.to : on.name;
  const from = on.kind === "call" ? entriesRunning(model, on.from).at(0) : undefined;
  const rival = model.decisions.find(
    (other) => other.resource === resource && (other.from === from || !other.from || !from),
  );
  if (rival)
    refuse(`Decision "${rival.name}" already guards calls to "${resource}".`, { kind: "decision", name: rival.name });
  if (!findElement(model, { kind: "entry", name: resource })) refuse(`The model has no entry "${resource}".`);
  const ref = fresh(model, "decision", preset === "persist" ? "retry" : preset);
  const decision: Decision = { name: ref.name, resource, ...(from !== undefined && { from }), ...PRESETS[preset] };
  return { model: { ...model, decisions: [...model.decisions, decision] }, ref };
}

export function addNote(model: Model, at: Point, text = "Note"): Edit<Named<"note">> {
  const ref = fresh(model, "note", "note1");
  const notes = [...(model.diagram.notes ?? []), { id: ref.name, text, x: Math.round(at.x), y: Math.round(at.y) }];
  return { model: { ...model, diagram: { ...model.diagram, notes } }, ref };
}

export function addParameter(model: Model, name = "$x", value = 1): Edit<Named<"parameter">> {
  const ref = { kind: "parameter", name: freshName(model, { kind: "parameter", name }) } as const;
  return { model: { ...model, parameters: [...model.parameters, { name: ref.name, value }] }, ref };
}

/** Adds the parameters of a value that are new: with the number that it replaces if one stands alone, and else with 1. */
export function declareParameters(model: Model, value: Value, replaced?: Value): Model {
  return parametersIn(value).reduce((current, name) => {
    if (findElement(current, { kind: "parameter", name })) return current;
    const inherits = name === value && typeof replaced === "number" && Number.isFinite(replaced);
    return addParameter(current, name, inherits ? replaced : 1).model;
  }, model);
}
