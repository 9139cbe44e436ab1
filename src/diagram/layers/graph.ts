import type { Size } from "../geometry";

export interface Vertex extends Size {
  /** Room that it needs above its top edge. */
  readonly above?: number;
  /** Vertices of a cluster stand together, in a column that no other vertex enters. */
  readonly cluster?: number;
  /** In a row below all others. */
  readonly last?: boolean;
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** Where it meets each vertex, measured from the vertex's left side. */
  readonly fromX: number;
  readonly toX: number;
  /** The least difference of ranks. Ranks that stay empty take no room. */
  readonly span: number;
  /** How much it matters that the edge is short and uncrossed. */
  readonly weight: number;
}

/** What stands in a row: a vertex, the vertices of one cluster, or the lane of an edge that passes. */
export interface Item {
  readonly width: number;
  readonly lane: boolean;
  readonly cluster?: number;
  readonly up: Tie[];
  readonly down: Tie[];
  /** Its place in its row. */
  order: number;
  /** Its left side. */
  x: number;
}

/** A piece of an edge between neighbouring rows, seen from one end. */
export interface Tie {
  readonly other: Item;
  readonly ownX: number;
  readonly otherX: number;
  readonly weight: number;
}
