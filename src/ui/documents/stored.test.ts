import { expect, test } from "vitest";
import { fromJson, restore, toJson, versionsAfter } from "./stored";

const MINUTE = 60_000;

test("infinite numbers survive JSON", () => {
  expect(fromJson(toJson({ multiplicity: Infinity, name: "Infinity" }))).toEqual({
    multiplicity: Infinity,
    name: "Infinity",
  });
});

test("a form of a later release is refused, so that it is never saved over", () => {
  expect(() => restore({ form: 2 })).toThrow(/newer Strata/);
});

test("quick saves are one version, unless the last is to be kept", () => {
  const first = versionsAfter([], { id: 1, savedAt: 0, tasks: 1 }, false);
  expect(versionsAfter(first, { id: 2, savedAt: MINUTE, tasks: 2 }, false)).toEqual([
    { id: 1, begunAt: 0, savedAt: MINUTE, tasks: 2 },
  ]);
  expect(versionsAfter(first, { id: 2, savedAt: MINUTE, tasks: 2 }, true)).toHaveLength(2);
});

test("a long history keeps its start, its recent detail and something of every age", () => {
  let versions = [];
  for (let id = 0; id <= 1000; id++)
    versions = versionsAfter(versions, { id, savedAt: id * 5 * MINUTE, tasks: 1 }, false);
  const ids = versions.map(({ id }) => id);
  expect([ids.length, ids[0], ...ids.slice(-3)]).toEqual([40, 0, 998, 999, 1000]);
  for (const age of [10, 30, 100, 300]) expect(ids.some((id) => 1000 - id >= age && 1000 - id < 2 * age)).toBe(true);
});
