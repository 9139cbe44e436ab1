import { numbersOf } from "../../insight/resources";
import { addParameter, declareParameters, findElement, updateElement } from "../../model/edit";
import type { ElementRef } from "../../model/element";
import { parametersIn } from "../../model/expression";
import type { Model, Value } from "../../model/model";
import { parseValue } from "../../model/number";
import type { Range } from "../../model/ranges";

/** One editable place in the model. */
export interface Slot<Content> {
  readonly element: ElementRef;
  /** Its name in the Model, as diagnostics give it. */
  readonly field: string;
  get(model: Model): Content | undefined;
  set(model: Model, content: Content | undefined): Model;
}

export function slotOf<Content>(element: ElementRef, field: string): Slot<Content> {
  return {
    element,
    field,
    get: (model) => Reflect.get(findElement(model, element) ?? {}, field),
    set: (model, content) => updateElement(model, element, { [field]: content }),
  };
}

export function slotsOf<Content>(elements: readonly ElementRef[], field: string): Slot<Content>[] {
  return elements.map((element) => slotOf(element, field));
}

/** A field of the object in another slot. */
export function within<Outer extends object, Key extends keyof Outer & string>(
  outer: Slot<Outer>,
  key: Key,
): Slot<NonNullable<Outer[Key]>> {
  return {
    ...outer,
    get: (model) => outer.get(model)?.[key] ?? undefined,
    set(model, content) {
      const { [key]: _replaced, ...rest } = outer.get(model) ?? ({} as Outer);
      return outer.set(model, (content === undefined ? rest : { ...rest, [key]: content }) as Outer);
    },
  };
}

/** An item of the list in another slot. Emptying it removes it, and with it an optional list that has no other. */
export function itemOf<Item>(list: Slot<readonly Item[]>, at: number, optional = true): Slot<Item> {
  return {
    ...list,
    get: (model) => list.get(model)?.[at],
    set(model, item) {
      const items = (list.get(model) ?? []).toSpliced(at, 1, ...(item === undefined ? [] : [item]));
      return list.set(model, optional && items.length === 0 ? undefined : items);
    },
  };
}

/** What the slots hold, if they agree. */
export function shared<Content>(model: Model, slots: readonly Slot<Content>[]): { content?: Content; mixed: boolean } {
  const [content, ...rest] = slots.map((slot) => slot.get(model));
  return rest.every((other) => other === content) ? { content, mixed: false } : { mixed: true };
}

export function setAll<Content>(model: Model, slots: readonly Slot<Content>[], content: Content | undefined): Model {
  return slots.reduce((changed, slot) => slot.set(changed, content), model);
}

/** What a number accepts. Without `otherwise` it cannot be left empty. */
export interface ValueRule {
  readonly range: Range;
  readonly otherwise?: number;
}

/**
 * The model with typed text in these slots, or why the text is refused. A parameter that is new to the model is
 * added: with the number that it replaces if it stands alone, and with 1 in an expression.
 */
export function enterValue(model: Model, slots: readonly Slot<Value>[], text: string, rule: ValueRule): Model | string {
  if (text.trim() === "" && rule.otherwise !== undefined) return setAll(model, slots, undefined);
  const { value, error } = parseValue(text);
  if (value === undefined) return error;
  const replaced = numbersOf(model)(slots[0].get(model) ?? rule.otherwise ?? 1);
  // A parameter may be out of range for now; the checks say so.
  if (parametersIn(value).length === 0 && !rule.range.accepts(numbersOf(model)(value)))
    return `It must be ${rule.range.words}.`;
  return setAll(declareParameters(model, value, replaced), slots, value);
}

function ownerName(element: ElementRef): string {
  if (element.kind === "phase") return element.entry;
  if (element.kind === "call" || element.kind === "forward") return element.to;
  return "name" in element ? element.name : "task" in element ? element.task : "model";
}

/** Puts a new parameter in the slots, with the number that the first holds. */
export function makeParameter(
  model: Model,
  slots: readonly Slot<Value>[],
  label: string,
  otherwise = 0,
): { model: Model; name: string } {
  const words = `${slots.length === 1 ? ownerName(slots[0].element) : ""} ${label.toLowerCase()}`.match(
    /[\p{L}\p{Nd}]+/gu,
  );
  const added = addParameter(model, `$${words?.join("_") ?? "x"}`, numbersOf(model)(slots[0].get(model) ?? otherwise));
  return { model: setAll(added.model, slots, added.ref.name), name: added.ref.name };
}
