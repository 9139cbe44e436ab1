import { type Box, centreOf, distance, moved, type Point } from "../../diagram/geometry";
import { isText, type Part, type TextMark } from "../../diagram/marks";
import type { Plan } from "../../diagram/plan";
import { arcOf, drawnAs, type Scene, type SceneNode } from "../../diagram/scene";
import { type ElementRef, elementKey } from "../../model/element";
import { groupBy } from "../../model/group-by";

/** From the page's elements to the model's, and from those to their drawings. */

interface Drawn {
  readonly node: string;
  readonly part: Part;
}

const indices = new WeakMap<Plan["nodes"], ReadonlyMap<string, readonly Drawn[]>>();
const nodesById = new WeakMap<Scene, ReadonlyMap<string, SceneNode>>();

export function nodeOf(scene: Scene, id: string): SceneNode | undefined {
  const nodes = nodesById.get(scene) ?? new Map(scene.nodes.map((node) => [node.id, node]));
  nodesById.set(scene, nodes);
  return nodes.get(id);
}

/** The parts that show the element with this key. A processor has one in each task that wears its badge. */
export function partsOf(scene: Scene, key: string): { node: SceneNode; part: Part }[] {
  const index =
    indices.get(scene.plan.nodes) ??
    groupBy(
      scene.nodes.flatMap(({ id, shape }) => shape.parts.map((part) => ({ node: id, part }))),
      ({ part }) => elementKey(part.ref),
    );
  indices.set(scene.plan.nodes, index);
  return (index.get(key) ?? []).flatMap(({ node: id, part }) => {
    const node = nodeOf(scene, id);
    return node ? [{ node, part }] : [];
  });
}

/** The element that a node of the page draws, if any. */
export function refAt(scene: Scene, target: EventTarget | null): ElementRef | undefined {
  const drawn = target instanceof Element ? target.closest("[data-element]") : null;
  const key = drawn?.getAttribute("data-element");
  if (!key) return undefined;
  return (
    partsOf(scene, key)[0]?.part.ref ?? scene.arcs.find(({ id }) => id === drawn?.getAttribute("data-arc"))?.refs[0]
  );
}

/** The texts of an element that can be changed in place, in diagram coordinates. */
export function editableTexts(scene: Scene, ref: ElementRef): TextMark[] {
  const marks =
    ref.kind === "call" || ref.kind === "forward"
      ? (arcOf(scene, ref)?.caption?.marks.filter(isText) ?? [])
      : partsOf(scene, elementKey(drawnAs(ref))).flatMap(({ node, part }) =>
          part.marks.filter(isText).map((mark) => ({ ...mark, box: moved(mark.box, node.corner) })),
        );
  return marks.filter(({ field }) => field !== undefined);
}

export function nearest<Item extends { readonly box: Box }>(items: readonly Item[], point: Point): Item | undefined {
  const gap = ({ box }: Item): number => {
    const centre = centreOf(box);
    const outside = {
      x: Math.max(0, Math.abs(point.x - centre.x) - box.width / 2),
      y: Math.max(0, Math.abs(point.y - centre.y) - box.height / 2),
    };
    return Math.hypot(outside.x, outside.y) + distance(point, centre) / 1000;
  };
  return items.toSorted((a, b) => gap(a) - gap(b))[0];
}
