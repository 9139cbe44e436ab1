import type { Mention } from "../../formats/source";
import { type ElementRef, elementKey } from "../../model/element";

/** A phase is drawn as a number of its entry. */
function drawn(element: ElementRef): ElementRef {
  return element.kind === "phase" ? { kind: "entry", name: element.entry } : element;
}

const UNDRAWN: ReadonlySet<string> = new Set(["model", "pragma", "parameter"]);

/** The innermost element at a cursor or, between them, the one that its line is about. */
export function elementAt(mentions: readonly Mention[], line: number, column: number): ElementRef | undefined {
  const onLine = mentions.filter(
    ({ place, element }) => place.line <= line && line <= (place.endLine ?? place.line) && !UNDRAWN.has(element.kind),
  );
  const spans = onLine.map(({ element, place }) => {
    const start = place.line < line ? 1 : place.column;
    const end = place.endLine === line ? (place.endColumn ?? start) : Number.MAX_SAFE_INTEGER;
    return { element, length: end - start, holds: start <= column && column <= end };
  });
  spans.sort((one, other) => one.length - other.length);
  const found = spans.find(({ holds }) => holds) ?? spans.at(-1);
  return found && drawn(found.element);
}

/** The lines that state these elements, in order. The line of a task is not one of its entries', which it only names. */
export function linesOf(mentions: readonly Mention[], elements: readonly ElementRef[]): number[] {
  if (elements.length === 0) return [];
  const keys = new Set(elements.map(elementKey));
  const own = mentions.filter(
    ({ element, field }) => field !== "name" && (keys.has(elementKey(element)) || keys.has(elementKey(drawn(element)))),
  );
  return [...new Set(own.map(({ place }) => place.line))].sort((one, other) => one - other);
}
