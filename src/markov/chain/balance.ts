import type { Generator } from "./generator";
import { addScaled, dot, scale } from "./vectors";

const RESTART = 16;
const CYCLE_LIMIT = 200;
const MOST_SWEEPS = 200;

export interface BalanceOptions {
  /** Rate at which probability enters each state from outside. */
  readonly inflow?: Float64Array;
  /** Added to every state's rate of leaving. */
  readonly leak?: number;
  readonly tolerance?: number;
  readonly onResidual?: (residual: number) => void;
}

/** One forward and one backward sweep of Gauss-Seidel. */
function sweep(generator: Generator, x: Float64Array, leak: number, inflow?: Float64Array): void {
  const { size, starts, source, rate, exit } = generator;
  for (let step = 0; step < 2 * size; step++) {
    const state = step < size ? step : 2 * size - 1 - step;
    let entering = inflow ? inflow[state] : 0;
    for (let t = starts[state], end = starts[state + 1]; t < end; t++) entering += x[source[t]] * rate[t];
    x[state] = entering / (exit[state] + leak);
  }
}

/**
 * Improves `x` in place until what enters each state equals what leaves it, and says whether it got there.
 * It is restarted GMRES (Saad and Schultz) on x = sweep(x), so Gauss-Seidel is its preconditioner.
 */
export function balance(generator: Generator, x: Float64Array, options: BalanceOptions = {}): boolean {
  const { inflow, leak = 0, tolerance = 1e-12, onResidual } = options;
  const basis: Float64Array[] = [];
  const vector = (index: number): Float64Array => (basis[index] ??= new Float64Array(generator.size));
  let [sweeps, lastError] = [1, Infinity];
  for (let cycle = 0; cycle < CYCLE_LIMIT; cycle++) {
    if (sweeps > 1) for (let state = 0; state < x.length; state++) x[state] = Math.abs(x[state]);
    for (let plain = 0; plain < sweeps; plain++) sweep(generator, x, leak, inflow);
    vector(0).set(x);
    sweep(generator, basis[0], leak, inflow);
    const length = Math.sqrt(dot(basis[0], basis[0]));
    addScaled(basis[0], -1, x);
    const residual = [Math.sqrt(dot(basis[0], basis[0]))];
    onResidual?.(residual[0] / length);
    if (residual[0] <= tolerance * length) return true;
    // GMRES stalls while probability has far to travel, which plain sweeps are good at.
    sweeps = residual[0] / length > 0.3 * lastError ? Math.min(MOST_SWEEPS, 2 * sweeps + 20) : sweeps;
    lastError = residual[0] / length;
    scale(basis[0], 1 / residual[0]);
    const columns: number[][] = [];
    const rotations: [cos: number, sin: number][] = [];
    for (let j = 0; j < RESTART && Math.abs(residual[j]) > 0.3 * tolerance * length; j++) {
      const next = vector(j + 1);
      next.set(basis[j]);
      sweep(generator, next, leak);
      scale(next, -1);
      addScaled(next, 1, basis[j]);
      const column: number[] = [];
      for (let i = 0; i <= j; i++) {
        column.push(dot(next, basis[i]));
        addScaled(next, -column[i], basis[i]);
      }
      const rest = Math.sqrt(dot(next, next));
      if (rest > 0) scale(next, 1 / rest);
      rotations.forEach(([cos, sin], i) => {
        [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
      });
      const pivot = Math.hypot(column[j], rest);
      if (pivot < 1e-14) break;
      const [cos, sin] = [column[j] / pivot, rest / pivot];
      column[j] = pivot;
      rotations.push([cos, sin]);
      columns.push(column);
      residual.push(-sin * residual[j]);
      residual[j] *= cos;
    }
    for (let j = columns.length - 1; j >= 0; j--) {
      const weight = residual[j] / columns[j][j];
      for (let i = 0; i < j; i++) residual[i] -= weight * columns[j][i];
      addScaled(x, weight, basis[j]);
    }
  }
  return false;
}
