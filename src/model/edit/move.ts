import { isReference, type Model, type Task } from "../model";
import { addProcessor } from "./add";
import { change, removeWhere } from "./draft";
import { activitiesFrom, callsOf, draftOf, entriesRunning, findElement, taskOfEntry } from "./find";
import { companionNames, freeName } from "./names";
import { missing, refuse } from "./refuse";
import { forgetPositions, removeIdleProcessor } from "./remove";
import { renameOne } from "./rename";

function refuseBadMove(model: Model, entry: string, source: Task, target: Task): void {
  const ref = { kind: "entry", name: entry } as const;
  const calledBy = (task: Task): boolean => callsOf(task).some(({ to }) => to === entry);
  const callsTarget = callsOf(source).some(
    (arc) =>
      (arc.kind === "forward" ? arc.from === entry : entriesRunning(model, arc.from).includes(entry)) &&
      target.entries.some(({ name }) => name === arc.to),
  );
  if (calledBy(target) || callsTarget) refuse(`With entry "${entry}", task "${target.name}" would call itself.`, ref);
  if (isReference(target.scheduling) && model.tasks.some(calledBy)) {
    refuse(`Entry "${entry}" is called, but task "${target.name}" stands for users, who accept no calls.`, ref);
  }
}

/** Moves an entry, with its activity graph, to place `index` (by default the last) among the entries of a task. */
export function moveEntry(model: Model, entry: string, task: string, index = Infinity): Model {
  const source = taskOfEntry(model, entry) ?? missing({ kind: "entry", name: entry });
  const target = findElement(model, { kind: "task", name: task }) ?? missing({ kind: "task", name: task });
  const place = source.entries.findIndex(({ name }) => name === entry);
  if (source === target && place === Math.min(index, source.entries.length - 1)) return model;
  const { start } = source.entries[place];
  const graph = source === target || start === undefined ? new Set<string>() : activitiesFrom(source, start);
  if (source !== target) refuseBadMove(model, entry, source, target);

  const taken = new Set([...source.activities, ...target.activities].map(({ name }) => name));
  let prepared = model;
  for (const name of [...graph]) {
    const ref = { kind: "activity", task: source.name, name } as const;
    const other = entriesRunning(model, ref).find((runner) => runner !== entry);
    if (other)
      refuse(`Entry "${entry}" shares activity "${name}" with entry "${other}", so it cannot move alone.`, ref);
    if (!findElement(model, ref) || !findElement(model, { ...ref, task })) continue;
    const free = freeName(name, taken);
    taken.add(free);
    graph.delete(name);
    graph.add(free);
    prepared = renameOne(prepared, ref, free);
  }
  return change(prepared, (draft) => {
    const from = draftOf(draft, { kind: "task", name: source.name });
    const to = draftOf(draft, { kind: "task", name: task });
    const [moved] = from.entries.splice(place, 1);
    to.entries.splice(Math.min(index, to.entries.length), 0, moved);
    const inGraph = (name: string): boolean => graph.has(name);
    to.activities.push(...from.activities.filter(({ name }) => inGraph(name)));
    to.precedences.push(...from.precedences.filter((link) => link.from.some(inGraph)));
    removeWhere(from.activities, ({ name }) => inGraph(name));
    removeWhere(from.precedences, (link) => link.from.some(inGraph));
  });
}

/** Where a task runs: in a group (and so on its processor), or on a processor, and then in a group only if that needs one. */
export type Host = { readonly group: string } | { readonly processor: string };

/** Moves a task to a processor, or into a group. The processor that came with it goes if it is left idle. */
export function moveTask(model: Model, name: string, host: Host): Model {
  const moved = change(model, (draft) => {
    const task = draftOf(draft, { kind: "task", name });
    const left = task.processor;
    if ("group" in host) {
      task.processor = draftOf(draft, { kind: "group", name: host.group }).processor;
      task.group = host.group;
    } else {
      task.processor = draftOf(draft, { kind: "processor", name: host.processor }).name;
      const shared = draftOf(draft, { kind: "processor", name: host.processor }).scheduling === "cfs";
      const groups = shared ? draft.groups.filter(({ processor }) => processor === host.processor) : [];
      const group = groups.find((own) => own.name === task.group) ?? groups.at(0);
      if (group) task.group = group.name;
      else delete task.group;
    }
    if (left === task.processor) return;
    if (left === companionNames(name).processor && !draft.groups.some(({ processor }) => processor === left)) {
      removeIdleProcessor(draft, left);
    }
  });
  return forgetPositions(moved);
}

/** Moves a group, with its tasks, to another processor. */
export function moveGroup(model: Model, name: string, processor: string): Model {
  return change(model, (draft) => {
    draftOf(draft, { kind: "group", name }).processor = draftOf(draft, { kind: "processor", name: processor }).name;
    for (const task of draft.tasks) if (task.group === name) task.processor = processor;
  });
}

/** Takes a task out of its group, and onto a processor of its own: on a fair-share processor every task needs a group. */
export function leaveGroup(model: Model, name: string): Model {
  if (findElement(model, { kind: "task", name })?.group === undefined) return model;
  const host = addProcessor(model, { name: companionNames(name).processor });
  return moveTask(host.model, name, { processor: host.ref.name });
}
