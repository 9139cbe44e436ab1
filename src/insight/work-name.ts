import type { WorkRef } from "../model/element";

/** A phase or an activity in a few words. A first phase goes by the name of its entry. */
export function workName(ref: WorkRef): string {
  if (ref.kind === "activity") return `${ref.task} · ${ref.name}`;
  return ref.phase === 1 ? ref.entry : `${ref.entry} · phase ${ref.phase}`;
}
