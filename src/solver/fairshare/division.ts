/** How many cores a group can have, when what the other groups want is random and independent. */

/** A distribution, as its values and their probabilities. */
export type Spread<Value = number> = readonly { readonly value: Value; readonly probability: number }[];

export interface Claim {
  /** Cores that the group is entitled to. */
  readonly entitled: number;
  readonly isCapped: boolean;
}

export interface Rival extends Claim {
  /** Its runnable threads. */
  readonly wanted: Spread;
}

/** The others' use is tabulated at this many amounts of the group's own, and is linear between them on one core. */
const POINTS = 9;
/** Beyond this many combinations of the others' states, similar ones are merged. */
const CASES = 32;
const LEVELS_OF_NEED = 4;

/** Merges a distribution in ascending order into `count` cases of equal probability, each the mean of what it holds. */
function merged(cases: Spread<readonly number[]>, count: number): Spread<readonly number[]> {
  if (cases.length <= count) return cases;
  const size = cases.reduce((sum, { probability }) => sum + probability, 0) / count;
  const bins = Array.from({ length: count }, () => ({ value: cases[0].value.map(() => 0), probability: size }));
  let filled = 0;
  for (const { value, probability } of size > 0 ? cases : []) {
    const end = filled + probability / size;
    for (let bin = Math.floor(filled); bin < Math.min(end, count); bin++) {
      const weight = Math.min(end, bin + 1) - Math.max(filled, bin);
      for (let point = 0; point < value.length; point++) bins[bin].value[point] += weight * value[point];
    }
    filled = end;
  }
  return bins;
}

/** A rival's wishes as far as they can be met: none, a few levels in between, and all that it may have. */
function needsOf({ wanted, entitled, isCapped }: Rival, cores: number): Spread {
  const most = isCapped ? entitled : cores;
  const ends = [0, most].map((value) => ({ value, probability: 0 }));
  const between: { value: number[]; probability: number }[] = [];
  for (const { value, probability } of wanted) {
    if (value > 0 && value < most) between.push({ value: [value], probability });
    else ends[value > 0 ? 1 : 0].probability += probability;
  }
  return [
    ...ends,
    ...merged(between, LEVELS_OF_NEED).map(({ value: [value], probability }) => ({ value, probability })),
  ];
}

/**
 * The cores that a group gets if it can use them. A cap gets its entitlement. A guarantee that has x cores lets
 * each other guarantee have up to x times the ratio of their entitlements (equations 7.9 to 7.11 of Li's thesis,
 * applied at every moment), and x grows until the processor is full.
 */
export function availableCores({ entitled, isCapped }: Claim, rivals: readonly Rival[], cores: number): Spread {
  if (isCapped) return [{ value: entitled, probability: 1 }];
  const own = Array.from({ length: POINTS }, (_, point) => entitled * (cores / entitled) ** (point / (POINTS - 1)));
  let cases: Spread<readonly number[]> = [{ value: own, probability: 1 }];
  for (const rival of rivals) {
    const needs = needsOf(rival, cores);
    const combined = cases.flatMap(({ value: used, probability }) =>
      needs.map((need) => ({
        value: used.map((sum, point) => sum + Math.min(need.value, (own[point] * rival.entitled) / entitled)),
        probability: probability * need.probability,
      })),
    );
    cases = merged(
      combined.sort((one, other) => one.value[POINTS >> 1] - other.value[POINTS >> 1]),
      CASES,
    );
  }
  return cases.map(({ value: used, probability }) => {
    const over = used.findIndex((sum) => sum > cores);
    if (over <= 0) return { value: over === 0 ? entitled : cores, probability };
    const part = (cores - used[over - 1]) / (used[over] - used[over - 1]);
    return { value: own[over - 1] + part * (own[over] - own[over - 1]), probability };
  });
}

/** The mean cores in use by so many runnable threads, none of which can use more than one. */
export function coresUsed(available: Spread, threads: number): number {
  return available.reduce((sum, { value, probability }) => sum + probability * Math.min(threads, value), 0);
}
