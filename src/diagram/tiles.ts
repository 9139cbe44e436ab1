import { type Box, centreOf, distance, overlaps } from "./geometry";

/** The squares by which a large diagram gains and loses its detail. */

export const TILE = 600;
/** A browser styles, lays out and paints about this many nodes within one frame. */
const NODES_AT_ONCE = 5;

/** The tiles between these edges, which are counted in tiles. Those in the middle come first. */
export function tilesIn({ left, top, right, bottom }: Record<"left" | "top" | "right" | "bottom", number>): Box[] {
  const tiles: Box[] = [];
  for (let column = left; column < right; column++) {
    for (let row = top; row < bottom; row++) tiles.push({ x: column * TILE, y: row * TILE, width: TILE, height: TILE });
  }
  const middle = { x: ((left + right) * TILE) / 2, y: ((top + bottom) * TILE) / 2 };
  return tiles.sort((one, other) => distance(centreOf(one), middle) - distance(centreOf(other), middle));
}

/** One frame's step from the tiles that are `held` toward those `wanted`; `held` itself once they are the same. */
export function nextTiles(
  held: readonly Box[],
  wanted: readonly Box[],
  nodes: readonly { readonly box: Box }[],
): readonly Box[] {
  const without = (tiles: readonly Box[], others: readonly Box[]): Box[] =>
    tiles.filter(({ x, y }) => !others.some((other) => other.x === x && other.y === y));
  const changed: Box[] = [];
  let touched = 0;
  for (const tile of [...without(wanted, held), ...without(held, wanted)]) {
    touched += nodes.filter(({ box }) => overlaps(box, tile)).length;
    if (touched > NODES_AT_ONCE && changed.length > 0) break;
    changed.push(tile);
  }
  return changed.length === 0 ? held : [...without(held, changed), ...without(changed, held)];
}
