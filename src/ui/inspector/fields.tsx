import type { ReactNode } from "react";
import { type NamedRef, nameProblem, renameElement } from "../../model/edit";
import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";
import { FIELDS, type NumericField } from "../../model/ranges";
import { Field, type Option, rateUnit, Select, TextInput } from "../controls";
import { currentModel, edit, endGesture, useEditor, useModel } from "../store";
import { amend } from "./amend";
import { type Slot, setAll, shared, slotsOf } from "./slot";
import { ValueInput, type ValueInputProps } from "./ValueInput";

const TIMES: readonly NumericField[] = [
  "quantum",
  "thinkTime",
  "demand",
  "maxServiceTime",
  "abortDelay",
  "timeout",
  "sleep",
];

function unitOf(field: NumericField, timeUnit: string | undefined): string | undefined {
  if (field === "arrivalRate") return rateUnit(timeUnit);
  return TIMES.includes(field) ? timeUnit : undefined;
}

interface ValueFieldProps extends Pick<ValueInputProps, "label" | "otherwise" | "placeholder"> {
  refs: readonly ElementRef[];
  field: NumericField;
  hint?: string;
}

/** One numeric field of some elements. */
export function ValueField({ refs, field, hint, ...rest }: ValueFieldProps): ReactNode {
  const timeUnit = useEditor((state) => state.model.timeUnit);
  return (
    <Field label={rest.label} hint={hint}>
      <ValueInput slots={slotsOf(refs, field)} range={FIELDS[field].range} unit={unitOf(field, timeUnit)} {...rest} />
    </Field>
  );
}

interface ChoiceFieldProps {
  label: string;
  hint?: string;
  slots: readonly Slot<string>[];
  /** The empty value stands for a field that is absent. */
  options: readonly Option[];
  /** What is shown for an absent field, if not the empty value. */
  otherwise?: string;
}

export function ChoiceField({ label, hint, slots, options, otherwise = "" }: ChoiceFieldProps): ReactNode {
  const { content, mixed } = shared(useModel(), slots);
  return (
    <Field label={label} hint={hint}>
      <Select
        label={label}
        value={mixed ? undefined : (content ?? otherwise)}
        placeholder="Mixed"
        options={options}
        onChange={(choice) => edit((model) => setAll(model, slots, choice === otherwise ? undefined : choice))}
      />
    </Field>
  );
}

export function optionsOf(labels: Readonly<Record<string, string>>): Option[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

/** The names of elements as options, after one for none of them if `none` labels it. */
export function namesOf(elements: readonly { readonly name: string }[], none?: string): Option[] {
  const names = elements.map(({ name }) => ({ value: name, label: name }));
  return none === undefined ? names : [{ value: "", label: none }, ...names];
}

export function entriesOf(model: Model): Model["tasks"][number]["entries"] {
  return model.tasks.flatMap((task) => task.entries);
}

export function SlotText({
  label,
  slot,
  placeholder,
  required,
}: {
  label: string;
  slot: Slot<string>;
  placeholder?: string;
  required?: boolean;
}): ReactNode {
  const text = useEditor((state) => slot.get(state.model) ?? "");
  const commit = (typed: string): string | undefined => {
    if (required && typed.trim() === "") return "It cannot be empty.";
    edit((model) => slot.set(model, typed.trim() || undefined));
  };
  return <TextInput label={label} value={text} placeholder={placeholder} onCommit={commit} />;
}

export function TextField(props: Parameters<typeof SlotText>[0]): ReactNode {
  return (
    <Field label={props.label}>
      <SlotText {...props} />
    </Field>
  );
}

/** Text of several lines. It goes into the model as it is typed, and one visit to the field is one undo step. */
export function LongText({ label, slot, empty }: { label: string; slot: Slot<string>; empty?: string }): ReactNode {
  const text = useEditor((state) => slot.get(state.model) ?? "");
  return (
    <textarea
      className="textarea"
      aria-label={label}
      placeholder={label}
      value={text}
      onChange={({ target }) => edit((model) => slot.set(model, target.value || empty), { gesture: `type ${label}` })}
      onBlur={endGesture}
    />
  );
}

/** The name of an element, if only one is selected. */
export function NameField({ refs }: { refs: readonly NamedRef[] }): ReactNode {
  if (refs.length !== 1) return null;
  const [ref] = refs;
  const commit = (text: string): string | undefined => {
    const problem = nameProblem(currentModel(), ref, text.trim());
    if (!problem) amend(ref, (model) => renameElement(model, ref, text.trim()));
    return problem;
  };
  return (
    <Field label="Name">
      <TextInput label="Name" value={ref.name} onCommit={commit} />
    </Field>
  );
}
