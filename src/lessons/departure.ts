import { formatNumber } from "../formats/numbers";
import { walk } from "../formats/walk";
import { numbersOf } from "../insight/resources";
import { describeElement, type ElementRef, elementKey } from "../model/element";
import { type Bindings, defaultBindings } from "../model/expression";
import type { Model } from "../model/model";
import { type Goal, withValues } from "./lesson";

/** Tells whether a student changed only what a goal allows, whether by a slider or by typing over a `$parameter`. */

/** Fields that change no result, or that hold elements which are visited themselves. */
const PASSED_OVER = new Set("name comment foreign entries activities precedences phases calls forwards".split(" "));

type Inputs = Map<string, { readonly ref: ElementRef; readonly fields: Readonly<Record<string, unknown>> }>;

function inputsOf(model: Model): Inputs {
  const inputs: Inputs = new Map();
  walk(model, ({ kind, element }, ref) => {
    const fields = Object.entries(element).filter(([field]) => !PASSED_OVER.has(field));
    if (kind !== "model") inputs.set(elementKey(ref), { ref, fields: Object.fromEntries(fields) });
  });
  return inputs;
}

/** What an input comes to, as a text that is equal for equal inputs. */
function meaningOf(model: Model): (field: string, input: unknown) => string {
  const number = numbersOf(model);
  return (field, input = field === "multiplicity" ? 1 : undefined) =>
    JSON.stringify(input, (_, value) => (typeof value === "string" && value.includes("$") ? number(value) : value)) ??
    "";
}

/** The values that the student has given the parameters that may change. */
export function chosenValues(start: Model, mine: Model, names: readonly string[]): Bindings {
  const [ours, theirs] = [inputsOf(start), inputsOf(mine)];
  const meaning = meaningOf(mine);
  const defaults = { ...defaultBindings(start), ...defaultBindings(mine) };
  return Object.fromEntries(
    names.map((name) => {
      for (const [key, { fields }] of ours) {
        const field = Object.keys(fields).find((one) => fields[one] === name);
        const typed = field && Number(meaning(field, theirs.get(key)?.fields[field]) || Number.NaN);
        if (typeof typed === "number" && !Number.isNaN(typed)) return [name, typed];
      }
      return [name, defaults[name]];
    }),
  );
}

/** The first way in which the student's model differs from the goal's where it may not, as the end of a sentence. */
export function departure(start: Model, mine: Model, { given, change }: Goal): string | undefined {
  if (!change) return undefined;
  const due = withValues(start, { ...given, ...chosenValues(start, mine, change) });
  const [ours, theirs] = [inputsOf(due), inputsOf(mine)];
  const [ourMeaning, theirMeaning] = [meaningOf(due), meaningOf(mine)];
  for (const [key, { ref }] of theirs) if (!ours.has(key)) return `${describeElement(ref)} has been added`;
  for (const [key, { ref, fields }] of ours) {
    const other = theirs.get(key)?.fields;
    if (!other) return `${describeElement(ref)} is gone`;
    for (const field of Object.keys({ ...fields, ...other })) {
      if (ourMeaning(field, fields[field]) === theirMeaning(field, other[field])) continue;
      const parameter = due.parameters.find(({ name }) => name === fields[field] && name === other[field]);
      return parameter
        ? `${parameter.name} should be ${formatNumber(parameter.value)}`
        : `${describeElement(ref)} is not as the question has it`;
    }
  }
  return undefined;
}
