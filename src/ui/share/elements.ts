import { walk } from "../../formats/walk";
import { type ElementRef, elementKey } from "../../model/element";
import type { Model } from "../../model/model";

/** The elements of a model that have these keys. */
export function elementsByKey(model: Model, keys: readonly string[]): ElementRef[] {
  const wanted = new Set(keys);
  const found: ElementRef[] = [];
  walk(model, (_, ref) => wanted.has(elementKey(ref)) && found.push(ref));
  return found;
}
