import type { Anderson } from "./anderson";

/** A map x ← g(x) over a vector of non-negative unknowns, scaled so that a change of 0.01 is about 1%. */
export interface Iteration {
  read(): Float64Array;
  write(point: Float64Array): void;
  /** Replaces the unknowns by their image. A thorough step costs more, swings less, and has the same fixed point. */
  step(isThorough: boolean): void;
  /** Whether the last step showed that there is no fixed point. */
  isHopeless(): boolean;
}

export interface Convergence {
  readonly converged: boolean;
  readonly iterations: number;
  readonly residual: number;
}

function largest(values: Float64Array): number {
  let size = 0;
  for (const value of values) size = Math.max(size, Math.abs(value));
  return size;
}

/** Anderson's linear model is trusted when no unknown changes by more than this. */
const NEAR = 1;
/** Accelerated iterations without progress, after which plain ones take over for a while. */
const PATIENCE = 7;
/** Iterations after which a search that is still far off turns to thorough steps. */
const QUICK_STEPS = 10;
/** After this many iterations, what is left is the roughness of the map, and a hundred times the tolerance will do. */
const STALLED = 80;

/** Plain steps, each unknown with a damping of its own that shrinks while it swings and recovers while it drifts. */
class Damping {
  private readonly gains: Float64Array;
  private last: Float64Array;
  ceiling = 1;

  constructor(size: number) {
    this.gains = new Float64Array(size).fill(1);
    this.last = new Float64Array(size);
  }

  adapt(residual: Float64Array): void {
    const { gains, last } = this;
    for (let index = 0; index < gains.length; index++) {
      const swings = residual[index] * last[index] < 0 && Math.abs(residual[index]) > 0.5 * Math.abs(last[index]);
      gains[index] = swings ? Math.max(0.02, gains[index] / 2) : Math.min(this.ceiling, gains[index] * 1.25);
    }
    this.last = residual;
  }

  damp(residual: Float64Array): Float64Array {
    const step = new Float64Array(residual.length);
    for (let index = 0; index < step.length; index++) step[index] = this.gains[index] * residual[index];
    return step;
  }
}

/** Iterates to the fixed point, and leaves the unknowns there. */
export function iterate(
  iteration: Iteration,
  start: Float64Array,
  anderson: Anderson,
  tolerance: number,
  limit: number,
): Convergence {
  let point = start;
  iteration.write(point);
  anderson.moveOn();
  const damping = new Damping(point.length);
  let best = Infinity;
  let sinceBest = 0;
  let plainSteps = 0;
  let setbacks = 0;
  let isThorough = false;
  let size = Infinity;
  for (let iterations = 1; iterations <= limit; iterations++) {
    if (!isThorough && iterations > QUICK_STEPS && size > 0.01) {
      isThorough = true;
      anderson.forget();
    }
    iteration.step(isThorough);
    const residual = iteration.read();
    for (let index = 0; index < point.length; index++) residual[index] -= point[index];
    size = largest(residual);
    if (size <= tolerance * (iterations > STALLED ? 100 : 1)) return { converged: true, iterations, residual: size };
    if (!Number.isFinite(size) || iteration.isHopeless()) return { converged: false, iterations, residual: size };
    const isPlain = plainSteps-- > 0 || size > NEAR;
    if (isPlain || size < 0.8 * best) {
      best = size;
      sinceBest = 0;
    } else if (++sinceBest > PATIENCE) plainSteps = 8 * ++setbacks;
    if (iterations % 15 === 0 && isPlain) damping.ceiling = Math.max(0.1, damping.ceiling * 0.6);
    if (isPlain) {
      anderson.forget();
      damping.adapt(residual);
    }
    const next = anderson.next(point, damping.damp(residual));
    let reach = 1e-300;
    for (let index = 0; index < next.length; index++) reach = Math.max(reach, Math.abs(next[index] - point[index]));
    const cut = Math.min(1, Math.max(1, size) / reach);
    for (let index = 0; index < next.length; index++)
      next[index] = Math.max(0, point[index] + cut * (next[index] - point[index]));
    point = next;
    iteration.write(point);
  }
  return { converged: false, iterations: limit, residual: size };
}
