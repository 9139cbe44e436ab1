import { expect, test } from "vitest";
import { sliceShape } from "./demand";
import { Random } from "./random";

const COUNT = 400_000;

test("exponential variates fill equal-probability bins evenly, and have their tail", () => {
  const random = new Random(1, 0);
  const bins = new Array(200).fill(0);
  let beyond = 0;
  for (let draw = 0; draw < COUNT; draw++) {
    const x = random.exponential();
    bins[Math.floor(200 * Math.exp(-x))]++;
    if (x > 8) beyond++;
  }
  const chiSquare = bins.reduce((sum, count) => sum + (count - COUNT / 200) ** 2 / (COUNT / 200), 0);
  expect(chiSquare).toBeLessThan(267); // The 99.9% point for 199 degrees of freedom.
  expect(Math.abs(beyond - COUNT * Math.exp(-8))).toBeLessThan(40);
});

test.each([
  ["fcfs", 0, 0],
  ["fcfs", 0.3, 0.3],
  ["fcfs", 4, 4],
  ["uniform", 1, 1 / 3],
  ["burst", 0.05, 0.05],
])("slices of a %s task with cv² %f have mean 1 and variance %f", (scheduling, cvSquared, variance) => {
  const random = new Random(2, 0);
  const shape = sliceShape(scheduling, cvSquared);
  const draws = Array.from({ length: COUNT }, () => shape(random));
  expect(Math.abs(draws.reduce((sum, x) => sum + x) / COUNT - 1)).toBeLessThan(0.012);
  expect(Math.abs(draws.reduce((sum, x) => sum + (x - 1) ** 2, 0) / COUNT - variance)).toBeLessThanOrEqual(
    0.05 * variance,
  );
});
