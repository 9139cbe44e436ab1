import { elementKey } from "../model/element";
import type { Model, Task } from "../model/model";
import type { Results } from "../model/results";
import { type Resource, resourcesOf } from "./resources";

/** From this share of its capacity, a resource counts as saturated. */
export const SATURATED = 0.9;

export interface Bottleneck extends Resource {
  /** False under light load, when it is only the resource that is nearest to its limit. */
  readonly saturated: boolean;
}

/** Gives, for a task, the keys of all that its threads may wait for: its processor, its servers, and theirs. */
export function dependencies(model: Model): (task: string) => Set<string> {
  const byName = new Map(model.tasks.map((task) => [task.name, task]));
  const byEntry = new Map(model.tasks.flatMap((task) => task.entries.map((entry) => [entry.name, { task, entry }])));
  const callsOf = (task: Task): string[] =>
    [...task.entries.flatMap((entry) => entry.phases), ...task.activities].flatMap((work) =>
      work.calls.filter((call) => call.kind === "sync").map((call) => call.to),
    );
  return (name) => {
    const keys = new Set<string>();
    const reached = new Set<string>();
    const visited = new Set<Task>();
    const visit = (task: Task | undefined): void => {
      if (!task || visited.has(task)) return;
      visited.add(task);
      keys.add(elementKey({ kind: "processor", name: task.processor }));
      if (task.group !== undefined) keys.add(elementKey({ kind: "group", name: task.group }));
      if (task.name !== name) keys.add(elementKey({ kind: "task", name: task.name }));
      for (const to of callsOf(task)) reached.add(to);
    };
    visit(byName.get(name));
    for (const to of reached) {
      const server = byEntry.get(to);
      visit(server?.task);
      // A caller stays blocked while its request is forwarded.
      for (const forward of server?.entry.forwards ?? []) reached.add(forward.to);
    }
    return keys;
  };
}

/**
 * The resource that limits the model. A thread is busy while it waits for what is below it, so saturation spreads
 * upward: from the most saturated resource, this goes down for as long as something below is nearly as saturated.
 */
export function findBottleneck(model: Model, results: Results): Bottleneck | undefined {
  const resources = resourcesOf(model, results);
  if (!(resources[0]?.saturation > 0)) return undefined;
  const candidates = new Set(
    resources.filter((one) => one.saturation >= SATURATED * Math.min(1, resources[0].saturation)),
  );
  const below = dependencies(model);
  let found = resources[0];
  while (found.element.kind === "task") {
    candidates.delete(found);
    const keys = below(found.element.name);
    const lower = [...candidates].find(({ element }) => keys.has(elementKey(element)));
    if (!lower) break;
    found = lower;
  }
  return { ...found, saturated: resources[0].saturation >= SATURATED };
}
