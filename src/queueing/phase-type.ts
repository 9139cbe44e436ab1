/** A time that starts in a random stage and passes through exponential stages until `next` is negative. */
export interface PhaseType {
  readonly initial: readonly number[];
  readonly rate: readonly number[];
  readonly next: readonly number[];
}

/** The least squared coefficient of variation that is fitted; a constant would need endless stages. */
export const LEAST_CV_SQUARED = 1 / 50;

/**
 * The usual fit of two moments: two exponentials with balanced means above 1, and below 1 an Erlang of k stages
 * that skips its first with some probability. That is exactly the gamma distribution when 1/cvSquared is whole.
 */
export function fitPhaseType(mean: number, cvSquared: number): PhaseType {
  if (cvSquared > 1) {
    const long = (1 - Math.sqrt((cvSquared - 1) / (cvSquared + 1))) / 2;
    return { initial: [long, 1 - long], rate: [(2 * long) / mean, (2 * (1 - long)) / mean], next: [-1, -1] };
  }
  const variation = Math.max(cvSquared, LEAST_CV_SQUARED);
  const k = Math.ceil(1 / variation - 1e-9);
  const root = Math.sqrt(Math.max(0, k * (1 + variation) - k * k * variation));
  const skip = isErlang(variation) ? 0 : (k * variation - root) / (1 + variation);
  const stages = [...Array(k).keys()];
  return {
    initial: stages.map((stage) => (stage === 0 ? 1 - skip : stage === 1 ? skip : 0)),
    rate: stages.map(() => (k - skip) / mean),
    next: stages.map((stage) => (stage + 1 < k ? stage + 1 : -1)),
  };
}

export function isErlang(cvSquared: number): boolean {
  return Math.abs(1 / cvSquared - Math.round(1 / cvSquared)) < 1e-9;
}
