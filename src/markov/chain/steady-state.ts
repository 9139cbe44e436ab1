import { balance } from "./balance";
import type { Generator } from "./generator";
import { scale, total } from "./vectors";

export interface SteadyState {
  readonly probability: Float64Array;
  readonly converged: boolean;
}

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
    // With no way down, the states before this one are left for ever.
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

/** The stationary probabilities of a chain with one closed class, in which every state has a way out. */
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
