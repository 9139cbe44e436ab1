import type { ElementRef } from "../element";
import type { Model } from "../model";

export type NamedRef = Extract<ElementRef, { readonly name: string }>;

/** The names in use among elements of the same kind as `ref`; for an activity, within its task. */
export function namesLike(model: Model, ref: NamedRef): string[] {
  if (ref.kind === "note") return (model.diagram.notes ?? []).map(({ id }) => id);
  const siblings = {
    processor: () => model.processors,
    group: () => model.groups,
    task: () => model.tasks,
    entry: () => model.tasks.flatMap((task) => task.entries),
    decision: () => model.decisions,
    parameter: () => model.parameters,
    pragma: () => model.pragmas,
    activity: () => model.tasks.find((task) => "task" in ref && task.name === ref.task)?.activities ?? [],
  }[ref.kind]();
  return siblings.map(({ name }) => name);
}

/** `wanted` if it is free, or else with the next free number at its end: `web`, `web2`, `web3`. */
export function freeName(wanted: string, taken: ReadonlySet<string>): string {
  if (!taken.has(wanted)) return wanted;
  const [, stem, digits] = /^(.*?)(\d{0,9})$/s.exec(wanted) ?? ["", wanted, ""];
  for (let number = digits ? Number(digits) + 1 : 2; ; number++) if (!taken.has(stem + number)) return stem + number;
}

/** A name like that of `ref` which no element of its kind has yet. */
export function freshName(model: Model, ref: NamedRef): string {
  return freeName(ref.name, new Set(namesLike(model, ref)));
}

/** Why the element cannot be called `name`, as a sentence; nothing if it can. */
export function nameProblem(model: Model, ref: NamedRef, name: string): string | undefined {
  if (name === ref.name) return undefined;
  if (name.trim() === "") return "A name cannot be empty.";
  if (/\p{Cc}/u.test(name)) return "A name cannot hold line breaks or control characters.";
  if (ref.kind === "parameter" && !/^\$[\p{L}\p{N}_]+$/u.test(name)) {
    return "A parameter's name is a dollar sign followed by letters, digits or underscores.";
  }
  if (namesLike(model, ref).includes(name)) return `Another ${ref.kind} is already called "${name}".`;
  return undefined;
}

/** The names that a new task gives its first entry and its processor. They follow when it is renamed. */
export function companionNames(task: string): { entry: string; processor: string } {
  return { entry: `${task}_entry`, processor: `${task}_cpu` };
}
