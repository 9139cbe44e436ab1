import type { Item, Tie } from "./graph";

/** The least room between two neighbours in a row. */
export type Separation = (left: Item, right: Item) => number;

/**
 * Moves a row as near to where its ties pull as its order and separations allow. With the widths taken out, this is
 * isotonic regression, which pooling of adjacent violators solves exactly.
 */
function settle(row: readonly Item[], tiesOf: (item: Item) => readonly Tie[], separation: Separation): void {
  const offsets: number[] = [];
  const pools: { sum: number; weight: number; count: number }[] = [];
  row.forEach((item, at) => {
    offsets.push(at === 0 ? 0 : offsets[at - 1] + row[at - 1].width + separation(row[at - 1], item));
    const pool = { sum: 1e-4 * (item.x - offsets[at]), weight: 1e-4, count: 1 };
    for (const { other, otherX, ownX, weight } of tiesOf(item)) {
      const pull = item.lane && other.lane ? 4 * weight : weight;
      pool.sum += pull * (other.x + otherX - ownX - offsets[at]);
      pool.weight += pull;
    }
    for (let last = pools.at(-1); last && last.sum / last.weight > pool.sum / pool.weight; last = pools.at(-1)) {
      pool.sum += last.sum;
      pool.weight += last.weight;
      pool.count += last.count;
      pools.pop();
    }
    pools.push(pool);
  });
  let at = 0;
  for (const { sum, weight, count } of pools)
    for (const end = at + count; at < end; at++) row[at].x = sum / weight + offsets[at];
}

/** Pushes items to the right until each cluster is one straight column. Their common order makes this end. */
function straightenClusters(rows: readonly (readonly Item[])[], separation: Separation): void {
  const columns = new Map<number, number>();
  for (let pushed = true; pushed; ) {
    pushed = false;
    for (const row of rows) {
      row.forEach((item, at) => {
        if (at > 0) item.x = Math.max(item.x, row[at - 1].x + row[at - 1].width + separation(row[at - 1], item));
        if (item.cluster === undefined) return;
        const column = columns.get(item.cluster) ?? -Infinity;
        pushed ||= item.x > column + 1e-6;
        item.x = Math.max(item.x, column);
        columns.set(item.cluster, item.x);
      });
    }
  }
}

/** Sets the `x` of every item. The last sweep goes down, so that chains hang straight and children are centred. */
export function spreadRows(rows: readonly (readonly Item[])[], separation: Separation): void {
  const upward = rows.toReversed();
  const both = (item: Item): Tie[] => [...item.up, ...item.down];
  for (const row of rows) settle(row, ({ up }) => up, separation);
  for (let round = 0; round < 4; round++) for (const row of [...upward, ...rows]) settle(row, both, separation);
  for (const row of upward) settle(row, (item) => (item.down.length > 0 ? item.down : item.up), separation);
  for (const row of rows) settle(row, (item) => (item.up.length > 0 ? item.up : item.down), separation);
  straightenClusters(rows, separation);
}
