import type { Draft } from "immer";
import { type CallRef, type ElementRef, elementKey, type ForwardRef } from "../element";
import type { Model } from "../model";
import { removeActivity } from "./activities";
import { change, dropIfEmpty, removeWhere } from "./draft";
import { activitiesFrom, callsOf, draftOf, entriesRunning, findElement, taskOfEntry } from "./find";
import { refuse } from "./refuse";
import { substitute } from "./values";

/** Removes the decisions on `resource` that have no call left to guard. */
function removeIdleDecisions(draft: Draft<Model>, resource: string): void {
  if (!draft.decisions.some((decision) => decision.resource === resource)) return;
  const calls = draft.tasks
    .flatMap(callsOf)
    .filter((arc): arc is CallRef => arc.kind === "call" && arc.call === "sync");
  const callers = calls.filter(({ to }) => to === resource).flatMap(({ from }) => entriesRunning(draft, from));
  removeWhere(
    draft.decisions,
    (own) => own.resource === resource && own.from !== undefined && !callers.includes(own.from),
  );
}

export function removeCall(draft: Draft<Model>, ref: CallRef | ForwardRef): void {
  if (ref.kind === "forward") {
    removeWhere(draftOf(draft, { kind: "entry", name: ref.from }).forwards, ({ to }) => to === ref.to);
  } else {
    removeWhere(draftOf(draft, ref.from).calls, ({ to, kind }) => to === ref.to && kind === ref.call);
    removeIdleDecisions(draft, ref.to);
  }
}

/** Removes the calls to entries that are gone, the replies to them and the decisions about them. */
export function forgetEntries(draft: Draft<Model>, gone: (entry: string) => boolean): void {
  for (const { entries, activities } of draft.tasks) {
    for (const { calls } of [...entries.flatMap(({ phases }) => phases), ...activities])
      removeWhere(calls, ({ to }) => gone(to));
    for (const { forwards } of entries) removeWhere(forwards, ({ to }) => gone(to));
    for (const activity of activities) {
      removeWhere(activity.replies, gone);
      dropIfEmpty(activity, "replies");
    }
  }
  removeWhere(draft.decisions, ({ resource, from }) => gone(resource) || (from !== undefined && gone(from)));
  for (const decision of draft.decisions)
    if (decision.abortTo !== undefined && gone(decision.abortTo)) delete decision.abortTo;
}

export function forgetTasks(draft: Draft<Model>, gone: (task: string) => boolean): void {
  for (const task of draft.tasks) {
    for (const side of ["fanIn", "fanOut"] as const) {
      removeWhere(task[side], (fan) => gone(fan.task));
      dropIfEmpty(task, side);
    }
  }
  removeWhere(draft.diagram.folded, gone);
}

/** Removes a processor that has no task left, with its groups. */
export function removeIdleProcessor(draft: Draft<Model>, name: string): void {
  if (draft.tasks.some(({ processor }) => processor === name)) return;
  removeWhere(draft.processors, (processor) => processor.name === name);
  removeWhere(draft.groups, ({ processor }) => processor === name);
}

/** Removes an entry from its task, with the activities that no other entry runs. */
function removeEntry(draft: Draft<Model>, name: string): void {
  const task = draftOf(draft, { kind: "task", name: taskOfEntry(draft, name)?.name ?? "" });
  const [{ start }] = task.entries.splice(
    task.entries.findIndex((entry) => entry.name === name),
    1,
  );
  if (start === undefined) return;
  const kept = new Set(
    task.entries.flatMap((other) => (other.start === undefined ? [] : [...activitiesFrom(task, other.start)])),
  );
  for (const activity of activitiesFrom(task, start)) if (!kept.has(activity)) removeActivity(task, activity);
}

function removeOne(draft: Draft<Model>, ref: ElementRef): void {
  const element = findElement(draft, ref);
  if (!element) return;
  const isIt = (other: unknown): boolean => other === element;
  switch (ref.kind) {
    case "call":
    case "forward":
      removeCall(draft, ref);
      break;
    case "phase":
      removeWhere(draftOf(draft, { kind: "entry", name: ref.entry }).phases, isIt);
      break;
    case "precedence":
      draftOf(draft, { kind: "task", name: ref.task }).precedences.splice(ref.index, 1);
      break;
    case "activity":
      removeActivity(draftOf(draft, { kind: "task", name: ref.task }), ref.name);
      break;
    case "entry":
      removeEntry(draft, ref.name);
      break;
    case "task": {
      const { processor } = draftOf(draft, { kind: "task", name: ref.name });
      removeWhere(draft.tasks, isIt);
      removeIdleProcessor(draft, processor);
      break;
    }
    case "group":
      removeWhere(draft.groups, isIt);
      for (const task of draft.tasks) if (task.group === ref.name) delete task.group;
      break;
    case "processor":
      removeIdleProcessor(draft, ref.name);
      break;
    case "decision":
      removeWhere(draft.decisions, isIt);
      break;
    case "parameter":
      substitute(draft, ref.name, draftOf(draft, { kind: "parameter", name: ref.name }).value);
      removeWhere(draft.parameters, isIt);
      break;
    case "pragma":
      removeWhere(draft.pragmas, isIt);
      break;
    case "note":
      removeWhere(draft.diagram.notes, isIt);
      dropIfEmpty(draft.diagram, "notes");
  }
}

/** Drops the positions of tasks, processors, groups, decisions and activities that are gone. */
export function forgetPositions(model: Model): Model {
  const lists = { task: model.tasks, processor: model.processors, group: model.groups, decision: model.decisions };
  const kinds = Object.keys(lists) as (keyof typeof lists)[];
  const keys = new Set(kinds.flatMap((kind) => lists[kind].map(({ name }) => elementKey({ kind, name }))));
  for (const { name: task, activities } of model.tasks)
    for (const { name } of activities) keys.add(elementKey({ kind: "activity", task, name }));
  return change(model, ({ diagram }) => {
    for (const key of Object.keys(model.diagram.positions)) if (!keys.has(key)) delete diagram.positions[key];
  });
}

/** Precedences go first and from the last, since they are named by index; processors once their tasks have gone. */
function urgency(ref: ElementRef): number {
  if (ref.kind === "precedence") return 1 + ref.index;
  return ref.kind === "processor" ? -1 : 0;
}

/**
 * Deletes elements and whatever mentions them. A processor goes with its last task, and not before it.
 * A parameter's value takes its place.
 */
export function deleteElements(model: Model, refs: readonly ElementRef[]): Model {
  const unique = [...new Map(refs.map((ref) => [elementKey(ref), ref])).values()];
  const pruned = change(model, (draft) => {
    for (const ref of unique.sort((a, b) => urgency(b) - urgency(a))) removeOne(draft, ref);
  });
  if (pruned === model) {
    const busy = refs.find((ref) => ref.kind === "processor" && findElement(model, ref));
    if (busy?.kind === "processor")
      refuse(`Processor "${busy.name}" still runs tasks. Move or delete them first.`, busy);
    return model;
  }
  const lost = (namesIn: (source: Model) => string[]): Set<string> => {
    const names = new Set(namesIn(model));
    for (const name of namesIn(pruned)) names.delete(name);
    return names;
  };
  const entries = lost(({ tasks }) => tasks.flatMap((task) => task.entries.map(({ name }) => name)));
  const tasks = lost((source) => source.tasks.map(({ name }) => name));
  return forgetPositions(
    change(pruned, (draft) => {
      if (entries.size > 0) forgetEntries(draft, (name) => entries.has(name));
      if (tasks.size > 0) forgetTasks(draft, (name) => tasks.has(name));
    }),
  );
}
