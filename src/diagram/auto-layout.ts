import { isReference } from "../model/model";
import { centreOf, clamp, type Point, rightOf } from "./geometry";
import { type Edge, layOutLayers, type Spacing, type Vertex } from "./layers";
import type { End } from "./links";
import type { Plan, PlannedNode } from "./plan";
import { GROUP_PADDING, groupGutter } from "./shapes/group";
import type { Shape } from "./shapes/shape";

/** Between a task and the processor that stands beside it. */
const BESIDE = 26;

/** Where a processor stands, from the corner of its only task: level with the task's name. */
export function besideTask(task: Shape, processor: Shape): Point {
  const [{ box, gauge }] = task.parts;
  const { height } = processor.parts[0].box;
  const middle = box.height > 120 && gauge ? centreOf(gauge.box).y - 10 : box.height / 2;
  return { x: rightOf(task.box) + BESIDE, y: Math.round(middle - height / 2) };
}

/** Where a link meets a shape, from its left side. */
export function portX(shape: Shape, { port = "" }: End): { out: number; in: number } {
  const entrance = shape.entrances.get(port);
  const middle = shape.box.width / 2;
  return {
    out: shape.exits.get(port)?.at(-1)?.x ?? middle,
    in: entrance ? (entrance.left + entrance.right) / 2 : middle,
  };
}

/** Most edits change no size and no call, and so need no new layout. */
let last: { signature: string; corners: readonly Point[] } | undefined;

/** Top-left corners for `nodes`, by id: in layers, with callers above and shared processors below their tasks. */
export function autoLayout(
  { model, look, links, nodes: all }: Plan,
  nodes: readonly PlannedNode[],
): Map<string, Point> {
  const followers = new Map(all.flatMap((node) => (node.follows ? [[node.follows, node.shape] as const] : [])));
  const clusters = [...new Set(nodes.map(({ group }) => group))];
  const placed = nodes.filter(({ id, follows, ref }) => !follows && ref.kind !== "note" && !clusters.includes(id));
  const indices = new Map(placed.map(({ id }, index) => [id, index]));
  const members = (group: string): number[] => placed.flatMap((node, index) => (node.group === group ? [index] : []));

  const edges = links.flatMap(({ from, to, style }): Edge[] => {
    const target = to && indices.get(to.node);
    if (!to || target === undefined) return [];
    const own = indices.get(from.node);
    return (own === undefined ? members(from.node) : [own]).map((source) => ({
      from: source,
      to: target,
      fromX: portX(placed[source].shape, from).out,
      toX: portX(placed[target].shape, to).in,
      // Tasks take the even ranks, which leaves the odd ones to decisions.
      span: placed[source].ref.kind === "decision" || placed[target].ref.kind === "decision" ? 1 : 2,
      weight: style === "host" ? 0.3 : 1,
    }));
  });
  const linked = new Set(edges.flatMap(({ from, to, weight }) => (weight === 1 ? [from, to] : [to])));
  const sources = new Set(
    model.tasks
      .filter(({ scheduling, entries }) => isReference(scheduling) || entries.some(({ arrivalRate }) => arrivalRate))
      .map(({ name }) => name),
  );
  const hosted = new Set(edges.map(({ from }) => from));
  const vertices = placed.map(({ id, ref, shape, group }, index): Vertex => {
    const follower = followers.get(id);
    const frame = group === undefined ? 0 : GROUP_PADDING;
    return {
      width: follower ? besideTask(shape, follower).x + follower.box.width : shape.box.width,
      // The paths of a decision have labels of two lines.
      height: shape.box.y + shape.box.height + (ref.kind === "decision" ? 18 : frame),
      above: frame - shape.box.y,
      cluster: group === undefined ? undefined : clusters.indexOf(group),
      last: !linked.has(index) && !hosted.has(index) && !(ref.kind === "task" && sources.has(ref.name)),
    };
  });
  const spacing: Spacing = {
    gap: 44,
    lane: 24,
    rowGap: (count, reach) => Math.round(clamp(50 + reach / 13 + clamp((count - 4) * 6, 0, 48) + count, 56, 520)),
    frame: { left: Math.max(0, ...model.groups.map((group) => groupGutter(group, look))), right: GROUP_PADDING },
  };
  const signature = JSON.stringify([vertices, edges, spacing]);
  if (last?.signature !== signature) last = { signature, corners: layOutLayers(vertices, edges, spacing).corners };
  const { corners } = last;
  return new Map(
    placed.map(({ id }, index) => [id, { x: Math.round(corners[index].x), y: Math.round(corners[index].y) }]),
  );
}
