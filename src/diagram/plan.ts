import { numbersOf } from "../insight/resources";
import { type ElementRef, elementKey, isActivityKey } from "../model/element";
import { groupBy } from "../model/group-by";
import type { Diagram, Model, Task, Value } from "../model/model";
import { type Link, linksOf } from "./links";
import { decisionShape } from "./shapes/decision";
import { EMPTY_GROUP, groupShape } from "./shapes/group";
import { noteShape } from "./shapes/note";
import { processorShape } from "./shapes/processor";
import type { Look, Shape } from "./shapes/shape";
import { type TaskLook, taskShape } from "./shapes/task";
import { visitsFrom } from "./visits";

/** What a diagram holds, before anything has a position. */

type NodeRef = ElementRef & {
  readonly kind: "task" | "processor" | "decision" | "group" | "note";
  readonly name: string;
};

export interface PlannedNode {
  /** Its `elementKey`, with a number added if a faulty model repeats the name. */
  readonly id: string;
  readonly ref: NodeRef;
  /** For a group, the shape that it has when empty. */
  readonly shape: Shape;
  /** The id of a task's group. */
  readonly group?: string;
  /** The id of the only task of a processor, which it stands beside until it is moved. */
  readonly follows?: string;
}

export interface Plan {
  readonly model: Model;
  readonly look: Look;
  readonly nodes: readonly PlannedNode[];
  readonly links: readonly Link[];
}

/** A model that has never been arranged starts out folded, or with badges, from these sizes on. */
const MANY_ACTIVITIES = 60;
const MANY_TASKS = 12;

/** Whether the user has placed anything. Until then the whole diagram is laid out afresh after each edit. */
export function isArranged({ diagram }: Model): boolean {
  return Object.keys(diagram.positions).length > 0;
}

export function foldedTasks(model: Model): readonly string[] {
  if (model.diagram.folded || isArranged(model)) return model.diagram.folded ?? [];
  const graphs = model.tasks.filter(({ activities }) => activities.length > 0);
  return graphs.reduce((sum, { activities }) => sum + activities.length, 0) >= MANY_ACTIVITIES
    ? graphs.map(({ name }) => name)
    : [];
}

export function processorView(model: Model): NonNullable<Diagram["processors"]> {
  return model.diagram.processors ?? (!isArranged(model) && model.tasks.length >= MANY_TASKS ? "badges" : "nodes");
}

/** An edit leaves most tasks as they were, and the page skips a shape that keeps its identity. */
const shapes = new WeakMap<object, { signature: string; numbers: ReadonlyMap<Value, number>; shape: Shape }>();

/** A shape is drawn again when its element or its look changes, or a number that it asked for. */
function remembered<Settings extends Look>(element: object, look: Settings, draw: (look: Settings) => Shape): Shape {
  const signature = JSON.stringify(look);
  const known = shapes.get(element);
  if (
    known?.signature === signature &&
    [...known.numbers].every(([value, was]) => Object.is(look.numberOf(value), was))
  )
    return known.shape;
  const numbers = new Map<Value, number>();
  const numberOf = (value: Value): number => {
    const number = look.numberOf(value);
    numbers.set(value, number);
    return number;
  };
  const shape = draw({ ...look, numberOf });
  shapes.set(element, { signature, numbers, shape });
  return shape;
}

function foldedDemands(task: Task, number: (value: Value) => number): (number | undefined)[] {
  return task.entries.map(({ start }) => {
    if (start === undefined) return undefined;
    const visits = visitsFrom(task, start, number);
    return task.activities.reduce(
      (sum, { name, demand }) => (visits.has(name) ? sum + (visits.get(name) ?? 0) * number(demand) : sum),
      0,
    );
  });
}

/** Where activities have been put, as a text to compare. They shape their tasks. */
function activityPlaces({ diagram }: Model): string {
  return JSON.stringify(Object.entries(diagram.positions).filter(([key]) => isActivityKey(key)));
}

const PLANNED_PARTS = ["tasks", "processors", "groups", "decisions", "parameters", "timeUnit"] as const;

/** Whether a plan holds for a model as well, because at most the positions of its nodes differ. */
export function planHolds({ model: planned, look }: Plan, model: Model, results: boolean): boolean {
  return (
    look.results === results &&
    PLANNED_PARTS.every((part) => planned[part] === model[part]) &&
    planned.diagram.notes === model.diagram.notes &&
    processorView(planned) === processorView(model) &&
    foldedTasks(planned).join("\n") === foldedTasks(model).join("\n") &&
    (planned.diagram.positions === model.diagram.positions || activityPlaces(planned) === activityPlaces(model))
  );
}

export function planDiagram(model: Model, results: boolean): Plan {
  const look: Look = { results, timeUnit: model.timeUnit, numberOf: numbersOf(model) };
  const folded = new Set(foldedTasks(model));
  const view = processorView(model);
  const { positions } = model.diagram;
  const processors = new Map(model.processors.map((processor) => [processor.name, processor]));
  const groups = new Set(model.groups.map(({ name }) => name));
  const guests = groupBy([...model.tasks, ...model.groups], ({ processor }) => processor);

  const nodes: PlannedNode[] = [];
  const uses = new Map<string, number>();
  const add = (ref: NodeRef, shape: Shape, rest: Partial<PlannedNode> = {}): void => {
    const key = elementKey(ref);
    const use = (uses.get(key) ?? 0) + 1;
    uses.set(key, use);
    nodes.push({ id: use > 1 ? `${key}:${use}` : key, ref, shape, ...rest });
  };
  for (const task of model.tasks) {
    const own: TaskLook = {
      ...look,
      folded: folded.has(task.name) && task.activities.length > 0 ? foldedDemands(task, look.numberOf) : undefined,
      places: task.activities.map(({ name }) => positions[elementKey({ kind: "activity", task: task.name, name })]),
      badge: view === "badges" ? processors.get(task.processor) : undefined,
    };
    const group =
      task.group !== undefined && groups.has(task.group) ? elementKey({ kind: "group", name: task.group }) : undefined;
    add(
      { kind: "task", name: task.name },
      remembered(task, own, (seen) => taskShape(task, seen)),
      { group },
    );
  }
  for (const processor of model.processors) {
    const own = guests.get(processor.name) ?? [];
    // A processor without tasks has no badge, and would be out of reach.
    if (view === "hidden" || (view === "badges" && own.some((guest) => "entries" in guest))) continue;
    const alone =
      own.length === 1 &&
      "entries" in own[0] &&
      own[0].group === undefined &&
      processors.get(processor.name) === processor;
    const follows = alone ? elementKey({ kind: "task", name: own[0].name }) : undefined;
    add(
      { kind: "processor", name: processor.name },
      remembered(processor, look, (seen) => processorShape(processor, seen)),
      { follows },
    );
  }
  for (const decision of model.decisions) {
    add(
      { kind: "decision", name: decision.name },
      remembered(decision, look, (seen) => decisionShape(decision, seen)),
    );
  }
  for (const group of model.groups) add({ kind: "group", name: group.name }, groupShape(group, EMPTY_GROUP, look));
  for (const note of model.diagram.notes ?? [])
    add(
      { kind: "note", name: note.id },
      remembered(note, look, () => noteShape(note)),
    );
  return { model, look, nodes, links: linksOf(model, nodes, folded, look) };
}
