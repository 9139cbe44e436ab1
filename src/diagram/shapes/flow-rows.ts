import type { ElementRef } from "../../model/element";
import { type Box, bottomOf, moved, type Point, type Size, straightened } from "../geometry";
import { type Edge, layOutLayers, type Vertex } from "../layers";
import type { Word } from "../marks";

/** An activity graph as cells and the steps between them, and its automatic layout in rows. */

/** A vertex, of which the drawn shape may be a part: a branch's weight takes room above and beside it. */
export interface Cell extends Vertex {
  readonly body: Size;
  readonly weight?: Word;
  readonly junction?: boolean;
}

export interface Step extends Edge {
  /** The element that it draws; a way out has none. */
  readonly owner?: ElementRef;
  readonly exit?: string;
  /** It leaves at a corner, since the middle is taken by the flow of control. */
  readonly aside?: boolean;
}

export interface Flow {
  /** The top-left corner of each cell. */
  readonly corners: readonly Point[];
  /** The line of each step. */
  readonly lines: readonly Point[][];
}

/** The least room between a cell and the next below it. */
export const STEP_GAP = 17;
export const CELL_GAP = 12;

export function bodyAt({ width, body }: Cell, { x, y }: Point): Box {
  return { x: x + (width - body.width) / 2, y, ...body };
}

/** How far from the middle of its cell a step leaves, towards `side`. */
export function leavingOffset({ aside }: Step, { body }: Cell, side: number): number {
  return aside ? (side < 0 ? -1 : 1) * (body.width / 2 - 12) : 0;
}

/** Branches meet a junction's circle on their own side, so that their heads stay apart. */
export function meetingJunction(line: readonly Point[]): Point[] {
  const [before, end] = line.slice(-2);
  const side = Math.sign(Math.round((before.x - end.x) / 8));
  return line.with(-1, moved(end, { x: 6.5 * side, y: 2.4 * Math.abs(side) }));
}

export function flowInRows(cells: readonly Cell[], steps: readonly Step[]): Flow {
  const { corners, rowOf, rows, lanes } = layOutLayers(cells, steps, {
    gap: CELL_GAP,
    lane: CELL_GAP,
    rowGap: (_edges, reach) => STEP_GAP + Math.min(26, reach / 6),
    fixedTop: true,
  });
  const lines = steps.map((step, at): Point[] => {
    const { from, to, fromX, toX } = step;
    const [middle, endX] = [corners[from].x + fromX, corners[to].x + toX];
    const startX = middle + leavingOffset(step, cells[from], (lanes[at][0] ?? endX) - middle);
    const line = straightened([
      { x: startX, y: bottomOf(bodyAt(cells[from], corners[from])) },
      { x: startX, y: rows[rowOf[from]].bottom },
      ...lanes[at].flatMap((x, passed) => {
        const { top, bottom } = rows[rowOf[from] + 1 + passed];
        return [
          { x, y: top },
          { x, y: bottom },
        ];
      }),
      { x: endX, y: rows[rowOf[to]].top },
      { x: endX, y: corners[to].y },
    ]);
    return cells[to].junction ? meetingJunction(line) : line;
  });
  return { corners, lines };
}
