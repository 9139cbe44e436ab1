import type { Edit } from "../../model/edit";
import { type ElementRef, elementKey } from "../../model/element";
import type { Model } from "../../model/model";
import { apply } from "../store";

const firstKeys = new Map<string, string>();

/** A key that an element keeps through `amend`, so that its fields keep the focus. */
export function lastingKey(ref: ElementRef): string {
  return firstKeys.get(elementKey(ref)) ?? elementKey(ref);
}

/** Makes an edit after which the selected element has another reference: a new name, or a call's new target. */
export function amend(ref: ElementRef, change: (model: Model) => Edit): void {
  apply((model) => {
    const made = change(model);
    firstKeys.set(elementKey(made.ref), lastingKey(ref));
    return made;
  });
}
