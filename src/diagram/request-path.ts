import { activitiesFrom, decisionOn, findElement, taskOf } from "../model/edit";
import { type ElementRef, elementKey, type WorkRef } from "../model/element";
import type { Model, Task, Work } from "../model/model";

function firstEntries(model: Model, ref: ElementRef): string[] {
  switch (ref.kind) {
    case "entry":
      return [ref.name];
    case "phase":
      return [ref.entry];
    case "call":
    case "forward":
      return [ref.to];
    case "decision": {
      const { resource, abortTo } = findElement(model, { kind: "decision", name: ref.name }) ?? {};
      return [resource, abortTo].filter((name) => name !== undefined);
    }
    default:
      return taskOf(model, ref)?.entries.map(({ name }) => name) ?? [];
  }
}

/** The keys of all that a request touches from the chosen elements on: entries, activities, calls, tasks and hosts. */
export function requestPath(model: Model, refs: readonly ElementRef[]): Set<string> {
  const keys = new Set(refs.map(elementKey));
  const mark = (ref: ElementRef): void => void keys.add(elementKey(ref));
  const homes = new Map(
    model.tasks.flatMap((task) => task.entries.map((entry) => [entry.name, { task, entry }] as const)),
  );
  const entries = new Set(refs.flatMap((ref) => firstEntries(model, ref)));
  const follow = (from: WorkRef, { calls }: Work): void => {
    mark(from);
    for (const { kind, to } of calls.filter(({ mean }) => mean !== 0)) {
      const call = { kind: "call", from, to, call: kind } as const;
      const decision = decisionOn(model, call);
      mark(call);
      entries.add(to);
      if (decision) mark({ kind: "decision", name: decision.name });
      if (decision?.abortTo !== undefined) entries.add(decision.abortTo);
    }
  };
  const followGraph = (task: Task, start: string): void => {
    const reached = activitiesFrom(task, start);
    for (const activity of task.activities) {
      if (reached.has(activity.name)) follow({ kind: "activity", task: task.name, name: activity.name }, activity);
    }
    task.precedences.forEach(({ from }, index) => {
      if (from.some((name) => reached.has(name))) mark({ kind: "precedence", task: task.name, index });
    });
  };
  for (const name of entries) {
    const { task, entry } = homes.get(name) ?? {};
    if (!task || !entry) continue;
    mark({ kind: "entry", name });
    mark({ kind: "task", name: task.name });
    mark({ kind: "processor", name: task.processor });
    if (task.group !== undefined) mark({ kind: "group", name: task.group });
    for (const phase of entry.phases) follow({ kind: "phase", entry: name, phase: phase.phase }, phase);
    if (entry.start !== undefined) followGraph(task, entry.start);
    for (const { to } of entry.forwards) {
      mark({ kind: "forward", from: name, to });
      entries.add(to);
    }
  }
  return keys;
}
