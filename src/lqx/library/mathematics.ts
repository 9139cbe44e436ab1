import { LqxArray, order, type Value } from "../runtime/values";
import { type Builtin, demand, numeric } from "./builtin";
import type { Random } from "./random";

function extreme(name: string, word: string, sign: number): Builtin {
  return {
    signature: `${name}(...values)`,
    help: `The ${word} of the values, or of the items of one array.`,
    run(args) {
      const values = args.length === 1 && args[0] instanceof LqxArray ? args[0].values() : args;
      return values.reduce<Value>(
        (best, value) => (best === null || sign * order(value, best) > 0 ? value : best),
        null,
      );
    },
  };
}

function draw(signature: string, help: string, apply: (random: Random, ...values: number[]) => number): Builtin {
  return { signature, help, effect: "changes", run: (args, { random }) => apply(random, ...(args as number[])) };
}

export const MATHEMATICS: readonly Builtin[] = [
  numeric("abs(x: number): number", "The absolute value.", Math.abs),
  numeric("ceil(x: number): number", "Rounds up.", Math.ceil),
  numeric("floor(x: number): number", "Rounds down.", Math.floor),
  numeric("round(x: number): number", "The nearest whole number; halves go away from zero.", (x) =>
    x < 0 ? -Math.round(-x) : Math.round(x),
  ),
  numeric("exp(x: number): number", "e to the power x.", Math.exp),
  numeric("log(x: number): number", "The natural logarithm.", (x) => {
    demand(!(x < 0), `log() needs a number of 0 or more, not ${x}.`);
    return Math.log(x);
  }),
  numeric("pow(base: number, exponent: number): number", "The same as base ** exponent.", Math.pow),
  numeric("sqrt(x: number): number", "The square root.", (x) => {
    demand(!(x < 0), `sqrt() needs a number of 0 or more, not ${x}.`);
    return Math.sqrt(x);
  }),
  extreme("max", "largest", 1),
  extreme("min", "smallest", -1),
  draw("rand(): number", "A random number between 0 and 1. The run's seed fixes the sequence.", (random) =>
    random.next(),
  ),
  draw("uniform(low: number, high: number): number", "A random number between low and high.", (random, low, high) => {
    demand(low < high, "uniform() needs low to be below high.");
    return low + (high - low) * random.next();
  }),
  draw("normal(mean: number, deviation: number): number", "A normal random number.", (random, mean, deviation) => {
    return mean + deviation * random.normal();
  }),
  draw("gamma(mean: number, shape: number): number", "A gamma random number with this mean.", (random, mean, shape) => {
    demand(mean > 0 && shape > 0 && shape < Infinity, "gamma() needs a mean and a shape above 0.");
    return (mean / shape) * random.gamma(shape);
  }),
  draw("poisson(mean: number): number", "A Poisson random count with this mean.", (random, mean) => {
    demand(mean >= 0 && mean < Infinity, "poisson() needs a mean of 0 or more.");
    return random.poisson(mean);
  }),
];
