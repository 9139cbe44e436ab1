import { expect, test } from "vitest";
import { matches } from "./keys";
import { rank } from "./rank";

const stroke = (key, code, ...held) => ({
  key,
  code,
  ctrlKey: false,
  metaKey: false,
  altKey: false,
  shiftKey: false,
  ...Object.fromEntries(held.map((name) => [`${name}Key`, true])),
});

test("a shortcut needs exactly its modifiers", () => {
  expect(matches("Mod+Z", stroke("z", "KeyZ", "meta"))).toBe(true);
  expect(matches("Mod+Z", stroke("Z", "KeyZ", "ctrl", "shift"))).toBe(false);
  expect(matches("T", stroke("t", "KeyT", "ctrl"))).toBe(false);
});

test("shortcuts work on other keyboards", () => {
  expect(matches("+", stroke("+", "Equal", "shift"))).toBe(true);
  expect(matches("Mod+Z", stroke("я", "KeyZ", "ctrl"))).toBe(true);
  expect(matches("Mod+Z", stroke("y", "KeyZ", "ctrl"))).toBe(false);
  expect(matches("Alt+N", stroke("Dead", "KeyN", "alt"))).toBe(true);
  expect(matches("[", stroke("[", "Digit8", "ctrl", "alt"))).toBe(true);
});

test("the palette puts the closest label first", () => {
  const labels = ["Export results as JSON", "Make a copy", "Copy table", "Copy"];
  expect(rank(labels, "copy", (label) => [label])).toEqual(["Copy", "Copy table", "Make a copy"]);
  expect(rank(labels, "json exp", (label) => [label])).toEqual(["Export results as JSON"]);
});
