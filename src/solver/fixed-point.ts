import { Anderson } from "./anderson";
import { P } from "./tune";

/** A map x ← g(x) over a vector of non-negative unknowns, scaled so that a change of 0.01 is about 1%. */
export interface Iteration {
  read(): Float64Array;
  write(point: Float64Array): void;
  /** Replaces the unknowns by their image. */
  step(): void;
}

export interface Convergence {
  readonly converged: boolean;
  readonly iterations: number;
  readonly residual: number;
}

function largest(values: Float64Array): number {
  let size = 0;
  for (const value of values) if (!(Math.abs(value) <= size)) size = Math.abs(value);
  return size;
}

/** Iterates to the fixed point, and leaves the unknowns there. */
export function iterate(iteration: Iteration, tolerance: number, limit: number): Convergence {
  const anderson = new Anderson();
  let point = iteration.read();
  let damping = P.damp ?? 1;
  let best = Infinity;
  let sinceBest = 0;
  let plain = 0;
  let size = Infinity;
  for (let iterations = 1; iterations <= limit; iterations++) {
    iteration.step();
    const from = point;
    const residual = iteration.read().map((value, index) => value - from[index]);
    size = largest(residual);
    if (P.trace) console.log(iterations, size, damping, plain);
    if (size <= tolerance) return { converged: true, iterations, residual: size };
    if (size < 0.9 * best) {
      best = size;
      sinceBest = 0;
    } else if (++sinceBest > 8) {
      damping = damping < 0.1 ? 0.7 : damping * 0.6;
      best = size;
      sinceBest = 0;
      plain = 6;
    }
    if (plain-- > 0 || size > (P.far ?? 0.5)) anderson.forget();
    const next = anderson.next(point, residual, damping);
    const reach = largest(next.map((value, index) => value - from[index]));
    const cut = Math.min(1, Math.max(1, size) / reach);
    point = next.map((value, index) => Math.max(0, from[index] + cut * (value - from[index])));
    iteration.write(point);
  }
  return { converged: false, iterations: limit, residual: size };
}
