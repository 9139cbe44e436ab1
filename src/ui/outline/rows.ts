import { type ElementRef, elementKey } from "../../model/element";
import { groupBy } from "../../model/group-by";
import { isReference, type Model } from "../../model/model";
import type { IconKind } from "../controls";

export interface OutlineRow {
  readonly key: string;
  readonly ref: ElementRef;
  readonly label: string;
  readonly icon: IconKind;
  readonly children: readonly OutlineRow[];
}

/** With more rows than this, a list is sorted by name, starts folded and is offered a filter. */
export const MANY_ROWS = 16;

const collator = new Intl.Collator(undefined, { numeric: true });

function inOrder<Element extends { readonly name: string }>(elements: readonly Element[]): readonly Element[] {
  return elements.length > MANY_ROWS
    ? elements.toSorted((one, other) => collator.compare(one.name, other.name))
    : elements;
}

function row(ref: ElementRef, label: string, children: OutlineRow[] = [], icon: IconKind = ref.kind): OutlineRow {
  return { key: elementKey(ref), ref, label, icon, children };
}

type Listed = Pick<Model, "tasks" | "decisions" | "processors" | "groups"> & Pick<Model["diagram"], "notes">;

/** The model as a tree of two levels: tasks over their entries and activities, decisions, processors over their groups. */
export function outlineOf({ tasks, decisions, processors, groups, notes = [] }: Listed): OutlineRow[] {
  const hosts = new Set(processors.map(({ name }) => name));
  const groupsOn = groupBy(groups, ({ processor }) => (hosts.has(processor) ? processor : undefined));
  const groupRows = (processor?: string): OutlineRow[] =>
    (groupsOn.get(processor) ?? []).map(({ name }) => row({ kind: "group", name }, name));
  return [
    ...inOrder(tasks).map(({ name: task, entries, activities, scheduling }) =>
      row(
        { kind: "task", name: task },
        task,
        [
          ...entries.map(({ name }) => row({ kind: "entry", name }, name)),
          ...activities.map(({ name }) => row({ kind: "activity", task, name }, name)),
        ],
        isReference(scheduling) ? "users" : "task",
      ),
    ),
    ...decisions.map(({ name }) => row({ kind: "decision", name }, name)),
    ...inOrder(processors).map(({ name }) => row({ kind: "processor", name }, name, groupRows(name))),
    ...groupRows(),
    ...notes.map(({ id, text }) => row({ kind: "note", name: id }, text || id)),
  ];
}

export interface VisibleRow extends OutlineRow {
  readonly parent?: OutlineRow;
  readonly expanded?: boolean;
}

/** The rows in view: those that are unfolded or, given a filter, those that match and their parents. */
export function visibleRows(
  outline: readonly OutlineRow[],
  filter: string,
  isOpen: (row: OutlineRow) => boolean,
): VisibleRow[] {
  const wanted = filter.trim().toLowerCase();
  const matches = ({ label }: OutlineRow): boolean => label.toLowerCase().includes(wanted);
  return outline.flatMap((parent) => {
    const children = wanted ? parent.children.filter(matches) : isOpen(parent) ? parent.children : [];
    if (children.length === 0 && !matches(parent)) return [];
    const expanded = parent.children.length > 0 ? children.length > 0 : undefined;
    return [{ ...parent, expanded }, ...children.map((child) => ({ ...child, parent }))];
  });
}
