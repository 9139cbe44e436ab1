import { groupBy } from "../model/group-by";
import { type Box, bottomOf, contains, crosses, distance, grown, lengthOf, type Point, rightOf } from "./geometry";
import { Grid } from "./grid";

/** Shortest lines around boxes. Only the boxes that a line turns out to hit take part in its search. */

/** How far a line keeps from a box. */
export const KEEP_OFF = 5;
/** A turn lies further out than that, since it is rounded. */
const TURN_OFF = 6;
/** Between lines that go round the same side of a box. */
const LANE = 6;
/** What a turn costs, in pixels of length. */
const TURN_COST = 12;
const MOST_ROUNDS = 24;

/** A point at which a line goes round a box. */
interface Turn extends Point {
  readonly wall?: Box;
  readonly side?: -1 | 1;
}

function turnsOf(wall: Box): Turn[] {
  const { x, y } = grown(wall, TURN_OFF);
  const [right, bottom] = [rightOf(wall) + TURN_OFF, bottomOf(wall) + TURN_OFF];
  return [
    { x, y, wall, side: -1 },
    { x, y: bottom, wall, side: -1 },
    { x: right, y, wall, side: 1 },
    { x: right, y: bottom, wall, side: 1 },
  ];
}

/** A* over the turns, where two are joined if no wall stands between them. */
function shortest(from: Point, to: Point, turns: readonly Turn[], walls: readonly Box[]): Turn[] | undefined {
  const points: Turn[] = [from, to, ...turns];
  const ahead = points.map((point) => distance(point, to));
  const cost = points.map((_, at) => (at === 0 ? 0 : Infinity));
  const before = points.map(() => -1);
  const done = points.map(() => false);
  for (let current = 0; current !== 1; ) {
    done[current] = true;
    let [next, best] = [-1, Infinity];
    for (let at = 1; at < points.length; at++) {
      if (done[at]) continue;
      const total = cost[current] + distance(points[current], points[at]) + TURN_COST;
      if (total < cost[at] && !walls.some((wall) => crosses(points[current], points[at], wall))) {
        cost[at] = total;
        before[at] = current;
      }
      if (cost[at] + ahead[at] < best) [next, best] = [at, cost[at] + ahead[at]];
    }
    if (next < 0) return undefined;
    current = next;
  }
  const line: Turn[] = [];
  for (let at = 1; at >= 0; at = before[at]) line.unshift(points[at]);
  return line;
}

export class Router {
  private readonly grid: Grid;

  constructor(boxes: readonly Box[]) {
    this.grid = new Grid(boxes.map((box) => grown(box, KEEP_OFF)));
  }

  /** The walls that a line hits, but for those around its ends, which it cannot avoid. */
  private hits(line: readonly Point[]): Box[] {
    const [from, to] = [line[0], line[line.length - 1]];
    const walls = line.slice(1).flatMap((point, at) => this.grid.crossed(line[at], point));
    return [...new Set(walls)].filter((wall) => !contains(wall, from) && !contains(wall, to));
  }

  isClear(from: Point, to: Point): boolean {
    return this.hits([from, to]).length === 0;
  }

  /** A line from one point to another. It is straight where boxes leave no way at all. */
  route(from: Point, to: Point): Point[] {
    const walls: Box[] = [];
    const turns: Turn[] = [];
    let line: Turn[] = [from, to];
    for (let round = 0, hit = this.hits(line); hit.length > 0 && round < MOST_ROUNDS; round++, hit = this.hits(line)) {
      walls.push(...hit);
      turns.push(...hit.flatMap(turnsOf).filter(({ x, y }) => !this.grid.hit({ x, y, width: 0, height: 0 })));
      const found = shortest(from, to, turns, walls);
      if (!found) return [from, to];
      line = found;
    }
    return line;
  }

  /** Moves apart, in place, the lines that go round the same side of a box, as far as there is room. Short ones stay inside. */
  spread(lines: readonly Turn[][]): void {
    const bent = lines.filter((line) => line.length > 2).sort((a, b) => lengthOf(a) - lengthOf(b));
    const uses = bent.flatMap((line) =>
      line.flatMap(({ wall, side }, at) => (wall && side ? [{ line, at, wall, side }] : [])),
    );
    for (const [wall, around] of groupBy(uses, (use) => use.wall)) {
      for (const [side, passing] of groupBy(around, (use) => use.side)) {
        let lane = 0;
        for (const [line, own] of groupBy(passing, (use) => use.line)) {
          const shifted = [...line];
          for (const { at } of own) {
            const { x, y } = line[at];
            shifted[at] = { x: x + side * lane * LANE, y: y + (y < wall.y ? -1 : 1) * lane * LANE * 0.6 };
          }
          if (lane === 0 || this.hits(shifted).length === 0) {
            for (const { at } of own) line[at] = shifted[at];
            lane++;
          } else lane = 1;
        }
      }
    }
  }
}
