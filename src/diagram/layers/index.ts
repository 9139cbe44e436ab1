import type { Point } from "../geometry";
import type { Edge, Item, Vertex } from "./graph";
import { orderRows } from "./order";
import { rowsOf } from "./rank";
import { spreadRows } from "./spread";

/** Layered drawing of a directed graph whose edges meet vertices at given ports. Tasks and activities both use it. */

export type { Edge, Vertex };

export interface Spacing {
  /** Between vertices in a row. */
  readonly gap: number;
  /** Between an edge that passes through a row and its neighbours. */
  readonly lane: number;
  /** Below a row, given the number of edges that go down from it and the widest step sideways among them. */
  rowGap(edges: number, reach: number): number;
  /** What a cluster's frame adds to its vertices. */
  readonly frame?: { readonly left: number; readonly right: number };
  /** The first row keeps the order of its vertices. */
  readonly fixedTop?: boolean;
}

export interface Layers {
  /** The top-left corner of each vertex. The leftmost vertex or lane is at 0. */
  readonly corners: readonly Point[];
  readonly rowOf: readonly number[];
  readonly rows: readonly { readonly top: number; readonly bottom: number }[];
  /** For each edge, its `x` in each of the rows between its ends. */
  readonly lanes: readonly (readonly number[])[];
}

interface Seat {
  readonly item: Item;
  /** From the item's left side to the vertex's. */
  readonly offset: number;
}

function addItem(row: Item[], width: number, kind: Partial<Pick<Item, "lane" | "cluster">> = {}): Item {
  const item: Item = { width, lane: kind.lane ?? false, cluster: kind.cluster, up: [], down: [], order: 0, x: 0 };
  row.push(item);
  return item;
}

function tie(upper: Item, upperX: number, lower: Item, lowerX: number, weight: number): void {
  upper.down.push({ other: lower, ownX: upperX, otherX: lowerX, weight });
  lower.up.push({ other: upper, ownX: lowerX, otherX: upperX, weight });
}

/** Gives a cluster one item of the same width in every row that it spans, and seats its members in them. */
function seatCluster(
  members: readonly number[],
  {
    vertices,
    rowOf,
    rows,
    seats,
  }: { vertices: readonly Vertex[]; rowOf: readonly number[]; rows: Item[][]; seats: Seat[] },
  { gap, frame = { left: 0, right: 0 } }: Spacing,
): void {
  const own = members.map((member) => rowOf[member]);
  const top = Math.min(...own);
  const lines = Array.from({ length: Math.max(...own) - top + 1 }, (_, at) =>
    members.filter((member) => rowOf[member] === top + at),
  );
  const widths = lines.map((line) => line.reduce((sum, member) => sum + vertices[member].width + gap, -gap));
  const inner = Math.max(...widths);
  let upper: Item | undefined;
  lines.forEach((line, at) => {
    const item = addItem(rows[top + at], frame.left + inner + frame.right, { cluster: vertices[members[0]].cluster });
    let offset = frame.left + (inner - widths[at]) / 2;
    for (const member of line) {
      seats[member] = { item, offset };
      offset += vertices[member].width + gap;
    }
    if (upper) tie(upper, item.width / 2, item, item.width / 2, 20);
    upper = item;
  });
}

/** The members of each cluster, from left to right as they would stand if they were free. */
function clustersOf(vertices: readonly Vertex[], edges: readonly Edge[], spacing: Spacing): number[][] {
  const clusters = [...new Set(vertices.map(({ cluster }) => cluster))].filter((cluster) => cluster !== undefined);
  if (clusters.length === 0) return [];
  const free = vertices.map((vertex) => ({ ...vertex, cluster: undefined }));
  const { corners } = layOutLayers(free, edges, spacing);
  const leftToRight = vertices.map((_, vertex) => vertex).sort((a, b) => corners[a].x - corners[b].x);
  return clusters.map((cluster) => leftToRight.filter((vertex) => vertices[vertex].cluster === cluster));
}

export function layOutLayers(vertices: readonly Vertex[], edges: readonly Edge[], spacing: Spacing): Layers {
  const rowOf = rowsOf(vertices, edges);
  const rows = Array.from(new Set(rowOf), (): Item[] => []);
  const seats: Seat[] = [];
  for (const members of clustersOf(vertices, edges, spacing))
    seatCluster(members, { vertices, rowOf, rows, seats }, spacing);
  vertices.forEach(({ width }, vertex) => {
    seats[vertex] ??= { item: addItem(rows[rowOf[vertex]], width), offset: 0 };
  });
  const lanes = edges.map(({ from, to, fromX, toX, weight }) => {
    const passed: Item[] = [];
    if (rowOf[to] <= rowOf[from]) return passed;
    let [upper, upperX] = [seats[from].item, seats[from].offset + fromX];
    for (let row = rowOf[from] + 1; row < rowOf[to]; row++) {
      const lane = addItem(rows[row], 0, { lane: true });
      tie(upper, upperX, lane, 0, weight);
      passed.push(lane);
      [upper, upperX] = [lane, 0];
    }
    tie(upper, upperX, seats[to].item, seats[to].offset + toX, weight);
    return passed;
  });

  orderRows(rows, spacing.fixedTop ?? false);
  spreadRows(rows, (left, right) =>
    left.lane && right.lane ? spacing.lane / 2 : left.lane || right.lane ? spacing.lane : spacing.gap,
  );

  const room = rows.map(() => ({ above: 0, height: 0 }));
  vertices.forEach(({ above = 0, height }, vertex) => {
    const own = room[rowOf[vertex]];
    own.above = Math.max(own.above, above);
    own.height = Math.max(own.height, height);
  });
  let y = 0;
  const extents = rows.map((row, at) => {
    const steps = row.flatMap((item) =>
      item.down.map((down) => Math.abs(down.other.x + down.otherX - item.x - down.ownX)),
    );
    const extent = { top: y, bottom: y + room[at].above + room[at].height };
    y =
      extent.bottom +
      spacing.rowGap(
        steps.length,
        steps.reduce((most, step) => Math.max(most, step), 0),
      );
    return extent;
  });
  const left = rows.reduce((least, [first]) => Math.min(least, first.x), Infinity);
  return {
    corners: seats.map(({ item, offset }, vertex) => ({
      x: item.x + offset - left,
      y: extents[rowOf[vertex]].top + room[rowOf[vertex]].above,
    })),
    rowOf,
    rows: extents,
    lanes: lanes.map((passed) => passed.map(({ x }) => x - left)),
  };
}
