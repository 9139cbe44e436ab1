/** Nodes, and the logarithms of the weights, of a rule for the plain integral of a function. */
export interface Rule {
  readonly nodes: readonly number[];
  readonly logWeights: readonly number[];
}

/** The last two of the polynomials that obey (j + 1) p[j + 1] = factor(j) p[j] − j p[j − 1]. */
function recurrence(order: number, factor: (j: number) => number): [last: number, before: number] {
  let [last, before] = [1, 0];
  for (let j = 0; j < order; j++) [last, before] = [(factor(j) * last - j * before) / (j + 1), last];
  return [last, before];
}

/** Newton's method from `guess`, with the roots already found divided out. Returns the root and the slope there. */
function polish(
  guess: number,
  found: readonly number[],
  at: (x: number) => [value: number, slope: number],
): [number, number] {
  let x = guess;
  for (let iteration = 0; iteration < 500; iteration++) {
    const [value, slope] = at(x);
    const step = value / (slope - value * found.reduce((total, root) => total + 1 / (x - root), 0));
    x -= step;
    if (Math.abs(step) <= 1e-14 * Math.abs(x)) break;
  }
  return [x, at(x)[1]];
}

/** For an integral from 0 to 1. */
export function gaussLegendre(order: number): Rule {
  const roots = Array.from({ length: order }, (_, i) =>
    polish(Math.cos((Math.PI * (i + 0.75)) / (order + 0.5)), [], (x) => {
      const [last, before] = recurrence(order, (j) => (2 * j + 1) * x);
      return [last, (order * (x * last - before)) / (x * x - 1)];
    }),
  );
  return {
    nodes: roots.map(([x]) => (1 - x) / 2),
    logWeights: roots.map(([x, slope]) => -Math.log((1 - x * x) * slope ** 2)),
  };
}

/** For an integral from 0 to infinity. Each weight includes the factor e^x that undoes the rule's own e^−x. */
export function gaussLaguerre(order: number): Rule {
  const nodes: number[] = [];
  const logWeights: number[] = [];
  for (let i = 0; i < order; i++) {
    // The gaps between roots grow, so this guess lies below the next one.
    const guess = i === 0 ? 1 / order : 2 * nodes[i - 1] - (nodes[i - 2] ?? 0);
    const [x, slope] = polish(guess, nodes, (u) => {
      const [last, before] = recurrence(order, (j) => 2 * j + 1 - u);
      return [last, (order * (last - before)) / u];
    });
    nodes.push(x);
    logWeights.push(x - Math.log(x) - 2 * Math.log(Math.abs(slope)));
  }
  return { nodes, logWeights };
}
