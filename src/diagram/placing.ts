import { setPositions, updateDiagram } from "../model/edit";
import type { Model } from "../model/model";
import { type Box, bottomOf, boundsOf, centreOf, grown, moved, type Point, rightOf } from "./geometry";
import { Grid } from "./grid";
import { foldedTasks, processorView } from "./plan";
import type { Scene, SceneNode } from "./scene";

/** Moving nodes by hand: what goes along, where it snaps, and how the model remembers it. */

export type Corners = ReadonlyMap<string, Point>;

/** Frames take their place from their tasks, and a task's own processor from the task until it is moved itself. */
function isDerived({ id, follows }: SceneNode, scene: Scene, model: Model): boolean {
  return follows
    ? !Object.hasOwn(model.diagram.positions, id)
    : id.startsWith("group:") && scene.nodes.some(({ group }) => group === id);
}

/** The model of a scene with everything stored as it is shown, so that a change moves nothing else. */
export function pinned(scene: Scene, model: Model): Model {
  const placed = scene.nodes.filter((node) => !isDerived(node, scene, model));
  const [folded, view] = [foldedTasks(model), processorView(model)];
  const shown = updateDiagram(model, {
    ...(folded.length > 0 && { folded }),
    ...(view !== "nodes" && { processors: view }),
  });
  return setPositions(shown, Object.fromEntries(placed.map(({ id, corner }) => [id, corner])));
}

/** The model laid out afresh. Notes stay where they are. */
export function unpinned(model: Model): Model {
  if (Object.keys(model.diagram.positions).length === 0) return model;
  return updateDiagram(model, { positions: {}, folded: foldedTasks(model), processors: processorView(model) });
}

/** The corners of some nodes, and of all that goes along with them, when they move by `by`. */
export function shifted(scene: Scene, ids: ReadonlySet<string>, by: Point): Corners {
  const { model } = scene.plan;
  const chosen = new Set(
    scene.nodes.filter(({ id, group }) => ids.has(id) || (group && ids.has(group))).map(({ id }) => id),
  );
  const going = scene.nodes.filter(
    (node) => chosen.has(node.id) || (node.follows && chosen.has(node.follows) && isDerived(node, scene, model)),
  );
  return new Map(going.map(({ id, corner }) => [id, moved(corner, by)]));
}

/** The model with nodes at new corners. */
export function withMoves(scene: Scene, model: Model, corners: Corners): Model {
  const stored = scene.nodes.flatMap((node) => {
    const corner = corners.get(node.id);
    const alone = node.follows !== undefined && !corners.has(node.follows);
    return corner && (alone || !isDerived(node, scene, model)) ? [[node.id, corner] as const] : [];
  });
  return setPositions(pinned(scene, model), Object.fromEntries(stored));
}

export const GRID = 8;

export interface Snap {
  readonly by: Point;
  /** Lines that show what the node has come level with. */
  readonly guides: readonly (readonly [Point, Point])[];
}

/** Where calls meet a task: the middle of its top edge and of its bottom edge. Other shapes are upright. */
function axesOf({ shape, corner }: SceneNode): { top: number; bottom: number } {
  const [{ box, gauge }] = shape.parts;
  const lean = gauge?.shape === "bar" ? (gauge.slant / gauge.box.height) * box.height : 0;
  const middle = corner.x + centreOf(box).x;
  return { top: middle + lean / 2, bottom: middle - lean / 2 };
}

/** Adjusts a move so that `node` lines up with another within `reach`, or else with the grid. */
export function snapped(scene: Scene, node: SceneNode, moving: Corners, by: Point, reach: number): Snap {
  const corner = moved(node.corner, by);
  const here = { ...node, corner, box: moved(node.box, by) };
  const nearest = (offsetTo: (other: SceneNode) => number): { other: SceneNode; offset: number } | undefined =>
    scene.nodes
      .filter(({ id, ref }) => !moving.has(id) && ref.kind !== "group")
      .map((other) => ({ other, offset: offsetTo(other) }))
      .filter(({ offset }) => Math.abs(offset) <= reach)
      .sort((a, b) => Math.abs(a.offset) - Math.abs(b.offset))[0];
  const across = nearest((other) =>
    other.corner.y < corner.y ? axesOf(other).bottom - axesOf(here).top : axesOf(other).top - axesOf(here).bottom,
  );
  const down = nearest((other) =>
    other.ref.kind === node.ref.kind ? other.corner.y - corner.y : centreOf(other.box).y - centreOf(here.box).y,
  );
  const toGrid = (value: number): number => Math.round(value / GRID) * GRID - value;
  const nudge = { x: across?.offset ?? toGrid(corner.x), y: down?.offset ?? toGrid(corner.y) };
  const guides: [Point, Point][] = [];
  if (across) {
    const span = boundsOf([across.other.box, here.box]);
    const x = axesOf(across.other)[across.other.corner.y < corner.y ? "bottom" : "top"];
    guides.push([
      { x, y: span.y - 12 },
      { x, y: bottomOf(span) + 12 },
    ]);
  }
  if (down) {
    const span = boundsOf([down.other.box, here.box]);
    const y = down.other.ref.kind === node.ref.kind ? down.other.corner.y : centreOf(down.other.box).y;
    guides.push([
      { x: span.x - 12, y },
      { x: rightOf(span) + 12, y },
    ]);
  }
  return { by: moved(by, nudge), guides };
}

export type Alignment = "left" | "centre" | "right" | "top" | "middle" | "bottom" | "across" | "down";

/** The chosen nodes that move by themselves, rather than along with another of them. */
function leaders(scene: Scene, ids: ReadonlySet<string>): SceneNode[] {
  return scene.nodes.filter(({ id, follows = "", group = "" }) => ids.has(id) && !ids.has(follows) && !ids.has(group));
}

/** Corners that line the chosen nodes up, or, for `across` and `down`, that space them evenly. */
export function aligned(scene: Scene, ids: ReadonlySet<string>, alignment: Alignment): Corners {
  const sideways = ["left", "centre", "right", "across"].includes(alignment);
  const [axis, extent] = sideways ? (["x", "width"] as const) : (["y", "height"] as const);
  const nodes = leaders(scene, ids).sort((a, b) => a.box[axis] - b.box[axis]);
  const all = boundsOf(nodes.map(({ box }) => box));
  const gap = (all[extent] - nodes.reduce((sum, { box }) => sum + box[extent], 0)) / Math.max(1, nodes.length - 1);
  const share = { left: 0, top: 0, centre: 0.5, middle: 0.5, right: 1, bottom: 1, across: undefined, down: undefined }[
    alignment
  ];
  let next = all[axis];
  return new Map(
    nodes.flatMap(({ id, box }) => {
      const start = share === undefined ? next : all[axis] + share * (all[extent] - box[extent]);
      next += box[extent] + gap;
      return [...shifted(scene, new Set([id]), { x: 0, y: 0, [axis]: start - box[axis] })];
    }),
  );
}

/** The least move to the right that takes `box` clear of all nodes. */
export function clearing(scene: Scene, box: Box): Point {
  const grid = new Grid(scene.nodes.map(({ solid }) => solid));
  let x = 0;
  for (let hit = grid.hit(grown(box, 20)); hit; hit = grid.hit(grown(moved(box, { x, y: 0 }), 20)))
    x = rightOf(hit) + 40 - box.x;
  return { x: Math.round(x), y: 0 };
}
