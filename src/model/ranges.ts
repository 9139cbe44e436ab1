/** The numbers that a field accepts. */
export interface Range {
  /** Completes "must be …". */
  readonly words: string;
  accepts(value: number): boolean;
}

const whole = (least: number): Range => ({
  words: `a whole number of ${least} or more`,
  accepts: (value) => Number.isInteger(value) && value >= least,
});

export const NON_NEGATIVE: Range = { words: "0 or more", accepts: (value) => value >= 0 && value < Infinity };
export const POSITIVE: Range = { words: "above 0", accepts: (value) => value > 0 && value < Infinity };
export const PROBABILITY: Range = { words: "from 0 to 1", accepts: (value) => value >= 0 && value <= 1 };
const INTEGER: Range = { words: "a whole number", accepts: Number.isInteger };
export const COUNT: Range = whole(0);
export const SEED: Range = { words: COUNT.words, accepts: (value) => Number.isSafeInteger(value) && value >= 0 };
export const COPIES: Range = whole(1);
const MULTIPLICITY: Range = {
  words: `${COPIES.words}, or inf`,
  accepts: (value) => value === Infinity || COPIES.accepts(value),
};

/** Every numeric field of the Model, by its name there, with its name for people and its range. */
export const FIELDS = {
  multiplicity: { label: "multiplicity", range: MULTIPLICITY },
  speed: { label: "speed factor", range: POSITIVE },
  quantum: { label: "quantum", range: NON_NEGATIVE },
  replication: { label: "replication", range: COPIES },
  share: { label: "share", range: NON_NEGATIVE },
  thinkTime: { label: "think time", range: NON_NEGATIVE },
  priority: { label: "priority", range: INTEGER },
  queueLength: { label: "queue length", range: COUNT },
  initially: { label: "initial token count", range: COUNT },
  fanOut: { label: "fan-out", range: COPIES },
  fanIn: { label: "fan-in", range: COPIES },
  arrivalRate: { label: "arrival rate", range: NON_NEGATIVE },
  demand: { label: "demand", range: NON_NEGATIVE },
  cvSquared: { label: "squared coefficient of variation", range: NON_NEGATIVE },
  maxServiceTime: { label: "service time limit", range: NON_NEGATIVE },
  mean: { label: "number of calls", range: NON_NEGATIVE },
  probability: { label: "probability", range: PROBABILITY },
  weight: { label: "branch probability or loop count", range: NON_NEGATIVE },
  quorum: { label: "quorum", range: COUNT },
  abortDelay: { label: "abort delay", range: NON_NEGATIVE },
  queueLimit: { label: "queue limit", range: COUNT },
  timeout: { label: "timeout", range: NON_NEGATIVE },
  maxRetries: { label: "retry limit", range: INTEGER },
  sleep: { label: "sleep", range: NON_NEGATIVE },
  backoff: { label: "backoff", range: POSITIVE },
  jitter: { label: "jitter", range: PROBABILITY },
} as const satisfies Record<string, { label: string; range: Range }>;

export type NumericField = keyof typeof FIELDS;
