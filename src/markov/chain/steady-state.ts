import { balance } from "./balance";
import { closedClasses, within } from "./classes";
import type { Generator } from "./generator";
import { scale, total } from "./vectors";

export interface SteadyState {
  readonly probability: Float64Array;
  readonly converged: boolean;
}

/** A chance that comes of taking an instant for a very short time. */
const UNLIKELY = 1e-7;

/** How far below and above its source a transition can lead. */
function bandOf({ size, starts, source }: Generator): { below: number; above: number } {
  let [below, above] = [0, 0];
  for (let state = 0; state < size; state++) {
    for (let t = starts[state]; t < starts[state + 1]; t++) {
      below = Math.max(below, source[t] - state);
      above = Math.max(above, state - source[t]);
    }
  }
  return { below, above };
}

/** Grassmann, Taksar and Heyman's elimination within a band. It never subtracts, so it loses no digits. */
function eliminate(generator: Generator, below: number, above: number): Float64Array {
  const { size, starts, source, rate } = generator;
  const width = below + above;
  const rates = new Float64Array(size * (width + 1));
  const row = (from: number): number => from * width + below;
  for (let to = 0; to < size; to++) {
    for (let t = starts[to]; t < starts[to + 1]; t++) rates[row(source[t]) + to] += rate[t];
  }
  const down = new Float64Array(size);
  let first = size - 1;
  for (; first > 0; first--) {
    const [own, lowest] = [row(first), Math.max(0, first - below)];
    for (let to = lowest; to < first; to++) down[first] += rates[own + to];
    // The way down can be too unlikely for a double, and then the states before this one have no weight.
    if (down[first] === 0) break;
    for (let from = Math.max(0, first - above); from < first; from++) {
      const other = row(from);
      const share = rates[other + first] / down[first];
      if (share > 0) for (let to = lowest; to < first; to++) rates[other + to] += share * rates[own + to];
    }
  }
  const weight = new Float64Array(size);
  weight[first] = 1;
  for (let state = first + 1; state < size; state++) {
    for (let from = Math.max(first, state - above); from < state; from++) {
      weight[state] += (weight[from] * rates[row(from) + state]) / down[state];
    }
    if (weight[state] > 1e150) scale(weight, 1e-150);
  }
  return weight;
}

/** The stationary probabilities of a chain whose states all lead to each other. */
export function steadyState(generator: Generator, onResidual?: (residual: number) => void): SteadyState {
  const { size, source, exit } = generator;
  const { below, above } = bandOf(generator);
  const work = size * below * above;
  const eliminationFits = size * (below + above) < 4e7 && work < 2e10;
  let probability: Float64Array | undefined;
  let converged = true;
  if (!eliminationFits || work > 1500 * source.length) {
    probability = exit.map((rate) => 1 / rate);
    converged = balance(generator, probability, { onResidual });
  }
  if (!probability || (!converged && eliminationFits))
    [probability, converged] = [eliminate(generator, below, above), true];
  scale(probability, 1 / total(probability));
  for (let state = 0; state < size; state++) probability[state] = Math.max(0, probability[state]);
  return { probability, converged };
}

/**
 * The probabilities in the long run of a chain that begins with those of `start`. If it can be caught in several
 * closed classes, each counts by its chance of that, and `outcomes` says how many are not out of the question.
 */
export function longRun(
  generator: Generator,
  start: Float64Array,
  onResidual?: (residual: number) => void,
): SteadyState & { outcomes: number } {
  const { size, starts, source, rate } = generator;
  const { closed, transient } = closedClasses(generator);
  const spent = new Float64Array(size);
  let converged = true;
  if (closed.length > 1 && transient.length > 0) {
    const own = new Float64Array(transient.length);
    const inflow = Float64Array.from(transient, (state) => start[state]);
    converged = balance(within(generator, transient), own, { inflow, tolerance: 1e-12 });
    for (const [at, state] of transient.entries()) spent[state] = own[at];
  }
  const probability = new Float64Array(size);
  let outcomes = 0;
  for (const states of closed) {
    let chance = closed.length > 1 ? 0 : 1;
    for (const state of closed.length > 1 ? states : []) {
      chance += start[state];
      for (let t = starts[state]; t < starts[state + 1]; t++) chance += spent[source[t]] * rate[t];
    }
    if (chance < UNLIKELY) continue;
    const steady = steadyState(within(generator, states), onResidual);
    for (const [at, state] of states.entries()) probability[state] = chance * steady.probability[at];
    converged &&= steady.converged;
    outcomes++;
  }
  scale(probability, 1 / total(probability));
  return { probability, converged, outcomes };
}
