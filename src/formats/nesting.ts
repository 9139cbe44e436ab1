import { groupBy } from "../model/group-by";
import type { Group, Model, Processor, Task } from "../model/model";

interface NestedGroup {
  readonly group: Group;
  readonly tasks: readonly Task[];
}

export interface Nest {
  /** Absent for the groups and tasks whose processor does not exist. */
  readonly processor?: Processor;
  readonly groups: readonly NestedGroup[];
  /** Those outside any group of this processor. */
  readonly tasks: readonly Task[];
}

/** A Model as LQNX and JSON lay it out: tasks in groups in processors. Every task is there once, whatever its faults. */
export function nest(model: Model): Nest[] {
  const groupsOn = groupBy(model.groups, (group) => group.processor);
  const tasksOn = groupBy(model.tasks, (task) => task.processor);
  const take = (name: string): Omit<Nest, "processor"> => {
    const [own = [], tasks = []] = [groupsOn.get(name), tasksOn.get(name)];
    groupsOn.delete(name);
    tasksOn.delete(name);
    if (own.length === 0) return { groups: [], tasks };
    const members = groupBy(tasks, (task) => task.group);
    const groups = own.map((group) => {
      const nested = { group, tasks: members.get(group.name) ?? [] };
      members.delete(group.name);
      return nested;
    });
    return { groups, tasks: [...members.values()].flat() };
  };
  const nests: Nest[] = model.processors.map((processor) => ({ processor, ...take(processor.name) }));
  return [...nests, ...[...new Set([...groupsOn.keys(), ...tasksOn.keys()])].map(take)];
}

/** The tasks in the order in which nests are written: groups first. */
export function tasksOfNests(nests: readonly Nest[]): Task[] {
  return nests.flatMap(({ groups, tasks }) => [...groups.flatMap((nested) => nested.tasks), ...tasks]);
}

export function groupsOfNests(nests: readonly Nest[]): Group[] {
  return nests.flatMap(({ groups }) => groups.map(({ group }) => group));
}
