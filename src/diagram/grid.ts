import { type Box, bottomOf, boundsOf, clamp, crosses, overlaps, type Point, rightOf } from "./geometry";

const CELL = 192;

/** Cells far apart may share a key, which costs only a few more tests. */
const keyOf = (column: number, row: number): number => ((column & 0x7fff) << 15) | (row & 0x7fff);

/** Positions come from files, so any may be absurd. Beyond this reach, all is in the outermost cells. */
const cellOf = (coordinate: number): number => clamp(Math.floor(coordinate / CELL), -2048, 2048);

/** Boxes, sorted into square cells so that those near a place are found quickly. */
export class Grid<Item extends Box = Box> {
  private readonly cells = new Map<number, Item[]>();

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    for (let column = cellOf(item.x); column <= cellOf(rightOf(item)); column++) {
      for (let row = cellOf(item.y); row <= cellOf(bottomOf(item)); row++) {
        const cell = this.cells.get(keyOf(column, row));
        if (cell) cell.push(item);
        else this.cells.set(keyOf(column, row), [item]);
      }
    }
  }

  /** One of the boxes that overlap `box`. */
  hit(box: Box): Item | undefined {
    for (let column = cellOf(box.x); column <= cellOf(rightOf(box)); column++) {
      for (let row = cellOf(box.y); row <= cellOf(bottomOf(box)); row++) {
        for (const item of this.cells.get(keyOf(column, row)) ?? []) if (overlaps(item, box)) return item;
      }
    }
    return undefined;
  }

  /** The boxes that a segment passes through, from left to right. */
  crossed(a: Point, b: Point): Item[] {
    const found: Item[] = [];
    const span = boundsOf([a, b]);
    const [first, last] = [cellOf(span.x), cellOf(rightOf(span))];
    const heightAt = (x: number): number => a.y + ((b.y - a.y) * (clamp(x, span.x, rightOf(span)) - a.x)) / (b.x - a.x);
    for (let column = first; column <= last; column++) {
      const enter = first === last ? a.y : heightAt(column * CELL);
      const leave = first === last ? b.y : heightAt((column + 1) * CELL);
      for (let row = cellOf(Math.min(enter, leave)); row <= cellOf(Math.max(enter, leave)); row++) {
        const cell = this.cells.get(keyOf(column, row));
        if (cell) for (const item of cell) if (crosses(a, b, item) && !found.includes(item)) found.push(item);
      }
    }
    return found;
  }
}
