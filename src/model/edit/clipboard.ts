import { type ElementRef, elementKey, isActivityKey } from "../element";
import { EMPTY_MODEL, type Model, type Point } from "../model";
import { change } from "./draft";
import { taskOf } from "./find";
import { freeName, type NamedRef, namesLike } from "./names";
import { deleteElements, forgetEntries, forgetPositions, forgetTasks } from "./remove";
import { renameOne } from "./rename";
import { parametersUsed } from "./values";

export interface Pasted {
  readonly model: Model;
  /** The tasks, processors and notes that were added. */
  readonly refs: readonly ElementRef[];
}

/**
 * The chosen elements as a model of their own, with the processors, groups, decisions and parameters that they need.
 * Calls that leave it are kept. Entries chosen without their task come in a copy of it.
 */
export function copyElements(model: Model, refs: readonly ElementRef[]): Model {
  const chosen = new Set(refs.map(elementKey));
  const has = (kind: Exclude<NamedRef["kind"], "activity">, name?: string): boolean =>
    name !== undefined && chosen.has(elementKey({ kind, name }));
  const whole = new Set(
    refs.filter(({ kind }) => kind === "task" || kind === "activity").map((ref) => taskOf(model, ref)),
  );
  const tasks = model.tasks.flatMap((task) => {
    if (whole.has(task) || has("group", task.group)) return [task];
    const others = task.entries
      .filter(({ name }) => !has("entry", name))
      .map(({ name }) => ({ kind: "entry", name }) as const);
    return others.length === task.entries.length ? [] : deleteElements({ ...EMPTY_MODEL, tasks: [task] }, others).tasks;
  });
  const entries = new Set(tasks.flatMap((task) => task.entries.map(({ name }) => name)));
  const groups = model.groups.filter(({ name }) => has("group", name) || tasks.some(({ group }) => group === name));
  const hosts = new Set([...tasks, ...groups].map(({ processor }) => processor));
  const notes = model.diagram.notes?.filter(({ id }) => has("note", id)) ?? [];
  const part: Model = {
    ...EMPTY_MODEL,
    name: model.name,
    tasks,
    groups,
    processors: model.processors.filter(({ name }) => hosts.has(name) || has("processor", name)),
    decisions: model.decisions.filter(({ from, resource }) => entries.has(from ?? resource)),
    diagram: { positions: model.diagram.positions, ...(notes.length > 0 && { notes }) },
  };
  const used = parametersUsed(part);
  return forgetPositions({ ...part, parameters: model.parameters.filter(({ name }) => used.has(name)) });
}

/** The processors and groups of a fragment that the model shares with other tasks, and that a copy should share too. */
function sharedHosts(model: Model, fragment: Model): Set<string> {
  const copied = new Set(fragment.tasks.map(({ name }) => name));
  const used = new Set([...fragment.tasks, ...fragment.groups].map(({ processor }) => processor));
  const keys = model.tasks
    .filter(({ name, processor }) => !copied.has(name) && used.has(processor))
    .flatMap(({ processor, group }) => [
      elementKey({ kind: "processor", name: processor }),
      ...(group === undefined ? [] : [elementKey({ kind: "group", name: group })]),
    ]);
  return new Set(keys);
}

function withFreeNames(model: Model, fragment: Model, shared: ReadonlySet<string>): Model {
  let renamed = fragment;
  for (const kind of ["processor", "group", "task", "entry", "decision", "note"] as const) {
    const [existing, own] = [model, fragment].map((source) => new Set(namesLike(source, { kind, name: "" })));
    const taken = new Set([...existing, ...own]);
    for (const name of own) {
      if (!existing.has(name) || shared.has(elementKey({ kind, name }))) continue;
      const free = freeName(name, taken);
      taken.add(free);
      renamed = renameOne(renamed, { kind, name }, free);
    }
  }
  return renamed;
}

/** Adds a fragment, moved by `offset`, under names that are free. Calls to entries that the model lacks are dropped. */
export function pasteElements(model: Model, fragment: Model, offset: Point = { x: 32, y: 32 }): Pasted {
  const shared = sharedHosts(model, fragment);
  const renamed = withFreeNames(model, fragment, shared);
  const [entries, tasks] = (["entry", "task"] as const).map(
    (kind) => new Set([model, renamed].flatMap((source) => namesLike(source, { kind, name: "" }))),
  );
  const copy = change(renamed, (draft) => {
    forgetEntries(draft, (name) => !entries.has(name));
    forgetTasks(draft, (name) => !tasks.has(name));
  });
  const shift = <Placed extends Point>(point: Placed): Placed => ({
    ...point,
    x: point.x + offset.x,
    y: point.y + offset.y,
  });
  const positions = Object.entries(copy.diagram.positions).filter(([key]) => !shared.has(key));
  const notes = copy.diagram.notes?.map(shift) ?? [];
  const processors = copy.processors.filter(({ name }) => !shared.has(elementKey({ kind: "processor", name })));
  const known = new Set(model.parameters.map(({ name }) => name));
  const merged: Model = {
    ...model,
    processors: [...model.processors, ...processors],
    groups: [...model.groups, ...copy.groups.filter(({ name }) => !shared.has(elementKey({ kind: "group", name })))],
    tasks: [...model.tasks, ...copy.tasks],
    decisions: [...model.decisions, ...copy.decisions],
    parameters: [...model.parameters, ...copy.parameters.filter(({ name }) => !known.has(name))],
    diagram: {
      ...model.diagram,
      positions: {
        ...model.diagram.positions,
        ...Object.fromEntries(positions.map(([key, point]) => [key, isActivityKey(key) ? point : shift(point)])),
      },
      ...(notes.length > 0 && { notes: [...(model.diagram.notes ?? []), ...notes] }),
    },
  };
  const refs: ElementRef[] = [
    ...copy.tasks.map(({ name }) => ({ kind: "task", name }) as const),
    ...processors.map(({ name }) => ({ kind: "processor", name }) as const),
    ...notes.map(({ id }) => ({ kind: "note", name: id }) as const),
  ];
  return refs.length > 0 ? { model: merged, refs } : { model, refs };
}

/** Copies elements within a model. An entry with phases or an activity, chosen without its task, is copied within it. */
export function duplicateElements(model: Model, refs: readonly ElementRef[], offset?: Point): Pasted {
  const chosenTasks = new Set(refs.filter(({ kind }) => kind === "task").map((ref) => taskOf(model, ref)));
  const added: ElementRef[] = [];
  const rest: ElementRef[] = [];
  let grown = model;
  for (const ref of refs) {
    const owner = taskOf(model, ref);
    const entry = ref.kind === "entry" ? owner?.entries.find(({ name }) => name === ref.name) : undefined;
    const activity = ref.kind === "activity" ? owner?.activities.find(({ name }) => name === ref.name) : undefined;
    if (!owner || chosenTasks.has(owner) || !("name" in ref) || !(activity || (entry && entry.start === undefined))) {
      rest.push(ref);
      continue;
    }
    const name = freeName(ref.name, new Set(namesLike(grown, ref)));
    const { replies: _replies, ...work } = activity ?? { demand: 0, calls: [] };
    const tasks = grown.tasks.map((task) => {
      if (task.name !== owner.name) return task;
      return entry
        ? { ...task, entries: [...task.entries, { ...entry, name }] }
        : { ...task, activities: [...task.activities, { ...work, name }] };
    });
    grown = { ...grown, tasks };
    added.push({ ...ref, name });
  }
  const pasted = pasteElements(grown, copyElements(grown, rest), offset);
  return { model: pasted.model, refs: [...added, ...pasted.refs] };
}
