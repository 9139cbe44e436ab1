import {
  type Box,
  boxAround,
  contains,
  crosses,
  grown,
  lengthOf,
  moved,
  type Point,
  pointAlong,
  type Size,
} from "./geometry";
import { Grid } from "./grid";

/** Shares of a line's length at which its label may stand, the best first. */
const SHARES = [0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8, 0.14, 0.86];
/** With more lines than this, some cross nearly every place, and it is not worth asking. */
const MOST_LINES = 250;

/** Finds places for labels, one after another, that overlap no box and no earlier label, and hide few other lines. */
export class LabelPlacer {
  private readonly taken: Grid;
  private readonly lines: readonly (readonly Point[])[];

  constructor(boxes: readonly Box[], lines: readonly (readonly Point[])[]) {
    this.taken = new Grid(boxes);
    this.lines = lines.length > MOST_LINES ? [] : lines;
  }

  private hidden(box: Box, own?: readonly Point[]): number {
    const near = grown(box, 2);
    const passes = (line: readonly Point[]): boolean =>
      line.some((point, at) => at > 0 && crosses(line[at - 1], point, near));
    const onOwnHead = own !== undefined && contains(grown(box, 7, 9), own[own.length - 1]);
    return this.lines.filter((line) => line !== own && passes(line)).length + (onOwnHead ? 2 : 0);
  }

  /** The free candidate that hides the fewest lines, or else the free place nearest to the first. */
  choose(candidates: readonly Box[], own?: readonly Point[]): Box {
    let [best, fewest]: [Box | undefined, number] = [undefined, Infinity];
    for (const box of candidates) {
      if (this.taken.hit(grown(box, 1))) continue;
      const hidden = this.hidden(box, own);
      if (hidden < fewest) [best, fewest] = [box, hidden];
      if (hidden === 0) break;
    }
    for (let step = 0; !best; step++) {
      // A sunflower spiral covers the plane evenly.
      const [radius, angle] = [7 * Math.sqrt(step) + step / 8, step * 2.39996];
      const box = moved(candidates[0], { x: radius * Math.cos(angle), y: radius * Math.sin(angle) });
      if (!this.taken.hit(grown(box, 1))) best = box;
    }
    this.taken.add(best);
    return best;
  }

  /** A place on a line, clear of its arrowhead, or else just beside it. */
  along(line: readonly Point[], size: Size): Box {
    const length = Math.max(0, lengthOf(line) - 10);
    const on = SHARES.map((share) => boxAround(pointAlong(line, share * length), size));
    const shift = size.width / 2 + 2;
    const beside = on.slice(0, 7).flatMap((box) => [moved(box, { x: shift, y: 0 }), moved(box, { x: -shift, y: 0 })]);
    return this.choose([...on, ...beside], line);
  }
}
