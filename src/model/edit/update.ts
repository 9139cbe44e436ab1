import type { Draft } from "immer";
import { type ElementRef, elementKey } from "../element";
import type { Diagram, Model, Phase, PhaseNumber, Point } from "../model";
import { change } from "./draft";
import { draftOf, type ElementOf } from "./find";
import { refuse } from "./refuse";

/** New values for some fields. `undefined` returns a field to its default. */
export type Patch<Element> = { readonly [Field in keyof Element]?: Element[Field] | undefined };

/** The phase of an entry within a draft, which is added with no demand if the entry lacks it. */
export function draftPhase(draft: Draft<Model>, entryName: string, phase: PhaseNumber): Draft<Phase> {
  const ref = { kind: "entry", name: entryName } as const;
  const entry = draftOf(draft, ref);
  if (entry.start !== undefined) refuse(`Entry "${entryName}" runs activities, so it has no phases.`, ref);
  if (!entry.phases.some((other) => other.phase === phase)) {
    entry.phases.splice(entry.phases.filter((other) => other.phase < phase).length, 0, { phase, demand: 0, calls: [] });
  }
  return draftOf(draft, { kind: "phase", entry: entryName, phase });
}

function assign(target: object, patch: object): void {
  for (const [field, value] of Object.entries(patch)) {
    if (value === undefined) Reflect.deleteProperty(target, field);
    else Reflect.set(target, field, value);
  }
}

/** Sets fields of an element, and adds a phase that is not there yet. Names are changed by `renameElement`. */
export function updateElement<Ref extends ElementRef>(model: Model, ref: Ref, patch: Patch<ElementOf<Ref>>): Model {
  return change(model, (draft) => {
    assign(ref.kind === "phase" ? draftPhase(draft, ref.entry, ref.phase) : draftOf(draft, ref), patch);
  });
}

export function updateDiagram(model: Model, patch: Patch<Diagram>): Model {
  return change(model, (draft) => assign(draft.diagram, patch));
}

/** Stores top-left corners, given by `elementKey`. Those of notes go into the notes. */
export function setPositions(model: Model, positions: Readonly<Record<string, Point>>): Model {
  return change(model, ({ diagram }) => {
    const notes = new Map(diagram.notes?.map((note) => [elementKey({ kind: "note", name: note.id }), note]));
    for (const [key, point] of Object.entries(positions)) {
      const rounded = { x: Math.round(point.x) + 0, y: Math.round(point.y) + 0 };
      const stored = notes.get(key) ?? diagram.positions[key];
      if (stored) Object.assign(stored, rounded);
      else diagram.positions[key] = rounded;
    }
  });
}
