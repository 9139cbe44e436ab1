import { type ActivityRef, setPositions } from "../model/edit";
import { elementKey } from "../model/element";
import type { Model } from "../model/model";
import { type Box, centreOf, moved, ORIGIN, type Point } from "./geometry";
import type { Part } from "./marks";
import { pinned, shifted, withMoves } from "./placing";
import { planDiagram } from "./plan";
import type { Scene, SceneNode } from "./scene";
import type { Shape } from "./shapes/shape";

/** Moving activities by hand within their task. A model stores their corners from that of the task's first entry. */

function taskNode({ nodes }: Scene, name: string): SceneNode | undefined {
  return nodes.find(({ ref }) => ref.kind === "task" && ref.name === name);
}

/** The lines that start at an entry or activity are parts of it too, with no extent. */
function bodies({ parts }: Shape, kind: "entry" | "activity"): Part[] {
  return parts.filter(({ ref, box }) => ref.kind === kind && box.width > 0);
}

const originOf = (shape: Shape): Point => bodies(shape, "entry").at(0)?.box ?? ORIGIN;

/** The model with some activities of one task moved by `by`. The task grows around them, and its entries stay put. */
export function withActivitiesMoved(scene: Scene, model: Model, refs: readonly ActivityRef[], by: Point): Model {
  const node = taskNode(scene, refs[0].task);
  if (!node) return model;
  const origin = originOf(node.shape);
  const moving = new Set(refs.map(elementKey));
  const places = bodies(node.shape, "activity").map(({ ref, box }) => {
    const place = { x: box.x - origin.x, y: box.y - origin.y };
    return [elementKey(ref), moving.has(elementKey(ref)) ? moved(place, by) : place] as const;
  });
  const placed = setPositions(pinned(scene, model), Object.fromEntries(places));
  const { shape } = planDiagram(placed, scene.plan.look.results).nodes.find(({ id }) => id === node.id) ?? node;
  return withMoves(scene, placed, shifted(scene, new Set([node.id]), { x: origin.x - originOf(shape).x, y: 0 }));
}

/** Adjusts the box of a dragged activity, so that it lines up with any other of its task within `reach`. */
export function snappedActivity(scene: Scene, ref: ActivityRef, box: Box, reach: number): Box {
  const node = taskNode(scene, ref.task);
  const others = node
    ? [...bodies(node.shape, "entry"), ...bodies(node.shape, "activity")].map((part) => moved(part.box, node.corner))
    : [];
  const least = (offsets: number[]): number =>
    offsets.filter((offset) => Math.abs(offset) <= reach).sort((a, b) => Math.abs(a) - Math.abs(b))[0] ?? 0;
  return moved(box, {
    x: least(others.map((other) => centreOf(other).x - centreOf(box).x)),
    y: least(others.map(({ y }) => y - box.y)),
  });
}
