import type { Generator } from "./generator";

/** Numbers the sets of states that lead to each other, by Tarjan's depth-first search without recursion. */
function components({ size, starts, source }: Generator): { component: Int32Array; count: number } {
  const component = new Int32Array(size).fill(-1);
  const [found, lowest, unplaced, trail] = [0, 1, 2, 3].map(() => new Int32Array(size));
  const nextEdge = starts.slice(0, size);
  let [count, seen, waiting, depth] = [0, 0, 0, 0];
  const visit = (state: number): void => {
    found[state] = lowest[state] = ++seen;
    unplaced[waiting++] = trail[depth++] = state;
  };
  for (let root = 0; root < size; root++) {
    if (found[root] === 0) visit(root);
    while (depth > 0) {
      const state = trail[depth - 1];
      if (nextEdge[state] < starts[state + 1]) {
        const other = source[nextEdge[state]++];
        if (found[other] === 0) visit(other);
        else if (component[other] < 0) lowest[state] = Math.min(lowest[state], found[other]);
        continue;
      }
      if (--depth > 0) lowest[trail[depth - 1]] = Math.min(lowest[trail[depth - 1]], lowest[state]);
      if (lowest[state] < found[state]) continue;
      while (component[state] < 0) component[unplaced[--waiting]] = count;
      count++;
    }
  }
  return { component, count };
}

/** The sets of states that the chain never leaves, and the states outside them, each in ascending order. */
export function closedClasses(generator: Generator): { closed: number[][]; transient: number[] } {
  const { size, starts, source } = generator;
  const { component, count } = components(generator);
  const isLeft = new Uint8Array(count);
  for (let state = 0; state < size; state++) {
    for (let t = starts[state]; t < starts[state + 1]; t++)
      if (component[source[t]] !== component[state]) isLeft[component[source[t]]] = 1;
  }
  const closed = new Map<number, number[]>();
  const transient: number[] = [];
  component.forEach((own, state) => {
    if (!isLeft[own] && !closed.has(own)) closed.set(own, []);
    (closed.get(own) ?? transient).push(state);
  });
  return { closed: [...closed.values()], transient };
}

/** The chain within these states. What leaves them is absorbed. */
export function within(generator: Generator, states: readonly number[]): Generator {
  if (states.length === generator.size) return generator;
  const place = new Int32Array(generator.size).fill(-1);
  let room = 0;
  states.forEach((state, at) => {
    place[state] = at;
    room += generator.starts[state + 1] - generator.starts[state];
  });
  const [starts, source, rate] = [new Int32Array(states.length + 1), new Int32Array(room), new Float64Array(room)];
  let count = 0;
  states.forEach((state, at) => {
    for (let t = generator.starts[state]; t < generator.starts[state + 1]; t++) {
      if (place[generator.source[t]] < 0) continue;
      source[count] = place[generator.source[t]];
      rate[count++] = generator.rate[t];
    }
    starts[at + 1] = count;
  });
  const exit = Float64Array.from(states, (state) => generator.exit[state]);
  return { size: states.length, starts, source: source.subarray(0, count), rate: rate.subarray(0, count), exit };
}
