import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from ".";

/** A name that has been released never leaves this list. */
const RELEASED = [
  "ModelError",
  "checkModel",
  "indexResults",
  "locate",
  "multiTierModel",
  "readModel",
  "run",
  "simulate",
  "solve",
  "stateProbabilities",
  "timeDistribution",
  "transient",
  "writeModel",
  "writeResults",
];

test("the library exports the released names and no others, and the manual has each", () => {
  expect(Object.keys(library).sort()).toEqual(RELEASED);
  const manual = readFileSync("docs/cli.md", "utf8");
  expect(RELEASED.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});
