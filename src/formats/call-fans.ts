import type { Task, Value } from "../model/model";
import { FIELDS } from "../model/ranges";
import { append, type Draft } from "./draft";
import type { Source, Span } from "./source";

/** Replication as old files give it: on a call or a pair of entries, where it now stands on the tasks. */
export interface CallFan {
  /** The entry that is called. */
  readonly to: string;
  readonly fanOut?: Value;
  readonly fanIn?: Value;
  readonly span: Span;
}

/** Moves the fans of each caller's calls to the tasks. */
export function liftCallFans(
  source: Source,
  tasks: readonly Draft<Task>[],
  fans: ReadonlyMap<Task, readonly CallFan[]>,
): void {
  if (fans.size === 0) return;
  const owners = new Map(tasks.flatMap((task) => task.entries.map(({ name }) => [name, task] as const)));
  const counts = new Map<string, Value>();
  const keyOf = (task: Task, field: string, other: string): string => JSON.stringify([task.name, field, other]);
  for (const task of tasks) {
    for (const field of ["fanOut", "fanIn"] as const) {
      for (const fan of task[field] ?? []) counts.set(keyOf(task, field, fan.task), fan.count);
    }
  }
  const lift = (task: Draft<Task>, field: "fanOut" | "fanIn", other: Task, fan: CallFan): void => {
    const count = fan[field];
    if (count === undefined) return;
    const key = keyOf(task, field, other.name);
    const known = counts.get(key);
    if (known === undefined) {
      counts.set(key, count);
      if (count !== 1) append(task, field, { task: other.name, count });
    } else if (known !== count) {
      const message = `Task "${task.name}" has a ${FIELDS[field].label} of both ${known} and ${count} with task "${other.name}". Give all their calls the same.`;
      source.report("error", "conflicting-fans", message, fan.span, { element: { kind: "task", name: task.name } });
    }
  };
  for (const [caller, list] of fans) {
    for (const fan of list) {
      const server = owners.get(fan.to);
      if (!server) continue;
      lift(caller, "fanOut", server, fan);
      lift(server, "fanIn", caller, fan);
    }
  }
}
