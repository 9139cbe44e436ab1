import type { Diagnostic, Place } from "../model/diagnostic";
import { type ElementRef, elementKey } from "../model/element";
import { fieldKey } from "./source";

function ownerOf(element: ElementRef): ElementRef | undefined {
  switch (element.kind) {
    case "model":
      return undefined;
    case "call":
      return element.from;
    case "forward":
      return { kind: "entry", name: element.from };
    case "phase":
      return { kind: "entry", name: element.entry };
    case "activity":
    case "precedence":
      return { kind: "task", name: element.task };
    default:
      return { kind: "model" };
  }
}

/** The place of an element, or else of the nearest element that holds it. */
function placeOf(element: ElementRef, places: ReadonlyMap<string, Place>): Place | undefined {
  const owner = ownerOf(element);
  // In classic text, an entry without a line of its own is only named, by its task.
  return places.get(elementKey(element)) ?? places.get(fieldKey(element, "name")) ?? (owner && placeOf(owner, places));
}

/**
 * The diagnostics, each with the place of its field or element. A number that the reader could not read is
 * reported once: what later checks say of the same field is dropped.
 */
export function locate(diagnostics: readonly Diagnostic[], places: ReadonlyMap<string, Place>): Diagnostic[] {
  const unread = new Set<string>();
  return diagnostics.flatMap((diagnostic) => {
    const { element, field } = diagnostic;
    const key = element && field ? fieldKey(element, field) : "";
    if (diagnostic.place) {
      if (key && diagnostic.severity === "error") unread.add(key);
      return [diagnostic];
    }
    if (unread.has(key)) return [];
    const place = places.get(key) ?? (element && placeOf(element, places));
    return [place ? { ...diagnostic, place } : diagnostic];
  });
}
