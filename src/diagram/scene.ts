import { type ElementRef, elementKey } from "../model/element";
import { groupBy } from "../model/group-by";
import type { Model } from "../model/model";
import { arrange } from "./arrange";
import { type Box, boundsOf, boxAround, centreOf, crosses, grown, lengthOf, moved, type Point } from "./geometry";
import { Grid } from "./grid";
import { LabelPlacer } from "./label-places";
import type { Link } from "./links";
import { arrow, type Mark, rowWidth, textAt } from "./marks";
import { polyline, roundedBox } from "./paths";
import { type Plan, type PlannedNode, planDiagram, planHolds } from "./plan";
import { type Route, routeLinks } from "./routes";
import { captionBox, GROUP_PADDING, groupGutter, groupShape } from "./shapes/group";
import { LINE } from "./shapes/shape";

export interface SceneNode extends PlannedNode {
  /** Where the shape's origin lies: the position that a model stores. */
  readonly corner: Point;
  readonly box: Box;
  /** What arcs and labels keep out of: all of the box, or a group's caption. */
  readonly solid: Box;
}

export interface SceneArc extends Link, Route {
  readonly marks: readonly Mark[];
  /** Drawn above all lines. */
  readonly caption?: { readonly box: Box; readonly marks: readonly Mark[]; readonly slot?: Box };
  readonly box: Box;
}

/** All the geometry of a diagram. It does not depend on results, which only fill the room that it keeps for them. */
export interface Scene {
  readonly plan: Plan;
  /** Groups come first, since they lie below the rest. */
  readonly nodes: readonly SceneNode[];
  readonly arcs: readonly SceneArc[];
  readonly bounds: Box;
}

function placeNodes({ model, look, nodes }: Plan, corners: ReadonlyMap<string, Point>): SceneNode[] {
  const place = (node: PlannedNode, corner: Point): SceneNode => {
    const box = moved(node.shape.box, corner);
    return { ...node, corner, box, solid: box };
  };
  const placed = nodes.flatMap((node) => {
    const corner = corners.get(node.id);
    return corner && node.ref.kind !== "group" ? [place(node, corner)] : [];
  });
  const members = groupBy(placed, ({ group }) => group);
  const frames = nodes
    .filter(({ ref }) => ref.kind === "group")
    .map((node, at): SceneNode => {
      const group = model.groups[at];
      const inner = boundsOf(members.get(node.id)?.map(({ box }) => box) ?? []);
      const stored = corners.get(node.id);
      const corner = stored ?? { x: inner.x - groupGutter(group, look), y: inner.y - GROUP_PADDING };
      const frame = place(stored ? node : { ...node, shape: groupShape(group, inner, look) }, corner);
      return { ...frame, solid: moved(captionBox(group, look), corner) };
    });
  return [...frames, ...placed];
}

/** An abort path that is only a delay ends at a bar, and a call to no entry in the air. */
function arcMarks({ style, to, path }: Link, { lead, line }: Route): Mark[] {
  // A task draws the leads of its own calls.
  const marks = arrow(path ? [...lead, ...line] : line, style);
  if (to || path !== "abort") return marks;
  const [before, tip] = line.slice(-2);
  const scale = 7 / lengthOf([before, tip]);
  const side = { x: (tip.y - before.y) * scale, y: (before.x - tip.x) * scale };
  return [...marks, { ink: "call", path: polyline([moved(tip, side), moved(tip, { x: -side.x, y: -side.y })]) }];
}

const PROBABILITY_WIDTH = 42;

function captionOf(
  { label, path, to }: Link,
  { line }: Route,
  placer: LabelPlacer,
  results: boolean,
): SceneArc["caption"] {
  if (!label) return undefined;
  const text = rowWidth([label]);
  const solved = path !== undefined && results;
  const size = { width: Math.max(text, solved ? PROBABILITY_WIDTH : 0) + 4, height: solved ? 2 * LINE - 2 : LINE };
  const tip = line[line.length - 1];
  const side = tip.x < line[0].x ? -1 : 1;
  const beyond = [0, -9, 9, 18].map((y) => boxAround(moved(tip, { x: side * (size.width / 2 + 7), y }), size));
  const box = to ? placer.along(line, size) : placer.choose(beyond);
  const word = textAt(label, { x: centreOf(box).x, y: box.y + LINE / 2 });
  const slot = solved ? { ...box, y: box.y + LINE - 1, height: LINE - 1 } : undefined;
  return { box, marks: [{ ink: "plate", path: roundedBox(box, 3) }, word], slot };
}

/** Below this many arcs, all are routed again after every change. */
const FEW_ARCS = 80;

/** The arcs of an earlier scene that a change of links or nodes has not touched, by id. */
function untouched(previous: Scene, links: readonly Link[], nodes: readonly SceneNode[]): Map<string, SceneArc> {
  const before = new Map(previous.nodes.map((node) => [node.id, node]));
  const changed = new Set<string>();
  const places: Box[] = [];
  for (const node of nodes) {
    const old = before.get(node.id);
    before.delete(node.id);
    if (old?.shape === node.shape && old.corner.x === node.corner.x && old.corner.y === node.corner.y) continue;
    changed.add(node.id);
    places.push(node.solid, ...(old ? [old.solid] : []));
  }
  // Wide enough to catch the lines that turned round a node that has gone.
  const disturbed = [...places, ...[...before.values()].map(({ solid }) => solid)].map((box) => grown(box, 14));
  const [grid, region] = [new Grid(disturbed), boundsOf(disturbed)];
  // A long line passes many cells, and seldom comes near the change.
  const isClear = (a: Point, b: Point): boolean => !crosses(a, b, region) || grid.crossed(a, b).length === 0;
  const arcs = new Map(previous.arcs.map((arc) => [arc.id, arc]));
  const holds = ({ id, from, to, label }: Link): boolean => {
    const arc = arcs.get(id);
    if (!arc || arc.label?.text !== label?.text || arc.to?.node !== to?.node) return false;
    if (changed.has(from.node) || (to && changed.has(to.node)) || (arc.caption && grid.hit(arc.caption.box)))
      return false;
    return arc.line.every((point, at) => at === 0 || isClear(arc.line[at - 1], point));
  };
  const entranceOf = ({ id, to }: Link): string => to?.port ?? id;
  const stirred = new Set(links.filter((link) => !holds(link)).map(entranceOf));
  return new Map(
    links.flatMap((link) => {
      const arc = stirred.has(entranceOf(link)) ? undefined : arcs.get(link.id);
      return arc ? [[link.id, arc.refs === link.refs ? arc : { ...arc, refs: link.refs }] as const] : [];
    }),
  );
}

/** Routes and labels the arcs. A large diagram keeps those of the `previous` scene that still hold. */
function wire(plan: Plan, nodes: readonly SceneNode[], previous?: Scene): Scene {
  const known =
    previous && plan.links.length >= FEW_ARCS ? untouched(previous, plan.links, nodes) : new Map<string, SceneArc>();
  const kept = [...known.values()];
  const solids = nodes.map(({ solid }) => solid);
  const routes = routeLinks(
    plan.links.filter(({ id }) => !known.has(id)),
    new Map(nodes.map((node) => [node.id, node])),
    solids,
  );
  const placer = new LabelPlacer(
    [...solids, ...kept.flatMap(({ caption }) => caption?.box ?? [])],
    [...kept, ...routes.values()].map(({ line }) => line),
  );
  // Short arcs have the fewest places for a label, so they choose first.
  const byLength = [...routes].map(([link, route]) => ({ link, route, length: lengthOf(route.line) }));
  for (const { link, route } of byLength.sort((a, b) => a.length - b.length)) {
    const caption = captionOf(link, route, placer, plan.look.results);
    const box = grown(boundsOf([...route.lead, ...route.line, ...(caption ? [caption.box] : [])]), 5);
    known.set(link.id, { ...link, ...route, marks: arcMarks(link, route), caption, box });
  }
  const arcs = plan.links.flatMap(({ id }) => known.get(id) ?? []);
  return { plan, nodes, arcs, bounds: boundsOf([...nodes, ...arcs].map(({ box }) => box)) };
}

export interface SceneOptions {
  /** Keeps room for results. */
  readonly results?: boolean;
  /** The scene before an edit, which saves time on a large model. */
  readonly previous?: Scene;
}

export function buildScene(model: Model, { results = false, previous }: SceneOptions = {}): Scene {
  const plan =
    previous && planHolds(previous.plan, model, results) ? { ...previous.plan, model } : planDiagram(model, results);
  return wire(plan, placeNodes(plan, arrange(plan)), previous);
}

/** The scene while nodes are dragged to new corners. Frames stay as they were, so that a task can leave one. */
export function withCorners(scene: Scene, corners: ReadonlyMap<string, Point>): Scene {
  const nodes = scene.nodes.map((node) => {
    const corner = corners.get(node.id);
    if (!corner) return node;
    const by = { x: corner.x - node.corner.x, y: corner.y - node.corner.y };
    return { ...node, corner, box: moved(node.box, by), solid: moved(node.solid, by) };
  });
  return wire(scene.plan, nodes, scene);
}

/** The element that stands for another in a drawing: a phase is shown in its entry. */
export function drawnAs(ref: ElementRef): ElementRef {
  return ref.kind === "phase" ? { kind: "entry", name: ref.entry } : ref;
}

/** The arc of a call or a forwarding. A guarded call's arc ends at its decision. */
export function arcOf(scene: Scene, ref: ElementRef): SceneArc | undefined {
  const key = elementKey(ref);
  return scene.arcs.find(({ refs }) => refs.some((own) => own.kind === ref.kind && elementKey(own) === key));
}

/** Where an element is drawn. For what a folded task hides, that is the task. */
export function boxOf(scene: Scene, ref: ElementRef): Box | undefined {
  if (ref.kind === "call" || ref.kind === "forward") {
    const arc = arcOf(scene, ref);
    return arc?.caption?.box ?? arc?.box;
  }
  const shown = drawnAs(ref);
  const key = elementKey(shown);
  for (const { shape, corner } of scene.nodes) {
    const part = shape.parts.find((own) => own.ref.kind === shown.kind && elementKey(own.ref) === key);
    if (part) return moved(part.box, corner);
  }
  return "task" in ref ? boxOf(scene, { kind: "task", name: ref.task }) : undefined;
}
