import type { Diagnostic } from "../diagnostic";
import type { ElementRef, WorkRef } from "../element";
import type { Entry, Group, Model, Processor, Task, Value, Work } from "../model";
import { didYouMean } from "./suggest";

/** Each suggestion reads every name of its kind, so only the first faults get one and the time stays linear. */
const SUGGESTIONS = 25;

/** A rule among several numbers, which a change of parameters may break. */
export interface Relation {
  readonly values: readonly Value[];
  readonly code: string;
  readonly element: ElementRef;
  readonly field?: string;
  /** The message, if these numbers break the rule. */
  fault(numbers: readonly number[]): string | undefined;
}

/** The first of each name wins, as the later ones are reported. */
export function byName<Item extends { readonly name: string }>(items: readonly Item[]): Map<string, Item> {
  const map = new Map<string, Item>();
  for (const item of items) if (!map.has(item.name)) map.set(item.name, item);
  return map;
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Visits the phases and activities of a task. */
export function forEachWork(task: Task, visit: (work: Work, ref: WorkRef) => void): void {
  for (const { name, phases } of task.entries) {
    for (const work of phases) visit(work, { kind: "phase", entry: name, phase: work.phase });
  }
  for (const work of task.activities) visit(work, { kind: "activity", task: task.name, name: work.name });
}

/** What all checks of one Model share: its elements by name, and what they have found. */
export class Scope {
  readonly diagnostics: Diagnostic[] = [];
  readonly relations: Relation[] = [];
  readonly processors: ReadonlyMap<string, Processor>;
  readonly groups: ReadonlyMap<string, Group>;
  readonly tasks: ReadonlyMap<string, Task>;
  readonly entries: ReadonlyMap<string, Entry>;
  /** The task of each entry, by the entry's name. */
  readonly owners = new Map<string, Task>();
  private suggestionsLeft = SUGGESTIONS;

  constructor(readonly model: Model) {
    this.processors = byName(model.processors);
    this.groups = byName(model.groups);
    this.tasks = byName(model.tasks);
    this.entries = byName(model.tasks.flatMap((task) => task.entries));
    for (const task of model.tasks) {
      for (const { name } of task.entries) if (!this.owners.has(name)) this.owners.set(name, task);
    }
  }

  error(code: string, element: ElementRef, message: string, field?: string): void {
    this.diagnostics.push({ severity: "error", code, message, element, ...(field && { field }) });
  }

  warn(code: string, element: ElementRef, message: string, field?: string): void {
    this.diagnostics.push({ severity: "warning", code, message, element, ...(field && { field }) });
  }

  note(code: string, element: ElementRef, message: string): void {
    this.diagnostics.push({ severity: "note", code, message, element });
  }

  /** A likely spelling of `name` as a question, or else the advice `otherwise`. Starts with a space. */
  wayOut(name: string, candidates: Iterable<string>, otherwise: string): string {
    return (this.suggestionsLeft-- > 0 && didYouMean(name, candidates)) || ` ${otherwise}`;
  }
}
