/** Neighbouring states of a chain that are taken as one, so that its size is logarithmic in the population. */
export interface Block {
  readonly first: number;
  readonly width: number;
  readonly middle: number;
}

/** A state near which the chain's rates change fast, over about `spread` states. */
export interface Mark {
  readonly at: number;
  readonly spread?: number;
}

/** Stands for a population without bound. */
export const UNBOUNDED = 1e9;

/** States are single within this distance of a mark, and blocks grow by one over it beyond. */
const FINE = 12;

/**
 * Blocks from 0 up to and with `last`. With `whole` they hold whole states; without, they move smoothly with
 * the marks, as the fixed point needs of marks that it moves.
 */
export function blocksUpTo(last: number, marks: readonly Mark[], whole: boolean): Block[] {
  const blocks: Block[] = [];
  for (let first = 0; first <= last; ) {
    let distance = first;
    for (const { at, spread = 0 } of marks) distance = Math.min(distance, Math.abs(at - first) + spread);
    const width = Math.max(1, whole ? Math.floor(distance / FINE) : distance / FINE);
    blocks.push({ first, width, middle: first + (width - 1) / 2 });
    first += width;
  }
  return blocks;
}

/** The share of a block's probability that its last state holds, when each state has `ratio` times that of the one before. */
export function lastShare(ratio: number, width: number): number {
  if (width === 1) return 1;
  const slope = Math.log(ratio);
  return slope === 0 ? 1 / width : Math.max(1e-40, Math.expm1(-slope) / Math.expm1(-slope * width) || 0);
}

/**
 * For a birth-death chain with these rates in the middle of its blocks: ln of each block's probability, up to a
 * constant. Within a block the probabilities are geometric.
 */
export function logMasses(blocks: readonly Block[], up: readonly number[], down: readonly number[]): number[] {
  let height = 0;
  return blocks.map(({ width }, block) => {
    const slope = width > 1 ? Math.log(up[block] / down[block] + 1e-300) : 0;
    const mass = height + Math.max(0, slope) * (width - 1) - Math.log(lastShare(Math.exp(Math.abs(slope)), width));
    height += slope * (width - 1) + Math.log(up[block] / down[block + 1]);
    return mass;
  });
}
