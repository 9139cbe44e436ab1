import { describeElement, type ElementRef } from "../element";

const LONGEST_LIST = 6;

/** The element in words, to start a sentence. */
export function subject(ref: ElementRef): string {
  const words = describeElement(ref);
  return words[0].toUpperCase() + words.slice(1);
}

function abridged(names: readonly string[]): string[] {
  if (names.length <= LONGEST_LIST) return names.map((name) => `"${name}"`);
  return [...abridged(names.slice(0, LONGEST_LIST - 2)), "…", ...abridged(names.slice(-1))];
}

/** `"a", "b" and "c"`. */
export function listed(names: readonly string[]): string {
  const words = abridged(names);
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}

/** `"a" → "b" → "a"`. */
export function circuit(names: readonly string[]): string {
  return abridged([...names, names[0]]).join(" → ");
}

/** A computed number without the noise of its last digits. */
export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}
