import { balance } from "./balance";
import type { Generator } from "./generator";
import { addScaled, scale, total } from "./vectors";

/** Jumps between two times beyond which a chain counts as stiff, so that implicit steps are quicker. */
const MOST_JUMPS = 1500;

/** Jensen's uniformization: a Poisson mixture of the steps of the chain that jumps at `pace` from every state. */
function uniformize(generator: Generator, start: Float64Array, pace: number, time: number): Float64Array {
  const { size, starts, source, rate, exit } = generator;
  const jumps = pace * time;
  const mixture = new Float64Array(size);
  let [current, next] = [start.slice(), new Float64Array(size)];
  let logWeight = -jumps;
  for (let jump = 0; ; jump++) {
    if (logWeight > -27) addScaled(mixture, Math.exp(logWeight), current);
    else if (jump > jumps) return mixture;
    logWeight += Math.log(jumps / (jump + 1));
    for (let state = 0; state < size; state++) {
      let change = -exit[state] * current[state];
      for (let t = starts[state], end = starts[state + 1]; t < end; t++) change += current[source[t]] * rate[t];
      next[state] = current[state] + change / pace;
    }
    [current, next] = [next, current];
  }
}

/** Steps of the two-stage, L-stable, diagonally implicit Runge-Kutta method of order 2. */
function stepImplicitly(generator: Generator, start: Float64Array, time: number, steps: number): Float64Array {
  const gamma = 1 - Math.SQRT1_2;
  const leak = steps / (gamma * time);
  const stage = (from: Float64Array, guess: Float64Array): Float64Array => {
    const solved = guess.slice();
    balance(generator, solved, { inflow: from.map((value) => value * leak), leak, tolerance: 1e-9 });
    return solved;
  };
  let current = start;
  for (let step = 0; step < steps; step++) {
    const first = stage(current, current);
    const blend = current.slice();
    scale(blend, 2 - 1 / gamma);
    addScaled(blend, 1 / gamma - 1, first);
    current = stage(blend, first);
  }
  return current;
}

/** The state probabilities at each of the ascending `times`, from `start` at time 0. */
export function* evolve(generator: Generator, start: Float64Array, times: Iterable<number>): Iterable<Float64Array> {
  const pace = generator.exit.reduce((most, rate) => Math.max(most, rate), 0);
  let [now, current] = [0, start];
  for (const time of times) {
    const span = time - now;
    if (pace * span > MOST_JUMPS) current = stepImplicitly(generator, current, span, Math.ceil((12 * span) / time) + 1);
    else if (pace * span > 0) current = uniformize(generator, current, pace, span);
    now = time;
    yield current;
  }
}

/** Mean and variance of the time until absorption, for a chain that starts with the probabilities `start`. */
export function absorptionMoments(generator: Generator, start: Float64Array): { mean: number; variance: number } {
  const timeSpent = (inflow: Float64Array): Float64Array => {
    const spent = new Float64Array(generator.size);
    balance(generator, spent, { inflow, tolerance: 1e-9 });
    return spent;
  };
  const spent = timeSpent(start);
  const mean = total(spent);
  return { mean, variance: Math.max(0, 2 * total(timeSpent(spent)) - mean * mean) };
}
