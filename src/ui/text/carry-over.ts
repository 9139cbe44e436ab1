import type { Draft } from "../../formats/draft";
import { walk } from "../../formats/walk";
import { ModelError } from "../../model/diagnostic";
import { renameElement } from "../../model/edit";
import { type ElementRef, elementKey } from "../../model/element";
import type { Diagram, Foreign, Model, Phase } from "../../model/model";

type Named = { readonly name: string };
type NamedRef = Parameters<typeof renameElement>[1];

/** A name that is gone, in whose place stands one that is new, has been renamed. */
function renamed(before: readonly Named[], after: readonly Named[]): [from: string, to: string][] {
  if (before.length !== after.length) return [];
  const [old, current] = [before, after].map((list) => new Set(list.map(({ name }) => name)));
  return before.flatMap(({ name }, index) =>
    current.has(name) || old.has(after[index].name) ? [] : [[name, after[index].name] as [string, string]],
  );
}

/** Past this many, the text holds another model rather than new names for this one. */
const MOST_RENAMES = 20;

/** `base` with the names of `typed`, so that what hangs on a name follows it. */
function withNamesOf(base: Model, typed: Model): Model {
  const entries = (model: Model): Named[] => model.tasks.flatMap((task) => task.entries);
  const lists = [
    ["processor", base.processors, typed.processors],
    ["group", base.groups, typed.groups],
    ["decision", base.decisions, typed.decisions],
    ["entry", entries(base), entries(typed)],
    ["task", base.tasks, typed.tasks],
  ] as const;
  const renames = lists.flatMap(([kind, before, after]) =>
    renamed(before, after).map(([name, to]): [NamedRef, string] => [{ kind, name }, to]),
  );
  if (renames.length > MOST_RENAMES) return base;
  return renames.reduce((model, [ref, to]) => {
    try {
      return renameElement(model, ref, to).model;
    } catch (error) {
      if (error instanceof ModelError) return model;
      throw error;
    }
  }, base);
}

function elementsOf(model: Model): Map<string, { foreign?: Foreign; name?: string }> {
  const elements = new Map<string, { foreign?: Foreign; name?: string }>([["settings", model.settings]]);
  walk(model, ({ element }, ref: ElementRef) => elements.set(elementKey(ref), element));
  return elements;
}

/** The diagram without the elements that the text no longer has. */
function pruned(diagram: Diagram, elements: ReadonlyMap<string, unknown>): Diagram {
  const positions = Object.fromEntries(Object.entries(diagram.positions).filter(([key]) => elements.has(key)));
  const folded = diagram.folded?.filter((name) => elements.has(elementKey({ kind: "task", name })));
  return { ...diagram, positions, ...(folded && { folded }) };
}

/**
 * Completes a model that was just read from the text with what the text does not show: the diagram and, if
 * it is classic text, the names of phases and what other tools added. `base` is the model before the typing.
 */
export function carryOver(base: Model, typed: Model, isClassic: boolean): Model {
  const source = withNamesOf(base, typed);
  const elements = elementsOf(typed);
  for (const [key, { foreign, name }] of isClassic ? elementsOf(source) : []) {
    const element = elements.get(key) as Draft<Phase> | undefined;
    if (element && foreign) element.foreign ??= foreign;
    if (element && name !== undefined) element.name ??= name;
  }
  // A whole file that is pasted in brings its own.
  const hasDiagram = Object.keys(typed.diagram.positions).length > 0 || typed.diagram.notes !== undefined;
  return hasDiagram ? typed : { ...typed, diagram: pruned(source.diagram, elements) };
}
