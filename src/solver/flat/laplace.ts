/** Laplace transforms of times: their arithmetic, and the way back to a distribution. */

export type Complex = readonly [re: number, im: number];

export const ONE: Complex = [1, 0];

export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/** a + factor · b */
export const plus = (a: Complex, factor: number, b: Complex): Complex => [a[0] + factor * b[0], a[1] + factor * b[1]];

export function power([re, im]: Complex, exponent: number): Complex {
  const [size, angle] = [Math.hypot(re, im) ** exponent, Math.atan2(im, re) * exponent];
  return [size * Math.cos(angle), size * Math.sin(angle)];
}

/** The transform of a time that is `whole` with this chance, and otherwise nothing. */
export const sometimes = (chance: number, whole: Complex): Complex => plus([1 - chance, 0], chance, whole);

/** A gamma time; one without variance is given a little, since a step cannot be inverted. */
export function gamma(s: Complex, mean: number, variance: number): Complex {
  if (mean <= 0) return ONE;
  const shape = Math.min(2500, (mean * mean) / variance);
  return power(plus(ONE, mean / shape, s), -shape);
}

/** A geometric number of rounds, each of a kind chosen in proportion to the mean `counts`. */
export function repeated(counts: ArrayLike<number>, rounds: readonly Complex[]): Complex {
  return power(
    rounds.reduce((total, round, i) => plus(total, counts[i], plus(ONE, -1, round)), ONE),
    -1,
  );
}

const DAMPING = 18.4;
const AVERAGED = 11;

/** The chance that a time is longer than `time`, by Abate and Whitt's Euler algorithm with this many `terms`. */
export function tailAt(time: number, transform: (s: Complex) => Complex, terms: number): number {
  if (time === 0) return 1 - transform([1e100, 0])[0];
  let [partial, average, weight] = [0, 0, 2 ** -AVERAGED];
  for (let k = 0; k <= terms + AVERAGED; k++) {
    const s: Complex = [DAMPING / (2 * time), (k * Math.PI) / time];
    partial += (k === 0 ? 0.5 : (-1) ** k) * times(plus(ONE, -1, transform(s)), power(s, -1))[0];
    if (k < terms) continue;
    average += weight * partial;
    weight *= (AVERAGED - (k - terms)) / (k - terms + 1);
  }
  return (Math.exp(DAMPING / 2) / time) * average;
}
