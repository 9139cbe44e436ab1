import { type Box, bottomOf, boundsOf, centreOf, grown, moved, type Point, rightOf, straightened } from "../geometry";
import { Grid } from "../grid";
import { KEEP_OFF, Router } from "../router";
import {
  bodyAt,
  CELL_GAP,
  type Cell,
  type Flow,
  leavingOffset,
  meetingJunction,
  STEP_GAP,
  type Step,
} from "./flow-rows";

/** An activity graph whose activities stand where the user put them. Junctions and new activities go along. */

/** A line leaves and meets a cell straight, for this far. */
const STUB = KEEP_OFF + 2;

export interface HandLayout {
  readonly cells: readonly Cell[];
  readonly steps: readonly Step[];
  /** The corners of the automatic layout. */
  readonly automatic: readonly Point[];
  /** The corners that the user chose, by cell. */
  readonly chosen: ReadonlyMap<number, Point>;
  /** The first cells are the entries, which stay. */
  readonly entries: number;
}

function roomOf({ width, height, above = 0 }: Cell, { x, y }: Point): Box {
  return { x, y: y - above, width, height: height + above };
}

/** From the top down. What is new or has been pushed makes room for itself, by pushing what follows it. */
function placeCells({ cells, steps, automatic, chosen, entries }: HandLayout): Point[] {
  const corners = automatic.map((corner, cell) => chosen.get(cell) ?? corner);
  const top = bottomOf(boundsOf(cells.slice(0, entries).map((cell, at) => roomOf(cell, corners[at]))));
  const taken = new Grid<Box & { row: number }>();
  const pushing = new Set<number>();
  const order = [...cells.keys()].filter((cell) => cell >= entries && !cells[cell].last);
  for (const cell of order.sort((a, b) => automatic[a].y - automatic[b].y || corners[a].x - corners[b].x)) {
    const { above = 0, junction } = cells[cell];
    const row = automatic[cell].y;
    const before = steps.flatMap(({ from, to }) => (to === cell && automatic[from].y < row ? [from] : []));
    const after = steps.flatMap(({ from, to }) => (from === cell && chosen.has(to) ? [to] : []));
    let corner = corners[cell];
    const leaders = junction && before.length > 1 && after.length === 1 ? after : before;
    if (!chosen.has(cell) && leaders.length > 0) {
      const shifts = boundsOf(leaders.map((at) => moved(corners[at], { x: -automatic[at].x, y: -automatic[at].y })));
      corner = moved(corner, { x: centreOf(shifts).x, y: bottomOf(shifts) });
    }
    const floors = before.filter((at) => pushing.has(at)).map((at) => corners[at].y + cells[at].height);
    const wished = corner.y;
    corner = { ...corner, y: Math.max(wished, Math.max(top, ...floors) + STEP_GAP + above) };
    const obstacle = (): (Box & { row: number }) | undefined =>
      taken.hit(grown(roomOf(cells[cell], corner), CELL_GAP - 2, 2 * STUB));
    for (let other = obstacle(); other; other = obstacle()) {
      corner =
        other.row === row
          ? { ...corner, x: rightOf(other) + CELL_GAP }
          : { ...corner, y: bottomOf(other) + STEP_GAP + above };
    }
    if (corner.y > wished || !(junction || chosen.has(cell))) pushing.add(cell);
    corners[cell] = corner;
    taken.add({ ...roomOf(cells[cell], corner), row });
  }
  return corners;
}

export function flowByHand(layout: HandLayout): Flow {
  const { cells, steps } = layout;
  const corners = placeCells(layout);
  const bodies = cells.map((cell, at) => bodyAt(cell, corners[at]));
  const walls = bodies.filter((_, at) => !cells[at].last);
  const router = new Router(walls);
  const bottom = bottomOf(boundsOf(walls)) + STEP_GAP;
  const lanes: number[] = [];
  /** The nearest way straight down to the graph's bottom that meets no cell and no other such way. */
  const laneNear = ({ x, y }: Point): number => {
    const isFree = (lane: number): boolean =>
      lanes.every((other) => Math.abs(other - lane) >= CELL_GAP) &&
      walls.every((wall) => bottomOf(wall) < y || lane < wall.x - STUB || lane > rightOf(wall) + STUB);
    let aside = 0;
    while (!isFree(x + aside)) aside = aside > 0 ? -aside : 2 - aside;
    lanes.push(x + aside);
    return x + aside;
  };
  const lines = steps.map((step): Point[] => {
    const [from, to] = [bodies[step.from], bodies[step.to]];
    const [middle, y] = [centreOf(from).x, bottomOf(from) + STUB];
    const isExit = step.exit !== undefined;
    const lane = isExit ? laneNear({ x: middle + leavingOffset(step, cells[step.from], 1), y }) : centreOf(to).x;
    const x = middle + leavingOffset(step, cells[step.from], lane - middle);
    if (isExit) corners[step.to] = { x: lane, y: bottom };
    const { above = 0, junction } = cells[step.to];
    const wayTo = (point: Point): Point[] => [{ x, y: bottomOf(from) }, ...router.route({ x, y }, point)];
    if (junction && y > to.y - STUB && Math.abs(lane - x) > to.width) {
      // A branch that ends level with its junction, or lower, meets it from the side.
      const side = Math.sign(x - lane);
      const end = moved(centreOf(to), { x: (side * to.width) / 2, y: 0 });
      return straightened([...wayTo(moved(end, { x: 2 * side * STUB, y: 0 })), end]);
    }
    const way = wayTo({ x: lane, y: isExit ? y : to.y - Math.max(STUB, above) });
    const end = { x: lane, y: corners[step.to].y };
    if (!junction) return straightened([...way, end]);
    return meetingJunction(straightened([...(way[way.length - 2].y < end.y - STUB ? way.slice(0, -1) : way), end]));
  });
  const by = { x: -boundsOf([...corners, ...lines.flat()]).x, y: 0 };
  return {
    corners: corners.map((corner) => moved(corner, by)),
    lines: lines.map((line) => line.map((point) => moved(point, by))),
  };
}
