import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { findElement, freshName, type Named } from "../../model/edit";
import { LAYER_METHODS, QUEUE_LIMIT_METHODS } from "../../model/methods";
import type { Pragma, SolverSettings } from "../../model/model";
import { COPIES, COUNT, POSITIVE, type Range } from "../../model/ranges";
import { Button, Field, NumberInput } from "../controls";
import { edit, useModel } from "../store";
import { Extras, Observations } from "./Extras";
import { ChoiceField, LongText, NameField, optionsOf, SlotText, TextField } from "./fields";
import { Actions, ListRow, More, Section } from "./Section";
import { itemOf, type Slot, slotOf, within } from "./slot";
import { ValueInput } from "./ValueInput";

const MODEL = { kind: "model" } as const;
const PRAGMAS = slotOf<readonly Pragma[]>(MODEL, "pragmas");
const SETTINGS = slotOf<SolverSettings>(MODEL, "settings");

const { auto: _default, ...FLAT_METHODS } = LAYER_METHODS;
const METHODS = [
  ...optionsOf({ auto: "Automatic", layered: "Layered", exact: "Exact (Markov chain)" }),
  ...optionsOf(QUEUE_LIMIT_METHODS).map(({ value, label }) => ({ value, label: `Multi-tier: ${label}` })),
  ...optionsOf(FLAT_METHODS).map(({ value, label }) => ({ value, label: `Each layer: ${label}` })),
];

const isMethod = ({ name }: Pragma): boolean => name.toLowerCase() === "method";

const METHOD: Slot<string> = {
  ...PRAGMAS,
  get: (model) => model.pragmas.findLast(isMethod)?.value,
  set: (model, value) =>
    PRAGMAS.set(model, [
      ...model.pragmas.filter((pragma) => !isMethod(pragma)),
      ...(value ? [{ name: "method", value }] : []),
    ]),
};

const LQNS_SETTINGS: readonly {
  field: "convergence" | "iterationLimit" | "underrelaxation" | "printInterval";
  label: string;
  range: Range;
  otherwise: number;
}[] = [
  { field: "convergence", label: "Convergence", range: POSITIVE, otherwise: 1e-5 },
  { field: "iterationLimit", label: "Iteration limit", range: COPIES, otherwise: 50 },
  { field: "underrelaxation", label: "Underrelaxation", range: POSITIVE, otherwise: 0.9 },
  { field: "printInterval", label: "Print interval", range: COUNT, otherwise: 10 },
];

function Pragmas(): ReactNode {
  const { pragmas } = useModel();
  const add = (): void =>
    edit((model) =>
      PRAGMAS.set(model, [...pragmas, { name: freshName(model, { kind: "pragma", name: "pragma" }), value: "" }]),
    );
  return (
    <>
      {[...pragmas.keys()].map((at) => {
        const pragma = itemOf(PRAGMAS, at, false);
        const value = within(pragma, "value");
        return isMethod(pragmas[at]) ? null : (
          <ListRow
            key={at}
            name={`pragma ${pragmas[at].name}`}
            onRemove={() => edit((model) => pragma.set(model, undefined))}
          >
            <SlotText label={`Name of pragma ${at + 1}`} slot={within(pragma, "name")} required />
            <SlotText
              label={`Value of pragma ${at + 1}`}
              slot={{ ...value, set: (model, text = "") => value.set(model, text) }}
              placeholder="Value"
            />
          </ListRow>
        );
      })}
      <Actions>
        <Button variant="quiet" icon={Plus} onClick={add}>
          Add pragma
        </Button>
      </Actions>
    </>
  );
}

export function ModelFields(): ReactNode {
  return (
    <>
      <Section>
        <TextField label="Name" slot={slotOf(MODEL, "name")} required />
        <TextField label="Time unit" slot={slotOf(MODEL, "timeUnit")} placeholder="Such as s or ms" />
        <LongText label="Description" slot={slotOf(MODEL, "description")} />
      </Section>
      <Section title="Solver">
        <ChoiceField label="Method" slots={[METHOD]} options={METHODS} otherwise="auto" />
        <Pragmas />
        <More title="Kept for lqns">
          {LQNS_SETTINGS.map(({ field, ...rule }) => (
            <Field key={field} label={rule.label}>
              <ValueInput slots={[{ ...within(SETTINGS, field), field }]} placeholder="Default" {...rule} />
            </Field>
          ))}
          <TextField label="Run comment" slot={within(SETTINGS, "comment")} />
          <Observations slot={within(SETTINGS, "observations")} />
          <Extras refs={[MODEL]} />
        </More>
      </Section>
    </>
  );
}

const PARAMETER_FIELDS = { value: "Value", min: "Slider from", max: "Slider to", step: "Step" } as const;

export function ParameterFields({ refs }: { refs: readonly Named<"parameter">[] }): ReactNode {
  const [ref] = refs;
  const parameter = findElement(useModel(), ref);
  return (
    <Section>
      <NameField refs={[ref]} />
      {(["value", "min", "max", "step"] as const).map((field) => (
        <Field key={field} label={PARAMETER_FIELDS[field]}>
          <NumberInput
            label={PARAMETER_FIELDS[field]}
            value={parameter?.[field]}
            placeholder="Automatic"
            range={field === "step" ? POSITIVE : undefined}
            onCommit={(value) =>
              (value !== undefined || field !== "value") && edit((model) => slotOf(ref, field).set(model, value))
            }
          />
        </Field>
      ))}
    </Section>
  );
}

export function NoteFields({ refs }: { refs: readonly Named<"note">[] }): ReactNode {
  return (
    <Section>
      {refs.map((ref) => (
        <LongText key={ref.name} label="Text" slot={slotOf(ref, "text")} empty="" />
      ))}
    </Section>
  );
}
