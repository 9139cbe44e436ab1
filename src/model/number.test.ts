import fc from "fast-check";
import { expect, test } from "vitest";
import { parseValue } from "./number";

test.each([
  [" 2.5 ", 2.5],
  ["1e-3", 0.001],
  [".5", 0.5],
  ["−1", -1],
  ["inf", Infinity],
  ["Infinity", Infinity],
  ["0,5", 0.5],
  ["0,500", 0.5],
  ["1234,500", 1234.5],
  ["1,5e3", 1500],
  ["$users", "$users"],
  ["1 - $hit", "1 - $hit"],
  ["max(1,$n)", "max(1,$n)"],
  ["1/3", "1/3"],
])("reads %s", (text, value) => {
  expect(parseValue(text)).toEqual({ value });
});

test.each([
  ["1,500", "Write 1.500 or 1500."],
  ["1,234,567", "a comma among its digits"],
  ["1.234,5", "a comma among its digits"],
  ["1 000", "separators"],
  ["0,5 * $n", "decimal comma"],
  ["users", "write $users"],
  ["1e999", "too large"],
  ["1/0", "does not come to a number"],
  ["0x10", "is not a number"],
  ["NaN", "is not a number"],
  ["", "missing"],
])("names the cause for %s", (text, cause) => {
  expect(parseValue(text).error).toContain(cause);
});

test("reads back every finite number, and throws on no text", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(finite, (number) => parseValue(String(number)).value === number),
    { seed: 1 },
  );
  const noise = fc.string({ unit: fc.constantFrom(..."01,.e-+*/()$ax ") });
  fc.assert(
    fc.property(noise, (text) => Object.keys(parseValue(text)).length === 1),
    { seed: 1, numRuns: 3000 },
  );
  expect(parseValue("(".repeat(100_000)).error).toContain("…");
});
