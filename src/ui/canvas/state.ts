import { create } from "zustand";
import { arrange } from "../../diagram/arrange";
import type { Box, Point } from "../../diagram/geometry";
import type { Field } from "../../diagram/marks";
import type { Corners, Snap } from "../../diagram/placing";
import { planDiagram, planHolds } from "../../diagram/plan";
import { buildScene, type Scene, withCorners } from "../../diagram/scene";
import { type ElementRef, elementKey } from "../../model/element";
import type { Model } from "../../model/model";
import { currentModel, useEditor } from "../store";
import { readPreference, writePreference } from "../store/preferences";

/** Choices that this browser remembers. */
export interface CanvasSettings {
  readonly results: boolean;
  readonly snap: boolean;
  /** Absent until chosen: then only large diagrams have one. */
  readonly minimap?: boolean;
  /** A drag on the background pans, rather than selects. */
  readonly hand: boolean;
}

/** What a drop would do, shown while the pointer is over its target. */
export interface DropHint {
  readonly at: Point;
  readonly text: string;
  readonly target?: ElementRef;
  readonly refused?: boolean;
}

export interface CanvasState extends CanvasSettings {
  /** Dims all but the path of a request from the selection. */
  readonly tracing: boolean;
  /** The text that is being changed in place; the element's name, or first number, without a field. */
  readonly editing?: { readonly ref: ElementRef; readonly field?: Field; readonly near?: Point };
  readonly dragged?: { readonly corners: Corners; readonly guides: Snap["guides"] };
  /** The line that is being drawn. */
  readonly wire?: readonly [Point, Point];
  /** An activity that is being moved, and how far. */
  readonly ghost?: { readonly ref: ElementRef; readonly by: Point };
  readonly hint?: DropHint;
}

export const useCanvas = create<CanvasState>(() => ({
  results: true,
  snap: true,
  hand: false,
  ...readPreference<Partial<CanvasSettings>>("canvas", {}),
  tracing: false,
}));

export function changeSettings(change: Partial<CanvasSettings>): void {
  useCanvas.setState(change);
  const { results, snap, minimap, hand } = useCanvas.getState();
  writePreference("canvas", { results, snap, minimap, hand });
}

/** What commands may ask of the mounted canvas. */
export interface CanvasView {
  fit(refs?: readonly ElementRef[]): void;
  zoomBy(factor: number): void;
  zoomTo(zoom: number): void;
  /** Pans, only if it must, to show these elements, and with `legibly` also zooms in on them. */
  show(refs: readonly ElementRef[], legibly?: boolean): void;
  /** What is in view, in diagram coordinates; nothing while the view follows the whole diagram. */
  framed(): Box | undefined;
  frame(box: Box): void;
  /** In diagram coordinates: the pointer while it is over the canvas, and the middle of the view. */
  pointer(): Point | undefined;
  centre(): Point;
}

export const mounted: { view?: CanvasView } = {};

let resting: Scene | undefined;
/** The scene that was drawn last, which may be one in the middle of a drag. The next is made from it. */
let drawn: Scene | undefined;

const MANY_NODES = 60;

const breathe = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Lays out a large model that is about to be opened, in steps between which the page can answer. */
export async function prepareScene(model: Model): Promise<void> {
  if (model.tasks.length <= MANY_NODES) return;
  const { results } = useCanvas.getState();
  await breathe();
  // Shapes and layers are remembered, so no step repeats the one before.
  const plan = planDiagram(model, results);
  await breathe();
  arrange(plan);
  await breathe();
  drawn = buildScene(model, { results });
  await breathe();
}

/** The scene of a model. It is kept, and serves until something that it shows has changed. */
export function sceneOf(model: Model, results: boolean = useCanvas.getState().results): Scene {
  if (resting?.plan.model.diagram !== model.diagram || !planHolds(resting.plan, model, results)) {
    resting = buildScene(model, { results, previous: drawn });
    drawn = resting;
  }
  return resting;
}

export function draggedScene(scene: Scene, corners: Corners): Scene {
  drawn = withCorners(scene, corners);
  return drawn;
}

export function currentScene(): Scene {
  return sceneOf(currentModel());
}

/** Too large to be drawn afresh within one frame. */
export function isLarge({ nodes }: Scene): boolean {
  return nodes.length > MANY_NODES;
}

export function currentSelection(): readonly ElementRef[] {
  return useEditor.getState().selection;
}

export function keysOf(refs: readonly ElementRef[]): Set<string> {
  return new Set(refs.map(elementKey));
}

export function hasMinimap({ minimap }: CanvasSettings, model: Model): boolean {
  return minimap ?? model.tasks.length >= 24;
}
