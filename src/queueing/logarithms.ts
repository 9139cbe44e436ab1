/** Arithmetic on numbers that are kept as their logarithms, so that they neither overflow nor underflow. */

export function logAdd(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}
