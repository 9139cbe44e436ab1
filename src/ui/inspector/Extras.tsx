import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { ElementRef } from "../../model/element";
import type { Foreign, HistogramRequest, Observation } from "../../model/model";
import { COPIES, NON_NEGATIVE } from "../../model/ranges";
import { Button, Checkbox, Field, NumberInput } from "../controls";
import { edit, useModel } from "../store";
import { LongText, SlotText } from "./fields";
import { Actions, ListRow } from "./Section";
import { itemOf, type Slot, slotOf, within } from "./slot";

const FIRST_HISTOGRAM: HistogramRequest = { min: 0, max: 1 };

/** Asks the simulator for a histogram of a time. */
export function HistogramFields({
  slot,
  label = "Collect a histogram",
}: {
  slot: Slot<HistogramRequest>;
  label?: string;
}): ReactNode {
  const model = useModel();
  const request = slot.get(model);
  const bound = (key: "min" | "max", name: string): ReactNode => (
    <Field label={name}>
      <NumberInput
        label={name}
        value={request?.[key]}
        range={NON_NEGATIVE}
        unit={model.timeUnit}
        onCommit={(value) => edit((current) => within(slot, key).set(current, value ?? FIRST_HISTOGRAM[key]))}
      />
    </Field>
  );
  return (
    <>
      <Checkbox
        label={label}
        checked={!!request}
        onChange={(on) => edit((current) => slot.set(current, on ? FIRST_HISTOGRAM : undefined))}
      />
      {request && (
        <>
          {bound("min", "Lowest time")}
          {bound("max", "Highest time")}
          <Field label="Bins">
            <NumberInput
              label="Bins"
              value={request.bins}
              placeholder="20"
              range={COPIES}
              onCommit={(value) => edit((current) => within(slot, "bins").set(current, value))}
            />
          </Field>
        </>
      )}
    </>
  );
}

function ObservationRow({ slot }: { slot: Slot<Observation> }): ReactNode {
  const observation = slot.get(useModel());
  const confidence = within(slot, "confidence");
  const interval: Slot<string> = {
    ...within(confidence, "variable"),
    set: (model, variable) =>
      confidence.set(model, variable ? { level: observation?.confidence?.level ?? 95, variable } : undefined),
  };
  return (
    <>
      <ListRow
        name={`observation ${observation?.variable}`}
        onRemove={() => edit((model) => slot.set(model, undefined))}
      >
        <SlotText label="Observed result" slot={within(slot, "result")} required />
        <SlotText label="Variable" slot={within(slot, "variable")} required />
      </ListRow>
      <Field label="Its interval">
        <SlotText label="Variable for its interval" slot={interval} placeholder="None" />
      </Field>
    </>
  );
}

/** The results that a SPEX experiment reads from an element. Only models with such an experiment offer them. */
export function Observations({ slot }: { slot: Slot<readonly Observation[]> }): ReactNode {
  const model = useModel();
  const observations = slot.get(model) ?? [];
  if (observations.length === 0 && !model.spex) return null;
  const added = {
    result: slot.element.kind === "call" ? "waiting" : "utilization",
    variable: `$seen${observations.length + 1}`,
  };
  return (
    <>
      {[...observations.keys()].map((at) => (
        <ObservationRow key={at} slot={itemOf(slot, at)} />
      ))}
      <Actions>
        <Button
          variant="quiet"
          icon={Plus}
          onClick={() => edit((current) => slot.set(current, [...observations, added]))}
        >
          Add SPEX observation
        </Button>
      </Actions>
    </>
  );
}

/** What another tool wrote into the file. */
function Kept({ slot }: { slot: Slot<Foreign> }): ReactNode {
  const foreign = slot.get(useModel());
  if (!foreign) return null;
  const lines = [
    ...Object.entries(foreign.attributes ?? {}).map(([name, value]) => `${name}="${value}"`),
    ...(foreign.elements ?? []),
  ];
  return (
    <ListRow name="what was kept from the file" onRemove={() => edit((model) => slot.set(model, undefined))}>
      <span className="field-label">Kept from the file</span>
      <code className="kept">{lines.join("\n")}</code>
    </ListRow>
  );
}

/** What any one element may carry. */
export function Extras({ refs }: { refs: readonly ElementRef[] }): ReactNode {
  if (refs.length !== 1) return null;
  const [ref] = refs;
  return (
    <>
      {ref.kind !== "model" && <Observations slot={slotOf(ref, "observations")} />}
      <Kept slot={slotOf(ref, "foreign")} />
      <LongText label="Comment" slot={slotOf(ref, "comment")} />
    </>
  );
}

/** Whether any of the elements has one of these fields set. */
export function useAnySet(refs: readonly ElementRef[], ...fields: string[]): boolean {
  const model = useModel();
  return refs.some((ref) => [...fields, "comment"].some((field) => slotOf(ref, field).get(model) !== undefined));
}
