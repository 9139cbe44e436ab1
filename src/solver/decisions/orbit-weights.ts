import { logSum, normalized } from "../../queueing/logarithms";
import { type Block, logMasses } from "../chain/blocks";

/** The probabilities of the orbit's levels. */
export interface OrbitWeights {
  readonly probability: readonly number[];
  /** When there are two steady states: the most likely level of each, and the probability of the stormy one. */
  readonly storm?: { readonly calm: number; readonly stormy: number; readonly share: number };
}

/** Two peaks are two steady states when both are e to this more likely than the valley between them. */
const DEEP = 3;
/**
 * A system starts calm. A storm that would take more than about e to this many failures to begin, or to end, does
 * not count for more than if it took that many.
 */
const HORIZON = 16;

/** The levels form a birth-death chain, with these rates up and down. */
export function orbitWeights(levels: readonly Block[], up: readonly number[], down: readonly number[]): OrbitWeights {
  const masses = logMasses(levels, up, down);
  const heights = masses.map((mass, level) => mass - Math.log(levels[level].width));
  const turn = (from: number, sign: number): number => {
    let level = from;
    while (level + 1 < levels.length && sign * (heights[level + 1] - heights[level]) > 0) level++;
    return level;
  };
  const calm = turn(0, 1);
  const valley = turn(calm, -1);
  if (valley + 1 >= levels.length) return { probability: normalized(masses) };
  const stormy = heights.indexOf(Math.max(...heights.slice(valley)), valley);
  const excess = logSum([0, logSum(masses.slice(valley + 1)) - heights[valley] - HORIZON]);
  const probability = normalized(masses.map((mass, level) => (level > valley ? mass - excess : mass)));
  if (!(Math.min(heights[calm], heights[stormy]) - heights[valley] >= DEEP)) return { probability };
  return { probability, storm: { calm, stormy, share: probability.slice(valley).reduce((sum, p) => sum + p, 0) } };
}
