import type { Edge, Vertex } from "./graph";

/** Vertices in an order in which every edge goes forward, but for those that close a cycle. */
function forwardOrder(outgoing: readonly (readonly Edge[])[], entered: readonly boolean[]): number[] {
  const finished: number[] = [];
  const next = outgoing.map(() => -1);
  const all = outgoing.map((_, vertex) => vertex);
  for (const root of [...all.filter((vertex) => !entered[vertex]), ...all]) {
    if (next[root] >= 0) continue;
    next[root] = 0;
    for (const path = [root]; path.length > 0; ) {
      const vertex = path[path.length - 1];
      const edge = outgoing[vertex][next[vertex]++];
      if (!edge) {
        finished.push(vertex);
        path.pop();
      } else if (next[edge.to] < 0) {
        next[edge.to] = 0;
        path.push(edge.to);
      }
    }
  }
  return finished.reverse();
}

/** The row of each vertex, from 0: as high as the longest path to it allows. No row is empty. */
export function rowsOf(vertices: readonly Vertex[], edges: readonly Edge[]): number[] {
  const outgoing = vertices.map((): Edge[] => []);
  const entered = vertices.map(() => false);
  for (const edge of edges) {
    outgoing[edge.from].push(edge);
    entered[edge.to] = true;
  }
  const ranks = vertices.map(() => 0);
  const done = vertices.map(() => false);
  for (const vertex of forwardOrder(outgoing, entered)) {
    done[vertex] = true;
    for (const { to, span } of outgoing[vertex]) if (!done[to]) ranks[to] = Math.max(ranks[to], ranks[vertex] + span);
  }
  const final = ranks.map((rank, vertex) => (vertices[vertex].last ? Number.MAX_SAFE_INTEGER : rank));
  const rows = new Map([...new Set(final)].sort((a, b) => a - b).map((rank, row) => [rank, row]));
  return final.map((rank) => rows.get(rank) ?? 0);
}
