import { modelError } from "../diagnostic";
import { describeElement, type ElementRef } from "../element";

/** Stops an edit that makes no sense, with a sentence for the user. */
export function refuse(message: string, element?: ElementRef): never {
  throw modelError("edit-refused", message, element);
}

export function missing(ref: ElementRef): never {
  return refuse(`The model no longer has ${describeElement(ref)}.`);
}
