import { boundsOf, moved, ORIGIN, type Point } from "../../diagram/geometry";
import { type Alignment, aligned, clearing, pinned, shifted, withMoves } from "../../diagram/placing";
import { withActivitiesMoved } from "../../diagram/placing-activities";
import { foldedTasks, isArranged } from "../../diagram/plan";
import { boxOf } from "../../diagram/scene";
import {
  addGroup,
  addNote,
  addProcessor,
  addTask,
  deleteElements,
  duplicateElements,
  type Edit,
  moveTask,
  taskOf,
  updateDiagram,
} from "../../model/edit";
import { type ElementRef, elementKey } from "../../model/element";
import type { Model, Task } from "../../model/model";
import { apply, currentModel, edit, select } from "../store";
import { addTaskAt } from "./drops";
import { currentScene, currentSelection, keysOf, mounted, useCanvas } from "./state";
import { editableTexts, nodeOf } from "./targets";

/** What the commands and the context menu do. */

/** Makes an edit, selects what it made and brings that into view. */
export function create(make: (model: Model) => Edit): void {
  apply(make);
  mounted.view?.show(currentSelection());
}

export function selectedTasks(model: Model, selection: readonly ElementRef[]): Task[] {
  const parts = selection.filter(({ kind }) => kind !== "call" && kind !== "forward");
  return [...new Set(parts.map((ref) => taskOf(model, ref)))].filter((task) => task !== undefined);
}

/** Without a place, the layout finds one. */
export function insertTask(users: boolean, at?: Point): void {
  create((model) =>
    at ? addTaskAt(currentScene(), model, moved(at, { x: 0, y: -20 }), users) : addTask(model, { users }),
  );
}

export function insertProcessor(at?: Point): void {
  create((model) =>
    at ? addProcessor(pinned(currentScene(), model), { at: moved(at, { x: -36, y: -26 }) }) : addProcessor(model),
  );
}

export function insertNote(at?: Point): void {
  const corner = at ?? mounted.view?.centre() ?? ORIGIN;
  const free = at ?? moved(corner, clearing(currentScene(), { ...corner, width: 80, height: 40 }));
  create((model) => addNote(pinned(currentScene(), model), free));
  editInPlace();
}

/** Groups the selected tasks on the processor of the first. With none, adds an empty group on the selected or a new processor. */
export function insertGroup(at?: Point): void {
  create((model) => {
    const selection = currentSelection();
    const tasks = at ? [] : selectedTasks(model, selection);
    const chosen = selection.find((ref) => ref.kind === "processor" || ref.kind === "group");
    const sibling = chosen?.kind === "group" ? model.groups.find(({ name }) => name === chosen.name) : undefined;
    const processor =
      tasks[0]?.processor ??
      sibling?.processor ??
      (chosen?.kind === "processor" ? chosen.name : model.groups[0]?.processor);
    const base = at ? pinned(currentScene(), model) : model;
    const host = processor === undefined ? addProcessor(base) : { model: base, ref: { name: processor } };
    const gathered = tasks.reduce(
      (current, { name }) => moveTask(current, name, { processor: host.ref.name }),
      host.model,
    );
    return addGroup(gathered, host.ref.name, { at, tasks: tasks.map(({ name }) => name) });
  });
}

export function editInPlace(): void {
  const [ref] = currentSelection();
  if (!ref || editableTexts(currentScene(), ref).length === 0) return;
  mounted.view?.show([ref]);
  useCanvas.setState({ editing: { ref } });
}

export function deleteSelection(): void {
  edit((model) => deleteElements(model, currentSelection()), { select: [] });
}

export function duplicateSelection(): void {
  const [scene, selection] = [currentScene(), currentSelection()];
  const keys = keysOf(selection);
  const nodes = scene.nodes.filter(
    ({ id, follows = "", group = "" }) => keys.has(id) || keys.has(follows) || keys.has(group),
  );
  const offset = clearing(
    scene,
    boundsOf(nodes.length > 0 ? nodes.map(({ box }) => box) : selection.flatMap((ref) => boxOf(scene, ref) ?? [])),
  );
  const model = currentModel();
  const copied = duplicateElements(
    isArranged(model) || nodes.length > 0 ? pinned(scene, model) : model,
    selection,
    offset,
  );
  if (copied.refs.length === 0) return;
  edit(() => copied.model, { select: copied.refs });
  mounted.view?.show(copied.refs);
}

export function selectAll(): void {
  select(currentScene().nodes.map(({ ref }) => ref));
}

/** The ids of the nodes that are selected, or that hold something selected. */
function selectedNodes(): Set<string> {
  const [scene, model] = [currentScene(), currentModel()];
  const tasks = selectedTasks(model, currentSelection()).map(({ name }) => elementKey({ kind: "task", name }));
  return new Set([...keysOf(currentSelection()), ...tasks].filter((id) => nodeOf(scene, id)));
}

export function align(alignment: Alignment): void {
  const scene = currentScene();
  edit((model) => withMoves(scene, model, aligned(scene, selectedNodes(), alignment)));
}

/** A run of nudges is one undo step. */
export function nudge(by: Point): void {
  const [scene, ids] = [currentScene(), selectedNodes()];
  const selection = currentSelection();
  const activities = selection.filter((ref) => ref.kind === "activity");
  if (ids.size === 1 && activities.length === selection.length)
    edit((model) => withActivitiesMoved(scene, model, activities, by), {
      gesture: `nudge ${[...keysOf(selection)].join()}`,
    });
  else if (ids.size > 0)
    edit((model) => withMoves(scene, model, shifted(scene, ids, by)), { gesture: `nudge ${[...ids].join()}` });
}

/** Hides or shows the activities of tasks, and leaves the others as they are shown. */
export function withFolds(model: Model, tasks: readonly string[], folded: boolean): Model {
  const before = foldedTasks(model);
  if (tasks.every((task) => before.includes(task) === folded)) return model;
  return updateDiagram(model, {
    folded: [...before.filter((task) => !tasks.includes(task)), ...(folded ? tasks : [])],
  });
}

export function fold(tasks: readonly string[], folded: boolean): void {
  edit((model) => withFolds(model, tasks, folded));
}

/** The selected tasks that have activities, or all such tasks if none is selected. */
export function foldableTasks(model: Model, selection: readonly ElementRef[]): string[] {
  const chosen = selectedTasks(model, selection);
  return (chosen.length > 0 ? chosen : model.tasks)
    .filter(({ activities }) => activities.length > 0)
    .map(({ name }) => name);
}

export function toggleFold(): void {
  const model = currentModel();
  const tasks = foldableTasks(model, currentSelection());
  fold(tasks, !tasks.every((task) => foldedTasks(model).includes(task)));
  mounted.view?.show(currentSelection());
}
