import type { Item, Tie } from "./graph";

/** Orders the rows for few crossings: barycentre sweeps from several starts, each followed by swaps of neighbours. */

/** Bounds the ties that all sweeps together may visit, so that large graphs get fewer starts. */
const EFFORT = 60_000;
const SWEEPS = 6;

/** Where a tie meets the other row: the place of the item, and the fraction of its width. */
const farEnd = ({ other, otherX }: Tie): number => other.order + (otherX + 1) / (other.width + 2);

function number(row: readonly Item[]): void {
  row.forEach((item, order) => {
    item.order = order;
  });
}

/** The weighted crossings below a row, counted as inversions with a Fenwick tree. */
function crossingsBelow(row: readonly Item[]): number {
  const ties = row.flatMap((item) => item.down.toSorted((a, b) => a.ownX - b.ownX || farEnd(a) - farEnd(b)));
  const ends = new Map([...new Set(ties.map(farEnd))].sort((a, b) => b - a).map((end, at) => [end, at + 1]));
  const tree = new Float64Array(ends.size + 1);
  let crossings = 0;
  for (const tie of ties) {
    const place = ends.get(farEnd(tie)) ?? 0;
    for (let at = place - 1; at > 0; at -= at & -at) crossings += tree[at] * tie.weight;
    for (let at = place; at < tree.length; at += at & -at) tree[at] += tie.weight;
  }
  return crossings;
}

/** The crossings that are saved if `left` and `right` change places. */
function gainOfSwap(left: readonly Tie[], right: readonly Tie[]): number {
  let gain = 0;
  for (const a of left) for (const b of right) gain += Math.sign(farEnd(a) - farEnd(b)) * a.weight * b.weight;
  return gain;
}

function swapNeighbours(rows: readonly Item[][]): void {
  for (let pass = 0, improved = true; improved && pass < 4; pass++) {
    improved = false;
    for (const row of rows) {
      for (let at = 1; at < row.length; at++) {
        const [left, right] = [row[at - 1], row[at]];
        if (left.cluster !== undefined && right.cluster !== undefined) continue;
        if (gainOfSwap(left.up, right.up) + gainOfSwap(left.down, right.down) <= 0) continue;
        [row[at - 1], row[at], left.order, right.order] = [right, left, at, at - 1];
        improved = true;
      }
    }
  }
}

/** Sorts the chosen items of a row among the places that they hold. */
function sortAmong(row: Item[], chosen: (item: Item) => boolean, keyOf: (item: Item) => number): void {
  const keyed = row.filter(chosen).map((item) => ({ item, key: keyOf(item), place: item.order }));
  keyed
    .toSorted((a, b) => a.key - b.key)
    .forEach(({ item }, at) => {
      row[keyed[at].place] = item;
    });
  number(row);
}

function barycentre(ties: readonly Tie[]): number {
  let [sum, weight] = [0, 0];
  for (const tie of ties) {
    sum += farEnd(tie) * tie.weight;
    weight += tie.weight;
  }
  return sum / weight;
}

/** Gives the clusters one order in all rows, without which their columns would have to cross. */
function alignClusters(rows: readonly Item[][]): void {
  const places = new Map<number | undefined, number[]>();
  for (const row of rows) {
    for (const { cluster, order } of row) {
      if (cluster !== undefined) places.set(cluster, [...(places.get(cluster) ?? []), (order + 0.5) / row.length]);
    }
  }
  if (places.size < 2) return;
  const keyOf = ({ cluster = 0 }: Item): number => {
    const own = places.get(cluster) ?? [];
    return own.reduce((sum, place) => sum + place, 0) / own.length + cluster * 1e-9;
  };
  for (const row of rows) sortAmong(row, ({ cluster }) => cluster !== undefined, keyOf);
}

/** Reorders `rows` in place. The same graph always gets the same order, and the given one wins a tie. */
export function orderRows(rows: Item[][], fixedTop: boolean): void {
  const free = rows.slice(fixedTop ? 1 : 0);
  const ties = rows.flat().reduce((sum, { down }) => sum + down.length, 1);
  const starts = Math.max(1, Math.min(12, Math.floor(EFFORT / (ties * SWEEPS * 4))));
  let best = { crossings: Infinity, rows };
  let seed = 1;
  const random = (): number => {
    seed = (seed * 48271) % 2147483647;
    return seed;
  };
  rows.forEach(number);
  for (let start = 0; start < starts && best.crossings > 0; start++) {
    if (start > 0) for (const row of free) sortAmong(row, () => true, random);
    for (let sweep = 0; sweep < SWEEPS && best.crossings > 0; sweep++) {
      const side = sweep % 2 === 0 ? "up" : "down";
      for (const row of side === "up" ? free : free.toReversed()) {
        sortAmong(
          row,
          (item) => item[side].length > 0,
          (item) => barycentre(item[side]),
        );
      }
      alignClusters(rows);
      swapNeighbours(free);
      const crossings = rows.reduce((sum, row) => sum + crossingsBelow(row), 0);
      if (crossings < best.crossings) best = { crossings, rows: rows.map((row) => [...row]) };
    }
  }
  best.rows.forEach((row, at) => {
    rows[at] = row;
    number(row);
  });
}
