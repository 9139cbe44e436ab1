import { expect, test } from "vitest";
import { EMPTY_MODEL } from "../../model/model";
import { compare } from "./agreement";
import { histogramOf, shareUpTo } from "./histogram";

function verdict(solved, value, interval, unit = "rate") {
  const index = (figure) => ({ figure, entry: () => undefined });
  const rivals = { model: EMPTY_MODEL, solved: index({ value: solved }), simulated: index({ value, interval }) };
  return compare(rivals, { kind: "task", name: "t" }, { label: "", unit, of: ({ figure }) => figure })?.verdict;
}

test("a figure is confirmed only by a narrow interval, and disputed only beyond chance", () => {
  expect(verdict(102, 100, 1)).toBe("confirmed");
  expect(verdict(108, 100, 1)).toBe("disputed");
  expect(verdict(100, 100, 20)).toBe("unsure");
  expect(verdict(108, 100, 7)).toBe("unsure");
  expect(verdict(1e-9, 0, 0)).toBe("unsure");
  expect(verdict(0.002, 0.01, 0.001, "share")).toBe("confirmed");
  expect(verdict(0.94, 0.9, 0.001, "share")).toBe("disputed");
  expect(verdict(1, 1, undefined)).toBeUndefined();
});

test("shares and histogram of a uniform distribution", () => {
  const uniform = {
    percentiles: [],
    cdf: [
      { time: 2, probability: 0 },
      { time: 4, probability: 1 },
    ],
  };
  expect([1, 2.5, 9].map((time) => shareUpTo(uniform, time))).toEqual([0, 0.25, 1]);
  expect(histogramOf(uniform).reduce((sum, { y }) => sum + y, 0)).toBeCloseTo(100);
});
