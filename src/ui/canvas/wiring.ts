import type { ReactFlowInstance } from "@xyflow/react";
import type { PointerEvent as ReactPointerEvent } from "react";
import { type Box, centreOf, clamp, distance, moved, type Point } from "../../diagram/geometry";
import { snappedActivity, withActivitiesMoved } from "../../diagram/placing-activities";
import { boxOf, type Scene } from "../../diagram/scene";
import { ModelError } from "../../model/diagnostic";
import type { ActivityRef } from "../../model/edit";
import { type ElementRef, elementKey } from "../../model/element";
import { apply, currentModel } from "../store";
import { SNAP_REACH } from "./dragging";
import { type Drop, dropOf, type Source } from "./drops";
import { currentScene, currentSelection, type DropHint, useCanvas } from "./state";
import { refAt } from "./targets";

/** The gesture that draws a call, links activities, reconnects an arc or moves an entry or activity. */

const DRAG_THRESHOLD = 6;
/** Within this of the canvas's edge, the view pans. */
const EDGE = 28;

interface Held {
  readonly source: Source;
  readonly anchor: Point;
  /** An activity that is held by its body. It moves, unless it is dropped on something to lead to. */
  readonly body?: { readonly ref: ActivityRef; readonly box: Box };
}

/** What a press has taken hold of, and the end of the line that stays where it is. */
function sourceAt(scene: Scene, { target, altKey }: ReactPointerEvent): Held | undefined {
  if (!(target instanceof Element)) return undefined;
  const handle = target.closest("[data-handle]");
  const kind = handle?.getAttribute("data-handle");
  const arc = scene.arcs.find(({ id }) => id === handle?.getAttribute("data-arc"));
  if (arc && (kind === "head" || kind === "tail")) {
    return { source: { kind, arc }, anchor: kind === "head" ? arc.line[0] : arc.line[arc.line.length - 1] };
  }
  const ref = handle ? currentSelection()[0] : target.closest(".caller") && refAt(scene, target);
  const box = ref && boxOf(scene, ref);
  if (!ref || !box) return undefined;
  const anchor = { x: centreOf(box).x, y: box.y + box.height };
  if (ref.kind === "activity")
    return { source: { kind: "caller", ref }, anchor, body: target.closest(".port") ? undefined : { ref, box } };
  if (ref.kind !== "entry") return undefined;
  const { name } = ref;
  return {
    source: handle || altKey ? { kind: "entry", name } : { kind: "caller", ref: { kind: "entry", name } },
    anchor,
  };
}

/** Whether an activity that is dropped on `under` leads to it. Its own task is room to move in. */
function leadsTo(ref: ActivityRef, under: ElementRef | undefined): boolean {
  if (under?.kind === "task") return under.name !== ref.task;
  return under?.kind === "entry" || (under?.kind === "activity" && elementKey(under) !== elementKey(ref));
}

/** The hint for a drop, which is tried out so that a refusal shows before the hand lets go. */
function hintOf(drop: Drop, at: Point, last?: DropHint & { tried?: string }): DropHint & { tried: string } {
  if (last?.tried === drop.text) return { ...last, at, tried: drop.text };
  try {
    drop.make(currentModel());
    return { at, text: drop.text, target: drop.target, tried: drop.text };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { at, text: error.message, refused: true, tried: drop.text };
  }
}

export function startWiring(
  press: ReactPointerEvent,
  flow: Pick<ReactFlowInstance, "screenToFlowPosition" | "getViewport" | "setViewport">,
): void {
  const scene = currentScene();
  const held = press.button === 0 && press.isPrimary ? sourceAt(scene, press) : undefined;
  if (!held) return;
  const frame = press.currentTarget.getBoundingClientRect();
  const start = { x: press.clientX, y: press.clientY };
  const listening = new AbortController();
  const origin = flow.screenToFlowPosition(start);
  let pointer = start;
  let isFree = false;
  let drawing = false;
  let drop: Drop | undefined;

  const update = (): void => {
    const at = flow.screenToFlowPosition(pointer);
    const under = document.elementsFromPoint(pointer.x, pointer.y);
    const inside = under.some((element) => element.matches(".react-flow__pane"));
    const part = under.find((element) => element.closest(".part")) ?? null;
    const target = refAt(scene, part);
    if (held.body && inside && !leadsTo(held.body.ref, target)) {
      const { ref, box } = held.body;
      const reach = useCanvas.getState().snap && !isFree ? SNAP_REACH / flow.getViewport().zoom : 0;
      const ghost = snappedActivity(scene, ref, moved(box, { x: at.x - origin.x, y: at.y - origin.y }), reach);
      const by = { x: ghost.x - box.x, y: ghost.y - box.y };
      drop = { text: "Move here", make: (model) => ({ model: withActivitiesMoved(scene, model, [ref], by), ref }) };
      useCanvas.setState({ ghost: { ref, by }, wire: undefined, hint: undefined });
      return;
    }
    drop = inside ? dropOf(scene, held.source, target, at) : undefined;
    const wire = held.source.kind === "tail" ? ([at, held.anchor] as const) : ([held.anchor, at] as const);
    useCanvas.setState(({ hint }) => ({ wire, ghost: undefined, hint: drop && hintOf(drop, at, hint) }));
  };
  const panAtEdge = (): void => {
    if (listening.signal.aborted) return;
    const push = (value: number, least: number, most: number): number =>
      clamp(clamp(value, least + EDGE, most - EDGE) - value, -EDGE, EDGE) / 2;
    const [dx, dy] = [push(pointer.x, frame.left, frame.right), push(pointer.y, frame.top, frame.bottom)];
    if (dx !== 0 || dy !== 0) {
      const { x, y, zoom } = flow.getViewport();
      flow.setViewport({ x: x + dx, y: y + dy, zoom });
      update();
    }
    requestAnimationFrame(panAtEdge);
  };
  const finish = (): void => {
    listening.abort();
    useCanvas.setState({ wire: undefined, ghost: undefined, hint: undefined });
  };
  const options = { signal: listening.signal, capture: true };
  addEventListener(
    "pointermove",
    (event) => {
      if (event.pointerId !== press.pointerId) return;
      pointer = { x: event.clientX, y: event.clientY };
      isFree = event.altKey;
      if (!drawing && distance(pointer, start) < DRAG_THRESHOLD) return;
      if (!drawing) requestAnimationFrame(panAtEdge);
      drawing = true;
      update();
    },
    options,
  );
  addEventListener(
    "pointerup",
    () => {
      finish();
      if (!drawing) return;
      // The click that follows the release would change the selection.
      addEventListener("click", (click) => click.stopPropagation(), {
        capture: true,
        once: true,
        signal: AbortSignal.timeout(50),
      });
      if (drop && currentScene() === scene) apply(drop.make);
    },
    options,
  );
  addEventListener("keydown", (event) => event.key === "Escape" && finish(), options);
  // A second finger begins a pinch.
  for (const type of ["pointercancel", "pointerdown", "contextmenu"]) addEventListener(type, finish, options);
}
