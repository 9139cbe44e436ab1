import { centreOf, contains, grown, moved, type Point } from "../../diagram/geometry";
import { clearing, pinned } from "../../diagram/placing";
import { boxOf, type Scene, type SceneArc } from "../../diagram/scene";
import {
  addActivity,
  addEntry,
  addTask,
  type Caller,
  connect,
  deleteElements,
  type Edit,
  findElement,
  linkActivities,
  moveEntry,
  reconnect,
  setReply,
  setStart,
  targetsOf,
  taskOf,
  updateElement,
} from "../../model/edit";
import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";
import { nearest } from "./targets";

/** What it means to let go of something that was dragged from an entry, an activity or the end of an arc. */

export type Source =
  | {
      readonly kind: "caller";
      readonly ref: Extract<ElementRef, { kind: "activity" }> | { readonly kind: "entry"; readonly name: string };
    }
  | { readonly kind: "entry"; readonly name: string }
  | { readonly kind: "head" | "tail"; readonly arc: SceneArc };

export interface Drop {
  /** What will happen, in a few words. */
  readonly text: string;
  readonly target?: ElementRef;
  /** Throws a ModelError if it cannot be done. */
  make(model: Model): Edit;
}

/** About the size of a new task with its processor. */
const NEW_TASK = { width: 250, height: 90 };

/** Adds a task whose top edge lies at `at`, or to the right of what is there. Nothing else moves. */
export function addTaskAt(scene: Scene, model: Model, at: Point, users = false): ReturnType<typeof addTask> {
  const corner = { x: Math.round(at.x) - 66, y: Math.round(at.y) };
  return addTask(pinned(scene, model), { users, at: moved(corner, clearing(scene, { ...corner, ...NEW_TASK })) });
}

/** The entry that a drop on an element means: itself, or the nearest one of its task. */
function entryNear(scene: Scene, target: ElementRef, at: Point): string | undefined {
  if (target.kind === "entry") return target.name;
  const entries = (taskOf(scene.plan.model, target)?.entries ?? []).flatMap(({ name }) => {
    const box = boxOf(scene, { kind: "entry", name });
    return box ? [{ name, box }] : [];
  });
  return nearest(entries, at)?.name;
}

/** A drop that needs an entry to lead to. On the background it makes a server, and in a bare task an entry. */
function toEntry(
  scene: Scene,
  target: ElementRef | undefined,
  at: Point,
  verb: string,
  lead: (model: Model, entry: string) => Edit,
): Drop | undefined {
  if (!target) {
    const make = (model: Model): Edit => {
      const added = addTaskAt(scene, model, at);
      return {
        model: lead(added.model, added.model.tasks[added.model.tasks.length - 1].entries[0].name).model,
        ref: added.ref,
      };
    };
    return { text: `${verb} a new server`, make };
  }
  const name = entryNear(scene, target, at);
  if (name !== undefined)
    return { text: `${verb} ${name}`, target: { kind: "entry", name }, make: (model) => lead(model, name) };
  if (target.kind !== "task") return undefined;
  const make = (model: Model): Edit => {
    const added = addEntry(model, target.name);
    return lead(added.model, added.ref.name);
  };
  return { text: `${verb} a new entry`, target, make };
}

function withinTask(
  model: Model,
  from: Extract<Source, { kind: "caller" }>["ref"],
  target: ElementRef,
): Drop | undefined {
  const keeping =
    (change: (model: Model) => Model): Drop["make"] =>
    (current) => ({ model: change(current), ref: from });
  if (from.kind === "entry") {
    if (target.kind !== "activity") return undefined;
    return {
      text: `Start with ${target.name}`,
      target,
      make: keeping((current) => setStart(current, from.name, target)),
    };
  }
  if (target.kind === "entry") {
    return {
      text: `Reply to ${target.name}`,
      target,
      make: keeping((current) => setReply(current, from, true, target.name)),
    };
  }
  if (target.kind === "task") {
    const last = !taskOf(model, from)?.precedences.some((link) => link.from.includes(from.name));
    const make = (current: Model): Edit => {
      if (last) return addActivity(current, from.task, from.name);
      const added = addActivity(current, from.task);
      return { model: linkActivities(added.model, from, added.ref.name), ref: added.ref };
    };
    return { text: last ? "Add the next activity" : "Add a branch", make };
  }
  const link = target.kind === "precedence" ? findElement(model, target) : undefined;
  const next = link ? targetsOf(link).at(0) : target.kind === "activity" ? target.name : undefined;
  if (next === undefined || next === from.name) return undefined;
  return { text: `Continue with ${next}`, target, make: keeping((current) => linkActivities(current, from, next)) };
}

function entryMove(scene: Scene, name: string, target: ElementRef | undefined, at: Point): Drop | undefined {
  const ref = { kind: "entry", name } as const;
  if (!target) {
    const make = (model: Model): Edit => {
      const added = addTaskAt(scene, model, at);
      const placeholder = {
        kind: "entry",
        name: added.model.tasks[added.model.tasks.length - 1].entries[0].name,
      } as const;
      return { model: moveEntry(deleteElements(added.model, [placeholder]), name, added.ref.name), ref };
    };
    return { text: "Move to a new task", make };
  }
  const task = taskOf(scene.plan.model, target);
  if (!task) return undefined;
  const others = task.entries
    .filter((entry) => entry.name !== name)
    .flatMap((entry) => boxOf(scene, { kind: "entry", name: entry.name }) ?? []);
  const index = others.filter((box) => centreOf(box).x < at.x).length;
  const text = others.length < task.entries.length ? "Move here" : `Move to ${task.name}`;
  return {
    text,
    target: { kind: "task", name: task.name },
    make: (model) => ({ model: moveEntry(model, name, task.name, index), ref }),
  };
}

function arcMove(
  scene: Scene,
  { kind, arc }: Extract<Source, { arc: SceneArc }>,
  target: ElementRef | undefined,
  at: Point,
): Drop | undefined {
  const [first] = arc.refs;
  if (first.kind === "decision") {
    const field = arc.path === "abort" ? "abortTo" : "resource";
    const verb = arc.path === "abort" ? "Abort to" : "Guard";
    return toEntry(scene, target, at, verb, (model, entry) => ({
      model: updateElement(model, first, { [field]: entry }),
      ref: first,
    }));
  }
  const calls = arc.refs.filter((ref) => ref.kind === "call" || ref.kind === "forward");
  const each = (model: Model, changeOf: (call: (typeof calls)[number]) => Parameters<typeof reconnect>[2]): Edit =>
    calls.reduceRight<Edit>((made, call) => reconnect(made.model, call, changeOf(call)), { model, ref: first });
  if (kind === "head") return toEntry(scene, target, at, "Lead to", (model, to) => each(model, () => ({ to })));

  const name = target && entryNear(scene, target, at);
  if (!target || name === undefined) return undefined;
  const caller: Caller = target.kind === "activity" ? target : { kind: "entry", name };
  const hasPhases = caller.kind === "entry" && findElement(scene.plan.model, caller)?.start === undefined;
  const callerOf = (call: (typeof calls)[number]): Caller =>
    hasPhases && call.kind === "call" && call.from.kind === "phase" ? { ...call.from, entry: name } : caller;
  return {
    text: `Call from ${caller.name}`,
    target: caller,
    make: (model) => each(model, (call) => ({ from: callerOf(call) })),
  };
}

/** What a drop at `at`, on `under` or on the background, would do. Nothing where it means nothing. */
export function dropOf(scene: Scene, source: Source, under: ElementRef | undefined, at: Point): Drop | undefined {
  const { model } = scene.plan;
  // Arcs and frames are thin, and count as background.
  const target = under && ["call", "forward", "group"].includes(under.kind) ? undefined : under;
  // So near to a node, a drop on the background is a miss rather than a wish for a new task.
  if (!target && scene.nodes.some(({ solid }) => contains(grown(solid, 14), at))) return undefined;
  if (source.kind === "entry") return entryMove(scene, source.name, target, at);
  if (source.kind !== "caller") return arcMove(scene, source, target, at);
  if (target && taskOf(model, target) === taskOf(model, source.ref)) return withinTask(model, source.ref, target);
  return toEntry(scene, target, at, "Call", (current, entry) => connect(current, source.ref, entry));
}
