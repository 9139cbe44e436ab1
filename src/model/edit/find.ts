import type { Draft } from "immer";
import type { CallRef, ElementRef, ForwardRef, WorkRef } from "../element";
import type {
  Activity,
  Call,
  Decision,
  Entry,
  Forward,
  Group,
  Model,
  Note,
  Parameter,
  Phase,
  Pragma,
  Precedence,
  Processor,
  Task,
  Work,
} from "../model";
import { missing } from "./refuse";

/** The type of element that each kind of reference names. */
interface Elements {
  model: Model;
  processor: Processor;
  group: Group;
  task: Task;
  entry: Entry;
  decision: Decision;
  parameter: Parameter;
  pragma: Pragma;
  note: Note;
  precedence: Precedence;
  phase: Phase;
  activity: Activity;
  call: Call;
  forward: Forward;
}

export type ElementOf<Ref extends ElementRef> = Elements[Ref["kind"]];

function named<Item extends { readonly name: string }>(items: readonly Item[] = [], name: string): Item | undefined {
  return items.find((item) => item.name === name);
}

export function taskOfEntry(model: Model, entry: string): Task | undefined {
  return model.tasks.find((task) => named(task.entries, entry));
}

function lookUp(model: Model, ref: ElementRef): Elements[keyof Elements] | undefined {
  switch (ref.kind) {
    case "model":
      return model;
    case "processor":
      return named(model.processors, ref.name);
    case "group":
      return named(model.groups, ref.name);
    case "task":
      return named(model.tasks, ref.name);
    case "entry":
      return named(taskOfEntry(model, ref.name)?.entries, ref.name);
    case "decision":
      return named(model.decisions, ref.name);
    case "parameter":
      return named(model.parameters, ref.name);
    case "pragma":
      return named(model.pragmas, ref.name);
    case "note":
      return model.diagram.notes?.find((note) => note.id === ref.name);
    case "precedence":
      return named(model.tasks, ref.task)?.precedences[ref.index];
    case "phase":
      return findElement(model, { kind: "entry", name: ref.entry })?.phases.find(({ phase }) => phase === ref.phase);
    case "activity":
      return named(named(model.tasks, ref.task)?.activities, ref.name);
    case "call":
      return findElement(model, ref.from)?.calls.find(({ to, kind }) => to === ref.to && kind === ref.call);
    case "forward":
      return findElement(model, { kind: "entry", name: ref.from })?.forwards.find(({ to }) => to === ref.to);
  }
}

/** The element that `ref` names: the first, if a faulty model has several. */
export function findElement<Ref extends ElementRef>(model: Model, ref: Ref): ElementOf<Ref> | undefined {
  return lookUp(model, ref) as ElementOf<Ref> | undefined;
}

/** The element within a draft, to be changed. Refuses the edit if it is gone. */
export function draftOf<Ref extends ElementRef>(draft: Draft<Model>, ref: Ref): Draft<ElementOf<Ref>> {
  return (findElement(draft, ref) ?? missing(ref)) as Draft<ElementOf<Ref>>;
}

/** The task that holds an element, or that makes a call; none for processors, groups and the like. */
export function taskOf(model: Model, ref: ElementRef): Task | undefined {
  switch (ref.kind) {
    case "task":
      return named(model.tasks, ref.name);
    case "entry":
      return taskOfEntry(model, ref.name);
    case "phase":
      return taskOfEntry(model, ref.entry);
    case "activity":
    case "precedence":
      return named(model.tasks, ref.task);
    case "call":
      return taskOf(model, ref.from);
    case "forward":
      return taskOfEntry(model, ref.from);
    default:
      return undefined;
  }
}

/** The phases and activities of a task. */
export function workOf(task: Task): { ref: WorkRef; work: Work }[] {
  return [
    ...task.entries.flatMap((entry) =>
      entry.phases.map((work) => ({ ref: { kind: "phase", entry: entry.name, phase: work.phase } as const, work })),
    ),
    ...task.activities.map((work) => ({ ref: { kind: "activity", task: task.name, name: work.name } as const, work })),
  ];
}

/** The calls and forwardings that a task makes. */
export function callsOf(task: Task): (CallRef | ForwardRef)[] {
  return [
    ...workOf(task).flatMap(({ ref, work }) =>
      work.calls.map(({ to, kind }): CallRef => ({ kind: "call", from: ref, to, call: kind })),
    ),
    ...task.entries.flatMap(({ name, forwards }) =>
      forwards.map(({ to }): ForwardRef => ({ kind: "forward", from: name, to })),
    ),
  ];
}

/** The activities that a precedence leads to. */
export function targetsOf({ to, end }: Precedence): string[] {
  return [...to.map(({ activity }) => activity), ...(end === undefined ? [] : [end])];
}

/** The activities that control can reach from `start`, itself included, nearest first. */
export function activitiesFrom(task: Task, start: string): Set<string> {
  const reached = new Set([start]);
  for (const name of reached) {
    for (const link of task.precedences)
      if (link.from.includes(name)) for (const next of targetsOf(link)) reached.add(next);
  }
  return reached;
}

/** The entries whose requests run this phase or activity. */
export function entriesRunning(model: Model, work: WorkRef): string[] {
  if (work.kind === "phase") return [work.entry];
  const task = named(model.tasks, work.task);
  if (!task) return [];
  return task.entries
    .filter(({ start }) => start !== undefined && activitiesFrom(task, start).has(work.name))
    .map(({ name }) => name);
}
