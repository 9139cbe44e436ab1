import type { Draft } from "immer";
import { elementKey } from "../element";
import type { Model } from "../model";
import { renameInProgram } from "../program/rename";
import { change, type Edit } from "./draft";
import { draftOf, findElement, taskOfEntry } from "./find";
import { companionNames, type NamedRef, nameProblem, namesLike } from "./names";
import { refuse } from "./refuse";
import { substitute } from "./values";

/** Replaces the old name in the given fields of an object, or in a list of names. */
type Follow = <Owner extends object>(owner: Owner | undefined, ...fields: (keyof Owner)[]) => void;

function follower(from: string, to: string): Follow {
  return (owner, ...fields) => {
    if (!owner) return;
    for (const field of fields.length > 0 ? fields : Object.keys(owner)) {
      if (Reflect.get(owner, field) === from) Reflect.set(owner, field, to);
    }
  };
}

function followEntry(draft: Draft<Model>, follow: Follow): void {
  for (const { entries, activities } of draft.tasks) {
    for (const work of [...entries.flatMap((entry) => entry.phases), ...activities]) {
      for (const call of work.calls) follow(call, "to");
    }
    for (const forward of entries.flatMap((entry) => entry.forwards)) follow(forward, "to");
    for (const activity of activities) follow(activity.replies);
  }
  for (const decision of draft.decisions) follow(decision, "resource", "from", "abortTo", "retryTo", "decisionEntry");
}

function followReferences(draft: Draft<Model>, ref: NamedRef, name: string): void {
  const follow = follower(ref.name, name);
  if (ref.kind === "processor") {
    for (const guest of [...draft.tasks, ...draft.groups]) follow(guest, "processor");
  } else if (ref.kind === "group") {
    for (const task of draft.tasks) follow(task, "group");
  } else if (ref.kind === "task") {
    for (const fan of draft.tasks.flatMap(({ fanIn = [], fanOut = [] }) => [...fanIn, ...fanOut])) follow(fan, "task");
    follow(draft.diagram.folded);
  } else if (ref.kind === "entry") {
    followEntry(draft, follow);
  } else if (ref.kind === "activity") {
    const task = draftOf(draft, { kind: "task", name: ref.task });
    for (const entry of task.entries) follow(entry, "start");
    for (const link of task.precedences) {
      follow(link.from);
      follow(link, "end");
      for (const branch of link.to) follow(branch, "activity");
    }
  } else if (ref.kind === "parameter") {
    substitute(draft, ref.name, name);
  }
  const { positions } = draft.diagram;
  const keys = [[elementKey(ref), elementKey({ ...ref, name })]];
  // The keys of activities hold the name of their task.
  for (const activity of ref.kind === "task" ? draftOf(draft, { kind: "task", name }).activities : [])
    keys.push([ref.name, name].map((task) => elementKey({ kind: "activity", task, name: activity.name })));
  for (const [before, after] of keys.filter(([key]) => positions[key])) {
    positions[after] = positions[before];
    delete positions[before];
  }
}

/** Renames one element and every mention of it. If two share the name, the mentions stay with the other. */
export function renameOne(model: Model, ref: NamedRef, name: string): Model {
  const shared = namesLike(model, ref).filter((other) => other === ref.name).length > 1;
  return change(shared ? model : renameInProgram(model, ref, name), (draft) => {
    Reflect.set(draftOf(draft, ref), ref.kind === "note" ? "id" : "name", name);
    if (!shared) followReferences(draft, ref, name);
  });
}

/** Renames a task's entry and processor too, while they still have the names that came with it. */
function renameCompanions(model: Model, from: string, to: string): Model {
  const [before, after] = [companionNames(from), companionNames(to)];
  const guests = model.tasks.filter(({ processor }) => processor === before.processor);
  const owned = {
    entry: taskOfEntry(model, before.entry)?.name === to,
    processor: guests.length === 1 && guests[0].name === to,
  };
  return (["entry", "processor"] as const).reduce((current, kind) => {
    const ref = { kind, name: before[kind] };
    const follows = owned[kind] && findElement(current, ref) && !nameProblem(current, ref, after[kind]);
    return follows ? renameOne(current, ref, after[kind]) : current;
  }, model);
}

/** Renames an element. References, its position and its mentions in the LQX program follow. */
export function renameElement<Ref extends NamedRef>(model: Model, ref: Ref, name: string): Edit<Ref> {
  if (name === ref.name) return { model, ref };
  const problem = nameProblem(model, ref, name);
  if (problem) refuse(problem, ref);
  const renamed = renameOne(model, ref, name);
  return { model: ref.kind === "task" ? renameCompanions(renamed, ref.name, name) : renamed, ref: { ...ref, name } };
}
