import { type Draft, Immer } from "immer";
import type { ElementRef } from "../element";
import type { Model } from "../model";

/** The outcome of an edit that makes or renames an element: the new model, and the element as it is now called. */
export interface Edit<Ref extends ElementRef = ElementRef> {
  readonly model: Model;
  readonly ref: Ref;
}

// Freezing would walk the whole of a large model on its first edit.
const immer = new Immer({ autoFreeze: false });

/** The model after `recipe`. Whatever the recipe leaves alone keeps its identity, so views can skip it. */
export function change(model: Model, recipe: (draft: Draft<Model>) => void): Model {
  return immer.produce(model, (draft) => void recipe(draft));
}

export function removeWhere<Item>(items: Item[] | undefined, matches: (item: Item) => boolean): void {
  if (!items) return;
  for (let index = items.length - 1; index >= 0; index--) if (matches(items[index])) items.splice(index, 1);
}

/** Removes an optional list that has become empty, since the Model leaves defaults out. */
export function dropIfEmpty<Key extends string>(owner: { [key in Key]?: unknown[] }, key: Key): void {
  if (owner[key]?.length === 0) delete owner[key];
}
