import type { Distribution } from "../model/results";

const PERCENTILES: readonly number[] = [50, 75, 90, 95, 99, 99.9];
const POINTS = 120;
const LEAST_TAIL = 1e-5;

/** The time at which a tail falls to `wanted`, on the parabola through three of its logarithms, or the line through two. */
function crossing(times: readonly number[], tails: readonly number[], wanted: number): number {
  const after = tails.findIndex((tail) => tail <= wanted);
  if (after <= 0) return after === 0 ? 0 : Number.NaN;
  const log = (i: number): number => Math.log(Math.max(tails[i], 1e-300));
  const slope = (i: number): number => (log(i) - log(i - 1)) / (times[i] - times[i - 1]);
  const bend = after > 1 ? (slope(after) - slope(after - 1)) / (times[after] - times[after - 2]) : 0;
  const [from, to] = [times[after - 1], times[after]];
  const straight = from + (Math.log(wanted) - log(after - 1)) / slope(after);
  return Math.min(to, Math.max(from, straight - (bend * (straight - from) * (straight - to)) / slope(after)));
}

/**
 * Tabulates a distribution from its tail, the chance that a time is exceeded. `tailsAt` is given ascending times
 * from 0, and is read only until the tail is spent.
 */
export function tabulate(
  { mean, variance }: { mean: number; variance: number },
  tailsAt: (times: readonly number[]) => Iterable<number>,
  levels: readonly number[] = PERCENTILES,
): Distribution {
  const deviation = Math.sqrt(variance);
  const [from, to] = [Math.max(0, mean - 6 * deviation), mean + 8 * deviation + 1e-9 * mean];
  const spaced = Array.from({ length: 5 * POINTS }, (_, i) => from + (to - from) * ((i + 1) / POINTS) ** 2.5);
  const times = mean > 0 ? [0, ...spaced] : [0];
  const smallest = Math.min(LEAST_TAIL, ...levels.map((level) => 1 - level / 100));
  const tails: number[] = [];
  for (const tail of tailsAt(times)) {
    tails.push(Math.max(0, Math.min(tails.at(-1) ?? 1, tail)));
    if (tail <= smallest) break;
  }
  return {
    percentiles: levels.map((level) => ({ level, time: { value: crossing(times, tails, 1 - level / 100) } })),
    cdf: tails.map((tail, i) => ({ time: times[i], probability: 1 - tail })),
  };
}
