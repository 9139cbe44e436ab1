/** Arithmetic on numbers that are kept as their logarithms, so that they neither overflow nor underflow. */

export function logAdd(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}

export function logSum(logs: ArrayLike<number> & Iterable<number>): number {
  let largest = -Infinity;
  for (const log of logs) largest = Math.max(largest, log);
  if (largest === -Infinity) return largest;
  let total = 0;
  for (const log of logs) total += Math.exp(log - largest);
  return largest + Math.log(total);
}

/** The probabilities that are in proportion to these weights. */
export function normalized(logs: ArrayLike<number> & Iterable<number>): number[] {
  const total = logSum(logs);
  return Array.from(logs, (log) => (total === -Infinity ? 0 : Math.exp(log - total)));
}
