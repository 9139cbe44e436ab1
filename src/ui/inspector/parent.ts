import { taskOf } from "../../model/edit";
import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";

/** The entry, activity or task that holds an element. */
export function parentOf(model: Model, ref: ElementRef): (ElementRef & { readonly name: string }) | undefined {
  if (ref.kind === "phase") return { kind: "entry", name: ref.entry };
  if (ref.kind === "forward") return { kind: "entry", name: ref.from };
  if (ref.kind === "call") return ref.from.kind === "phase" ? parentOf(model, ref.from) : ref.from;
  const task = ref.kind === "task" ? undefined : taskOf(model, ref);
  return task && { kind: "task", name: task.name };
}
