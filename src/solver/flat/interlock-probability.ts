import type { Ratios } from "./path-finder";

/**
 * Pr(IL) of Li's chapter 3: the share of one interlocked flow that an arrival of another cannot find, because it would
 * be the arrival's own customer. Each function takes the `customers` of the flows' common source.
 */

/** A task of one thread between a common source and an interlocked server. */
export interface Intermediate {
  /** The mean wait there for other requests of the source, and the mean service time. */
  readonly wait: number;
  readonly service: number;
}

/**
 * A split interlock (equation 3.4). `blocked` is QL, the mean customers of the source that are in calls. The quotient
 * grows without limit as the load falls, where equation 3.3 is right, so that bounds it.
 */
export function splitProbability(customers: number, blocked: number, { wait, service }: Intermediate): number {
  if (customers <= 1 || !(blocked > 0 && service > 0)) return 1 / customers;
  return Math.min(1 / customers, Math.max(0, 1 - wait / ((customers - 1) * service)) / blocked);
}

/** A sending interlock, in which the source is itself a client of the server, beside its child (section 3.3.2.1). */
export function sendingProbability(customers: number, childThreads: number): number {
  return 1 / (customers * childThreads);
}

/** At a server that spends the share `secondPhase` of its service after the reply (equations 3.22 and 3.23). */
export function atTwoPhaseServer(customers: number, probability: number, secondPhase: number): number {
  return probability ** 2 * (1 - secondPhase + secondPhase / (customers + 1));
}

/** What takes the place of IR_k · IR_j when second phases on the way make some of the requests (equations 3.25 to 3.28). */
export function throughSecondPhases(customers: number, one: Ratios, other: Ratios): number {
  const mixed = one.held * other.released + one.released * other.held;
  return one.held * other.held + (mixed + (one.released * other.released) / (customers + 2)) / (customers + 1);
}
