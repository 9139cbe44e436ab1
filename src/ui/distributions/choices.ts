import { create } from "zustand";
import type { Count, Passage, Resource } from "../../model/analyses";
import { isReference, type Model } from "../../model/model";
import type { Option } from "../controls";

/** What the pane was last asked. Elements are kept as the values of their options, and may no longer exist. */
interface Choices {
  readonly view: "times" | "states" | "transient";
  readonly method: "auto" | "exact" | "approximate";
  readonly simulated: boolean;
  readonly passage?: string;
  readonly resource?: string;
  readonly second?: string;
  readonly count: Count;
  readonly measure: "requests" | "busyThreads" | "throughput";
  /** The load before a step; none for an empty start. */
  readonly loadBefore?: number;
  readonly until?: number;
}

export const useChoices = create<Choices>(() => ({
  view: "times",
  method: "auto",
  simulated: false,
  count: "busy",
  measure: "requests",
}));

export const choose = (choices: Partial<Choices>): void => useChoices.setState(choices);

export interface Named<Item> extends Option {
  readonly item: Item;
}

function named<Item>(label: string, item: Item): Named<Item> {
  return { label, item, value: JSON.stringify(item) };
}

/** Response times of the users first, then of other entries; then the times of their parts. */
export function passagesOf({ tasks }: Model): Named<Passage>[] {
  const usersFirst = tasks.toSorted((a, b) => Number(isReference(b.scheduling)) - Number(isReference(a.scheduling)));
  const served = tasks.filter((task) => !isReference(task.scheduling)).flatMap((task) => task.entries);
  const passage = named<Passage>;
  return [
    ...usersFirst.flatMap((task) =>
      task.entries.map(({ name }) => passage(`Response of ${name}`, { kind: "response", entry: name })),
    ),
    ...served.map(({ name }) => passage(`Service of ${name}`, { kind: "service", entry: name })),
    ...tasks.flatMap(({ name: task, entries, activities }) => [
      ...entries.flatMap(({ name: entry, phases }) =>
        phases.length > 1
          ? phases.map(({ phase }) => passage(`Phase ${phase} of ${entry}`, { kind: "phase", entry, phase }))
          : [],
      ),
      ...activities.map(({ name }) => passage(`Activity ${name} of ${task}`, { kind: "activity", task, name })),
    ]),
  ];
}

/** Servers first, then processors, then users. */
export function resourceOptions({ tasks, processors }: Model): Named<Resource>[] {
  const ofTasks = (users: boolean): Named<Resource>[] =>
    tasks
      .filter((task) => isReference(task.scheduling) === users)
      .map(({ name }) => named(name, { kind: "task", name }));
  const hosts = processors.map(({ name }) =>
    named<Resource>(tasks.some((task) => task.name === name) ? `${name} (processor)` : name, {
      kind: "processor",
      name,
    }),
  );
  return [...ofTasks(false), ...hosts, ...ofTasks(true)];
}

export function chosenOf<Item>(options: readonly Named<Item>[], value: string | undefined): Named<Item> {
  return options.find((option) => option.value === value) ?? options[0];
}
