import type { TaskScheduling } from "../model/model";
import type { Random } from "./random";

/** Draws the length of a slice whose mean is 1. */
export type Shape = (random: Random) => number;

const constant: Shape = () => 1;

/** The distribution that lqsim gives the slices of a task, or null for the exponential. */
export function sliceShape(scheduling: TaskScheduling, cvSquared: number): Shape | null {
  if (scheduling === "uniform") return (random) => 2 * random.uniform();
  if (cvSquared === 0) return constant;
  if (scheduling === "burst") {
    const index = Math.sqrt(1 / cvSquared + 1) + 1;
    return (random) => ((index - 1) / index) * Math.exp(random.exponential() / index);
  }
  if (cvSquared === 1) return null;
  if (cvSquared < 1) return (random) => cvSquared * random.gamma(1 / cvSquared);
  // Two exponentials that each carry half of the mean.
  const long = 0.5 * (1 - Math.sqrt((cvSquared - 1) / (cvSquared + 1)));
  return (random) => (0.5 * random.exponential()) / (random.uniform() < long ? long : 1 - long);
}
