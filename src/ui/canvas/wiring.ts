import type { ReactFlowInstance } from "@xyflow/react";
import type { PointerEvent as ReactPointerEvent } from "react";
import { centreOf, clamp, distance, type Point } from "../../diagram/geometry";
import { boxOf, type Scene } from "../../diagram/scene";
import { ModelError } from "../../model/diagnostic";
import { apply, currentModel } from "../store";
import { type Drop, dropOf, type Source } from "./drops";
import { currentScene, currentSelection, type DropHint, useCanvas } from "./state";
import { refAt } from "./targets";

/** The gesture that draws a call, links activities, reconnects an arc or moves an entry. */

const DRAG_THRESHOLD = 6;
/** Within this of the canvas's edge, the view pans. */
const EDGE = 28;

/** What a press has taken hold of, and the end of the line that stays where it is. */
function sourceAt(scene: Scene, { target, altKey }: ReactPointerEvent): { source: Source; anchor: Point } | undefined {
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
  if (ref.kind === "activity") return { source: { kind: "caller", ref }, anchor };
  if (ref.kind !== "entry") return undefined;
  const { name } = ref;
  return {
    source: handle || altKey ? { kind: "entry", name } : { kind: "caller", ref: { kind: "entry", name } },
    anchor,
  };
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
  let pointer = start;
  let drawing = false;
  let drop: Drop | undefined;

  const update = (): void => {
    const at = flow.screenToFlowPosition(pointer);
    const under = document.elementsFromPoint(pointer.x, pointer.y);
    const inside = under.some((element) => element.matches(".react-flow__pane"));
    const part = under.find((element) => element.closest(".part")) ?? null;
    drop = inside ? dropOf(scene, held.source, refAt(scene, part), at) : undefined;
    const wire = held.source.kind === "tail" ? ([at, held.anchor] as const) : ([held.anchor, at] as const);
    useCanvas.setState(({ hint }) => ({ wire, hint: drop && hintOf(drop, at, hint) }));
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
    useCanvas.setState({ wire: undefined, hint: undefined });
  };
  const options = { signal: listening.signal, capture: true };
  addEventListener(
    "pointermove",
    (event) => {
      if (event.pointerId !== press.pointerId) return;
      pointer = { x: event.clientX, y: event.clientY };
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
