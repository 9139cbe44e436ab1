import type { KeyboardEvent } from "react";
import { centreOf, moved, type Point } from "../../diagram/geometry";
import { GRID } from "../../diagram/placing";
import { boxOf, type Scene } from "../../diagram/scene";
import { type ElementRef, elementKey } from "../../model/element";
import { select } from "../store";
import { editInPlace, nudge } from "./actions";
import { currentScene, currentSelection, mounted, useCanvas } from "./state";

const DIRECTIONS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Every element that the keys can reach, at the place where it is read: a task at its name, a call at its label. */
function stopsOf(scene: Scene): { ref: ElementRef; at: Point }[] {
  const parts = scene.nodes.flatMap(({ shape, corner, solid, ref: own }) =>
    shape.parts
      .filter(({ box }) => box.width > 0)
      .map(({ ref, box, gauge }) => ({
        ref,
        at: centreOf(own.kind === "group" ? solid : moved(gauge?.box ?? box, corner)),
      })),
  );
  return [
    ...parts,
    ...scene.arcs.flatMap(({ refs, caption, path }) =>
      caption && !path ? [{ ref: refs[0], at: centreOf(caption.box) }] : [],
    ),
  ];
}

/** The element that lies next in a direction, or the topmost when there is none to start from. */
function neighbour(scene: Scene, from: ElementRef | undefined, direction: Point): ElementRef | undefined {
  const stops = stopsOf(scene);
  const box = from && boxOf(scene, from);
  if (!from || !box) return stops.toSorted((a, b) => a.at.y - b.at.y || a.at.x - b.at.x)[0]?.ref;
  const key = elementKey(from);
  const start = stops.find(({ ref }) => elementKey(ref) === key)?.at ?? centreOf(box);
  const costs = stops.flatMap(({ ref, at }) => {
    const [dx, dy] = [at.x - start.x, at.y - start.y];
    const [ahead, aside] = [dx * direction.x + dy * direction.y, Math.abs(dx * direction.y - dy * direction.x)];
    return ahead > 12 && elementKey(ref) !== key ? [{ ref, cost: ahead + (direction.y === 0 ? 4 : 1) * aside }] : [];
  });
  return costs.sort((a, b) => a.cost - b.cost)[0]?.ref;
}

/** The keys of the canvas while it has the focus. All others belong to the list of commands. */
export function onCanvasKey(event: KeyboardEvent): void {
  if (event.target !== event.currentTarget || event.ctrlKey || event.metaKey) return;
  const direction = DIRECTIONS[event.key];
  const selection = currentSelection();
  if (direction && event.shiftKey) nudge({ x: direction.x * GRID, y: direction.y * GRID });
  else if (direction) {
    const next = neighbour(currentScene(), selection.at(-1), direction);
    if (next) select([next]);
    if (next) mounted.view?.show([next]);
  } else if (event.key === "Enter") editInPlace();
  else if (event.key === "Escape") {
    select([]);
    useCanvas.setState({ tracing: false });
  } else return;
  event.preventDefault();
}
