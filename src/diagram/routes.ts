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
  readonly to: Point;
}

/** A link with its line around the obstacles, and its last straight piece. */
interface Routed {
  readonly link: Link;
  readonly lead: Point[];
  line: Point[];
  tip?: Point;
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
  return { lead: [start], from, to: centre };
}

function endsOf({ style, from, to }: Link, nodes: ReadonlyMap<string, SceneNode>): Ends | undefined {
  const [source, target] = [nodes.get(from.node), to && nodes.get(to.node)];
  if (source && target && style === "host") return hostEnds(source, target);
  const lead = source?.shape.exits.get(from.port ?? "")?.map((point) => moved(point, source.corner));
  if (!lead) return undefined;
  const last = lead[lead.length - 1];
  const entrance = target?.shape.entrances.get(to?.port ?? "");
  const goal =
    target && entrance
      ? {
          x: target.corner.x + (entrance.left + entrance.right) / 2,
          y: Math.min(target.box.y - LEAVING, target.corner.y + entrance.y - ARRIVING),
        }
      : moved(last, { x: STUB * 1.4, y: STUB });
  return { lead, from: moved(last, { x: 0, y: LEAVING }), to: goal };
}

/** Spreads the tips of the arrows into one entrance, in the order in which their lines come in. */
function fanIn(arriving: readonly Routed[], { shape, corner }: SceneNode, port: string, router: Router): void {
  const entrance = shape.entrances.get(port);
  if (!entrance) return;
  const [left, right] = [corner.x + entrance.left, corner.x + entrance.right];
  const middle = (left + right) / 2;
  const gap = Math.min(TIP_GAP, (right - left) / Math.max(1, arriving.length - 1));
  const angleOf = ({ line }: Routed): number => {
    const [before, last] = line.slice(-2);
    return Math.atan2(before.x - last.x, last.y - before.y);
  };
  for (const [at, routed] of arriving.toSorted((a, b) => angleOf(a) - angleOf(b)).entries()) {
    const [before, last] = routed.line.slice(-2);
    // A lone arrow that is nearly upright is made so.
    const upright = arriving.length === 1 && before.x > left && before.x < right && Math.abs(before.x - middle) < 30;
    const end = { x: upright ? before.x : middle + (at - (arriving.length - 1) / 2) * gap, y: last.y };
    routed.line = router.isClear(before, end) ? routed.line.with(-1, end) : router.route(routed.line[0], end);
    routed.tip = { x: end.x, y: corner.y + entrance.y };
  }
}

/** Whether a line comes down steeply enough to leave or arrive without a turn. */
const isSteep = (upper: Point, lower: Point): boolean => lower.y - upper.y > 0.52 * Math.abs(lower.x - upper.x);

/** Routes around the `obstacles`. Links into one entrance must be routed together. */
export function routeLinks(
  links: readonly Link[],
  nodes: ReadonlyMap<string, SceneNode>,
  obstacles: readonly Box[],
): Map<Link, Route> {
  const router = new Router(obstacles);
  const routed = links.flatMap((link): Routed[] => {
    const ends = endsOf(link, nodes);
    return ends
      ? [{ link, lead: ends.lead, line: link.to ? router.route(ends.from, ends.to) : [ends.from, ends.to] }]
      : [];
  });
  // An abort path that leads nowhere points away from the success path.
  const successes = new Map(
    routed.flatMap(({ link, line }) => (link.path === "success" ? [[link.from.node, line] as const] : [])),
  );
  for (const { link, line } of routed) {
    const success = link.path === "abort" && !link.to ? successes.get(link.from.node) : undefined;
    if (success && success[1].x > success[0].x + 8) line[1] = { x: 2 * line[0].x - line[1].x, y: line[1].y };
  }
  for (const [port, arriving] of groupBy(routed, ({ link }) => link.to?.port)) {
    const node = nodes.get(arriving[0].link.to?.node ?? "");
    if (node && port) fanIn(arriving, node, port, router);
  }
  router.spread(routed.map(({ line }) => line));
  const clear = (a: Point, b: Point): boolean => isSteep(a, b) && router.isClear(a, b);
  // Lines that leave or arrive together turn together, or a steep one would cut across a shallow one.
  const calls = routed.filter(({ link }) => link.to?.port);
  const leaveTurning = new Set(
    calls.filter(({ line }) => !isSteep(line[0], line[1])).map(({ link }) => link.from.port),
  );
  const arriveTurning = new Set(
    calls.filter(({ line, tip }) => tip && !isSteep(line[line.length - 2], tip)).map(({ link }) => link.to?.port),
  );
  return new Map(
    routed.map(({ link, lead, line, tip }) => {
      const target = nodes.get(link.to?.node ?? "");
      const start = lead[lead.length - 1];
      const points = [start, ...line, ...(tip ? [tip] : [])];
      if (target && link.style === "host") {
        points[points.length - 1] = onEllipse(
          moved(target.shape.parts[0].box, target.corner),
          points[points.length - 2],
        );
      }
      // The straight pieces at the ends go where the line does as well without them.
      const flush = tip && tip.y === target?.box.y && !arriveTurning.has(link.to?.port);
      if (flush && clear(points[points.length - 3], tip)) points.splice(-2, 1);
      if (!leaveTurning.has(link.from.port) && clear(start, points[2])) points.splice(1, 1);
      return [link, { lead, line: straightened(points) }];
    }),
  );
}
