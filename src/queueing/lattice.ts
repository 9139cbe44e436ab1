import { isOpen, type QueueingNetwork } from "./network";

/** The population vectors from zero to a full population, numbered in mixed radix. */
export interface Lattice {
  readonly size: number;
  /** One customer fewer in chain k is `stride[k]` places back. */
  readonly stride: readonly number[];
  readonly full: readonly number[];
}

/** Open chains count as empty. */
export function latticeOf({ chains }: QueueingNetwork): Lattice {
  const full = chains.map((chain) => (isOpen(chain) ? 0 : chain.population));
  let size = 1;
  const stride = full.map((population) => {
    const step = size;
    size *= population + 1;
    return step;
  });
  return { size, stride, full };
}

/** Moves `population` on to the next vector that is within `limit`. Returns false after the last. */
export function advance(population: number[], limit: readonly number[]): boolean {
  for (let k = 0; k < limit.length; k++) {
    if (++population[k] <= limit[k]) return true;
    population[k] = 0;
  }
  return false;
}
