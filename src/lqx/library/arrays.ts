import { LqxArray, type Value } from "../runtime/values";
import { type Builtin, demand, numeric } from "./builtin";

const MAX_RANGE = 5_000_000;

function onArray(signature: string, help: string, apply: (array: LqxArray, rest: Value[]) => Value): Builtin {
  return { signature, help, run: ([array, ...rest]) => apply(array as LqxArray, rest) };
}

function changing(signature: string, help: string, apply: (array: LqxArray, rest: Value[]) => void): Builtin {
  const builtin = onArray(signature, help, (array, rest) => {
    apply(array, rest);
    return signature.endsWith(": array") ? array : null;
  });
  return { ...builtin, effect: "changes" };
}

export const ARRAYS: readonly Builtin[] = [
  { signature: "array_create(...items): array", help: "The same as [a, b, …].", run: (items) => LqxArray.of(items) },
  {
    signature: "array_create_map(...keysAndValues): array",
    help: "The same as {key => value, …}.",
    run(args) {
      const map = new LqxArray();
      for (let index = 0; index < args.length; index += 2) map.put(args[index], args[index + 1] ?? null);
      return map;
    },
  },
  onArray("array_get(array: array, key)", "The same as array[key].", (array, [key]) => array.at(key)),
  onArray("array_has(array: array, key): boolean", "Whether the array has this key.", (array, [key]) => array.has(key)),
  onArray("array_keys(array: array): array", "The keys, in order.", (array) =>
    LqxArray.of(array.entries().map(([key]) => key)),
  ),
  changing("array_set(array: array, key, value)", "The same as array[key] = value.", (array, [key, value]) =>
    array.put(key, value),
  ),
  changing("array_append(array: array, ...items): array", "Adds items at the end.", (array, items) => {
    for (const item of items) array.append(item);
  }),
  changing("array_clear(array: array)", "Removes every item.", (array) => array.clear()),
  numeric(
    "range(first: number, last: number, step?: number): array",
    "The numbers from first to last, both included, in steps of 1 or of step.",
    (first, last, step = 1) => {
      // The allowance keeps `last` in the range when the steps, such as 0.1, are not exact.
      const steps = Math.floor((last - first) / step + 1e-9);
      demand(step !== 0 && steps < MAX_RANGE, `range() needs a step other than 0, and at most ${MAX_RANGE} steps.`);
      return LqxArray.of(
        Array.from({ length: steps + 1 }, (_, index) => Number((first + index * step).toPrecision(15))),
      );
    },
  ),
];
