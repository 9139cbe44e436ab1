/**
 * Cycles of a directed graph, each as its nodes in order. No two share a node, and there is at least
 * one if the graph has any. The search keeps its own stack, since a chain may be far deeper than the call stack.
 */
export function findCycles<Node>(nodes: Iterable<Node>, successors: (node: Node) => readonly Node[]): Node[][] {
  const FINISHED = -1;
  const depths = new Map<Node, number>();
  const cycles: Node[][] = [];
  for (const root of nodes) {
    if (depths.has(root)) continue;
    depths.set(root, 0);
    /** `clearFrom` is the least depth from which the path holds no node of a reported cycle. */
    const path = [{ node: root, next: successors(root), at: 0, clearFrom: 0 }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.at === top.next.length) {
        depths.set(top.node, FINISHED);
        path.pop();
        continue;
      }
      const node = top.next[top.at++];
      const depth = depths.get(node);
      if (depth === undefined) {
        depths.set(node, path.length);
        path.push({ node, next: successors(node), at: 0, clearFrom: top.clearFrom });
      } else if (depth >= top.clearFrom) {
        const steps = path.slice(depth);
        steps.forEach((step, offset) => {
          step.clearFrom = depth + offset + 1;
        });
        cycles.push(steps.map((step) => step.node));
      }
    }
  }
  return cycles;
}
