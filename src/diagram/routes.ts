import { groupBy } from "../model/group-by";
import { type Box, bottomOf, centreOf, clamp, moved, type Point, rightOf, straightened } from "./geometry";
import type { Link } from "./links";
import { KEEP_OFF, Router } from "./router";
import type { SceneNode } from "./scene";

/** The way of a link: inside its caller's task, then across the diagram. */
export interface Route {
  readonly lead: readonly Point[];
  readonly line: readonly Point[];
}

/** The straight pieces at which a line leaves and arrives. The last has room for the arrowhead. */
const LEAVING = KEEP_OFF + 4;
const ARRIVING = 22;
/** Between the tips of arrows into one entry. */
const TIP_GAP = 15;
/** The length of a line that leads nowhere. */
const STUB = 26;

interface Ends {
  readonly lead: Point[];
  /** Just outside the two nodes. */
  readonly from: Point;
  to: Point;
  tail: Point[];
}

function onEllipse(box: Box, toward: Point): Point {
  const centre = centreOf(box);
  const [dx, dy] = [toward.x - centre.x, toward.y - centre.y];
  const scale = 1 / (Math.hypot(dx / (box.width / 2), dy / (box.height / 2)) || 1);
  return { x: centre.x + dx * scale, y: centre.y + dy * scale };
}

/** A line to a processor leaves by the side that faces it. */
function hostEnds(guest: SceneNode, host: SceneNode): Ends {
  const body = moved(guest.shape.parts[0].box, guest.corner);
  const { gauge } = guest.shape.parts[0];
  const slope = gauge?.shape === "bar" ? gauge.slant / gauge.box.height : 0;
  const centre = centreOf(moved(host.shape.parts[0].box, host.corner));
  let [start, from]: Point[] = [];
  if (centre.y > body.y && centre.y < bottomOf(body)) {
    const { y } = centre;
    const right = centre.x > centreOf(body).x;
    start = { x: right ? rightOf(guest.box) - (y - body.y) * slope : body.x + (bottomOf(body) - y) * slope, y };
    if (right && guest.box.width > body.width)
      start = moved(start, { x: (guest.box.width - body.width) * slope, y: 0 });
    from = { x: right ? rightOf(guest.box) + LEAVING : guest.box.x - LEAVING, y };
  } else {
    const below = centre.y > body.y;
    const slant = body.height * slope;
    const x = clamp(centre.x, body.x + (below ? 14 : slant + 4), rightOf(body) - (below ? slant + 8 : 4));
    start = { x, y: below ? bottomOf(guest.box) : body.y };
    from = { x, y: below ? start.y + LEAVING : guest.box.y - LEAVING };
  }
  return { lead: [start], from, to: centre, tail: [] };
}

/** Spreads the tips of the arrows into one entrance, in the order from which they come. */
function fanIn(arriving: readonly Ends[], node: SceneNode, port: string): void {
  const entrance = node.shape.entrances.get(port);
  if (!entrance) return;
  const [left, right] = [node.corner.x + entrance.left, node.corner.x + entrance.right];
  const middle = (left + right) / 2;
  const gap = Math.min(TIP_GAP, (right - left) / Math.max(1, arriving.length - 1));
  const slopeOf = ({ from }: Ends): number => (from.x - middle) / Math.max(1, node.box.y - from.y);
  arriving
    .toSorted((a, b) => slopeOf(a) - slopeOf(b))
    .forEach((ends, at) => {
      // A lone arrow that is nearly upright is made so.
      const upright =
        arriving.length === 1 && ends.from.x > left && ends.from.x < right && Math.abs(ends.from.x - middle) < 30;
      const x = upright ? ends.from.x : middle + (at - (arriving.length - 1) / 2) * gap;
      ends.to = { x, y: Math.min(node.box.y - LEAVING, node.corner.y + entrance.y - ARRIVING) };
      ends.tail = [{ x, y: node.corner.y + entrance.y }];
    });
}

/** Whether a line comes down steeply enough to leave or arrive without a turn. */
const isSteep = (upper: Point, lower: Point): boolean => lower.y - upper.y > 0.42 * Math.abs(lower.x - upper.x);

/** Routes for the `wanted` among all links, around the `obstacles`. */
export function routeLinks(
  links: readonly Link[],
  wanted: (link: Link) => boolean,
  nodes: ReadonlyMap<string, SceneNode>,
  obstacles: readonly Box[],
): Map<Link, Route> {
  const ends = new Map<Link, Ends>();
  for (const link of links) {
    const [source, target] = [nodes.get(link.from.node), link.to && nodes.get(link.to.node)];
    const way = source?.shape.exits.get(link.from.port ?? "");
    if (source && target && link.style === "host") ends.set(link, hostEnds(source, target));
    else if (source && way) {
      const lead = way.map((point) => moved(point, source.corner));
      const last = lead[lead.length - 1];
      ends.set(link, {
        lead,
        from: moved(last, { x: 0, y: LEAVING }),
        to: moved(last, { x: STUB * 1.4, y: STUB }),
        tail: [],
      });
    }
  }
  for (const [first, ...others] of groupBy(ends.keys(), ({ to }) => to?.port).values()) {
    const node = first.to && nodes.get(first.to.node);
    if (node && first.to?.port)
      fanIn(
        [first, ...others].flatMap((link) => ends.get(link) ?? []),
        node,
        first.to.port,
      );
  }

  const router = new Router(obstacles);
  const routed = [...ends]
    .filter(([link]) => wanted(link))
    .map(([link, own]) => ({ link, own, line: link.to ? router.route(own.from, own.to) : [own.from, own.to] }));
  router.spread(routed.map(({ line }) => line));
  return new Map(
    routed.map(({ link, own: { lead, tail }, line }) => {
      const start = lead[lead.length - 1];
      const points = [start, ...line, ...tail];
      const host = link.style === "host" ? nodes.get(link.to?.node ?? "") : undefined;
      if (host)
        points[points.length - 1] = onEllipse(moved(host.shape.parts[0].box, host.corner), points[points.length - 2]);
      // The straight pieces go where the line does as well without them.
      const clear = (a: Point, b: Point): boolean => isSteep(a, b) && router.isClear(a, b);
      const flush = tail.length > 0 && tail[0].y === nodes.get(link.to?.node ?? "")?.box.y;
      if (flush && points.length === 4 && clear(start, tail[0])) points.splice(1, 2);
      else {
        if (flush && clear(points[points.length - 3], tail[0])) points.splice(-2, 1);
        if (clear(start, points[2])) points.splice(1, 1);
      }
      return [link, { lead, line: straightened(points) }];
    }),
  );
}
