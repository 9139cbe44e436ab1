import { findElement } from "../model/edit/find";
import { isReference } from "../model/model";
import { autoLayout, besideTask, portX } from "./auto-layout";
import { type Box, bottomOf, boundsOf, clamp, grown, moved, type Point, rightOf } from "./geometry";
import { Grid } from "./grid";
import type { Plan, PlannedNode } from "./plan";

/** Finds a corner for every node: its stored one, pushed aside if a neighbour has grown, or else a free one. */

const ROW_GAP = 60;
/** The least room between nodes, in which an arc can pass, and above which it can arrive. */
const CLEARANCE = { across: 18, down: 28 };
const withClearance = (box: Box): Box => grown(box, CLEARANCE.across, CLEARANCE.down);
/** More new tasks than this are laid out together, beside the rest. */
const FEW_TASKS = 3;

/** A file may hold any position, but a browser cannot draw there. */
const withinReach = ({ x, y }: Point): Point => ({ x: clamp(x, -3e5, 3e5), y: clamp(y, -3e5, 3e5) });

type Corners = Map<string, Point>;

/** Pushes nodes off those before them, down if they stood clearly lower and else to the right. */
function separate(
  nodes: readonly PlannedNode[],
  corners: Corners,
  reach: (node: PlannedNode, corner: Point) => Box,
): void {
  const grid = new Grid<Box & { stored: Point }>();
  const stored = nodes.flatMap((node) => {
    const corner = corners.get(node.id);
    return corner ? [{ node, corner }] : [];
  });
  // Rows are bands, so that nodes which are nearly level keep their order from left to right.
  stored.sort((a, b) => Math.round(a.corner.y / 48) - Math.round(b.corner.y / 48) || a.corner.x - b.corner.x);
  for (const { node, corner } of stored) {
    let box = reach(node, corner);
    const start = box;
    for (let other = grid.hit(withClearance(box)); other; other = grid.hit(withClearance(box))) {
      const [down, right] = [bottomOf(other) - box.y, rightOf(other) - box.x];
      const lower = corner.y - other.stored.y > 48 && (node.ref.kind === "task" || down < right);
      // What was dropped half over a neighbour goes just below it, rather than past a whole row.
      const askew = corner.y - other.stored.y > 12 && down < 160;
      if (lower || askew) box = moved(box, { x: 0, y: down + (lower && down > 0 ? ROW_GAP : CLEARANCE.down + 1) });
      else box = moved(box, { x: right + 2 * CLEARANCE.across, y: 0 });
    }
    grid.add({ ...box, stored: corner });
    corners.set(node.id, moved(corner, { x: box.x - start.x, y: box.y - start.y }));
  }
}

/** Where a node without a position would best stand: below its callers, or above its servers, or in a row of its kind. */
function wishOf(node: PlannedNode, plan: Plan, boxes: ReadonlyMap<string, Box>): Point {
  const shapes = new Map(plan.nodes.map(({ id, shape }) => [id, shape]));
  const membersOf = (id: string): string[] => [
    id,
    ...plan.nodes.filter(({ group }) => group === id).map((member) => member.id),
  ];
  const above: Point[] = [];
  const below: Point[] = [];
  for (const { from, to, path } of plan.links) {
    if (to?.node === node.id) {
      for (const source of membersOf(from.node)) {
        const [box, shape] = [boxes.get(source), shapes.get(source)];
        if (box && shape)
          above.push({ x: box.x + portX(shape, from).out - portX(node.shape, to).in, y: bottomOf(box) + ROW_GAP });
      }
    }
    const [box, shape] =
      to && from.node === node.id && path !== "abort" ? [boxes.get(to.node), shapes.get(to.node)] : [];
    if (to && box && shape)
      below.push({
        x: box.x + portX(shape, to).in - portX(node.shape, from).out,
        y: box.y - ROW_GAP - node.shape.box.height,
      });
  }
  const meanX = (points: readonly Point[]): number => points.reduce((sum, { x }) => sum + x, 0) / points.length;
  if (above.length > 0)
    return {
      x: meanX(node.ref.kind === "decision" ? [...above, ...below] : above),
      y: bottomOf(boundsOf(above)) - node.shape.box.y,
    };
  const task = node.ref.kind === "task" ? findElement(plan.model, { kind: "task", name: node.ref.name }) : undefined;
  const fellows = plan.nodes.flatMap(({ id, group }) =>
    group !== undefined && group === node.group ? (boxes.get(id) ?? []) : [],
  );
  if (fellows.length > 0) return fellows[0];
  const all = boundsOf(boxes.values());
  if (task && isReference(task.scheduling)) return below.length > 0 ? { x: meanX(below), y: boundsOf(below).y } : all;
  const lowest = [...boxes.values()].reduce((found, box) => (bottomOf(box) > bottomOf(found) ? box : found), {
    ...all,
    height: 0,
  });
  return { x: lowest.x, y: bottomOf(all) + ROW_GAP };
}

/** Makes a row's worth of room above the resource of a new decision, if there is none. */
function makeRoom(node: PlannedNode, wish: Point, { links }: Plan, corners: Corners): void {
  const resource = corners.get(
    links.find(({ from, path }) => from.node === node.id && path === "success")?.to?.node ?? "",
  );
  const lack = resource ? wish.y + node.shape.box.height + ROW_GAP - resource.y : 0;
  if (!resource || lack <= 0 || resource.y < wish.y - ROW_GAP) return;
  for (const [id, corner] of corners)
    if (corner.y >= resource.y - 24) corners.set(id, moved(corner, { x: 0, y: lack }));
}

export function arrange(plan: Plan): Map<string, Point> {
  const { model, nodes } = plan;
  const { positions } = model.diagram;
  const filled = new Set(nodes.map(({ group }) => group));
  const stored = (id: string): Point | undefined =>
    Object.hasOwn(positions, id) ? withinReach(positions[id]) : undefined;
  const followers = new Map(
    nodes.flatMap((node) => (node.follows && !stored(node.id) ? [[node.follows, node] as const] : [])),
  );
  const free = nodes.filter(
    ({ id, ref, follows }) => ref.kind !== "note" && !filled.has(id) && !(follows && !stored(id)),
  );
  /** A node's box, with the processor that follows it. */
  const reach = ({ id, shape }: PlannedNode, corner: Point): Box => {
    const follower = followers.get(id)?.shape;
    return moved(
      follower ? boundsOf([shape.box, moved(follower.box, besideTask(shape, follower))]) : shape.box,
      corner,
    );
  };
  const corners: Corners = new Map(
    free.flatMap(({ id }) => (stored(id) ? [[id, withinReach(positions[id])] as const] : [])),
  );
  const boxes = (): Map<string, Box> =>
    new Map(
      free.flatMap((node) =>
        corners.has(node.id) ? [[node.id, reach(node, corners.get(node.id) as Point)] as const] : [],
      ),
    );

  const missing = free.filter(({ id }) => !corners.has(id));
  if (corners.size === 0 || missing.filter(({ ref }) => ref.kind === "task").length > FEW_TASKS) {
    const rest = boundsOf(boxes().values());
    const by = { x: corners.size === 0 ? 0 : rightOf(rest) + 2 * ROW_GAP, y: rest.y };
    for (const [id, corner] of autoLayout(plan, missing)) corners.set(id, moved(corner, by));
  }
  separate(free, corners, reach);
  for (const node of missing.filter(({ id }) => !corners.has(id))) {
    const wish = wishOf(node, plan, boxes());
    if (node.ref.kind === "decision") makeRoom(node, wish, plan, corners);
    const grid = new Grid(boxes().values());
    // Steps of 16 to either side, by turns.
    for (let step = 0; !corners.has(node.id); step = step > 0 ? -step : 16 - step) {
      const corner = { x: Math.round(wish.x) + step, y: Math.round(wish.y) };
      if (!grid.hit(grown(reach(node, corner), 2 * CLEARANCE.across))) corners.set(node.id, corner);
    }
  }
  for (const { id, shape } of free) {
    const [follower, corner] = [followers.get(id), corners.get(id)];
    if (follower && corner) corners.set(follower.id, moved(corner, besideTask(shape, follower.shape)));
  }
  const notes = nodes.filter(({ ref }) => ref.kind === "note");
  for (const [at, note] of (model.diagram.notes ?? []).entries()) corners.set(notes[at].id, withinReach(note));
  return corners;
}
