import type { ReactNode } from "react";
import { findElement } from "../../model/edit";
import type { WorkRef } from "../../model/element";
import { useModel } from "../store";
import { AddCall, CallRow } from "./CallFields";
import { Extras, HistogramFields, useAnySet } from "./Extras";
import { ChoiceField, optionsOf, TextField, ValueField } from "./fields";
import { Actions, More } from "./Section";
import { slotOf, slotsOf } from "./slot";

const ORDERS = optionsOf({ stochastic: "Random number", deterministic: "Exact number" });

/** What phases and activities have in common: demand, calls and their variability. */
export function WorkFields({ refs }: { refs: readonly WorkRef[] }): ReactNode {
  const model = useModel();
  const only = refs.length === 1 ? refs[0] : undefined;
  return (
    <>
      <ValueField refs={refs} field="demand" label="Demand" hint="Mean processor time of one execution" />
      {only && (
        <>
          {findElement(model, only)?.calls.map(({ kind, to }) => (
            <CallRow key={`${kind} ${to}`} arc={{ kind: "call", from: only, to, call: kind }} />
          ))}
          <Actions>
            <AddCall from={only} kind="sync" />
          </Actions>
        </>
      )}
      <More
        title="Variability and delays"
        inUse={useAnySet(refs, "cvSquared", "thinkTime", "callOrder", "maxServiceTime", "histogram")}
      >
        <ValueField
          refs={refs}
          field="cvSquared"
          label="Variability cv²"
          otherwise={1}
          hint="Squared coefficient of variation: 0 is constant, 1 exponential"
        />
        <ValueField
          refs={refs}
          field="thinkTime"
          label="Pure delay"
          otherwise={0}
          hint="Think time, which holds the thread but not the processor"
        />
        <ChoiceField
          label="Calls made"
          slots={slotsOf(refs, "callOrder")}
          options={ORDERS}
          otherwise="stochastic"
          hint="Stochastic or deterministic call order"
        />
        <ValueField
          refs={refs}
          field="maxServiceTime"
          label="Time limit"
          otherwise={0}
          placeholder="None"
          hint="Results give the share of executions that take longer"
        />
        {only?.kind === "phase" && (
          <TextField label="Phase name" slot={slotOf(only, "name")} placeholder={`${only.entry}_ph${only.phase}`} />
        )}
        {only && <HistogramFields slot={slotOf(only, "histogram")} />}
        <Extras refs={refs} />
      </More>
    </>
  );
}
