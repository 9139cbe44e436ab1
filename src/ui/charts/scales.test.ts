import fc from "fast-check";
import { expect, test } from "vitest";
import { scaleFor, thinned } from "./scales";

test("ticks are round", () => {
  expect(scaleFor([1, 93], { count: 5 }).ticks).toEqual([0, 20, 40, 60, 80, 100]);
  expect(scaleFor([0.71, 0.79], { count: 5 }).ticks).toEqual([0.7, 0.72, 0.74, 0.76, 0.78, 0.8]);
  expect(scaleFor([3, 40], { count: 5, log: true }).ticks).toEqual([2, 5, 10, 20, 50]);
});

test("an axis holds its values with a few ticks, even if they are equal", () => {
  const number = fc.double({ min: 1e-12, max: 1e12, noNaN: true });
  fc.assert(
    fc.property(
      fc.array(number, { minLength: 1, maxLength: 3 }),
      fc.constantFrom("log", "plain", "negative"),
      (sizes, kind) => {
        const values = kind === "negative" ? sizes.map((size) => -size) : sizes;
        const { domain, ticks } = scaleFor(values, { count: 5, log: kind === "log" });
        const slack = 1e-8 * (domain[1] - domain[0]);
        return (
          ticks.length >= 2 &&
          ticks.length <= 9 &&
          values.every((value) => value >= domain[0] - slack && value <= domain[1] + slack)
        );
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test("thinning keeps the ends and every spike", () => {
  const points = Array.from({ length: 10_000 }, (_, x) => ({ x, y: x === 4321 ? 9 : x === 77 ? -9 : 0 }));
  const kept = thinned(points, 100).map(({ x }) => x);
  expect(kept.length).toBeLessThanOrEqual(102);
  expect(kept).toEqual(expect.arrayContaining([0, 77, 4321, 9999]));
});
