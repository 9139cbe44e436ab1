import type { ReactNode } from "react";
import { numbersOf } from "../../insight/resources";
import { findElement, type Named, updateElement } from "../../model/edit";
import type { Decision } from "../../model/model";
import { Callout } from "../controls";
import { useModel } from "../store";
import { Extras } from "./Extras";
import { ChoiceField, entriesOf, NameField, namesOf, optionsOf, TextField, ValueField } from "./fields";
import { More, Section } from "./Section";
import { describeDecision } from "./sentences";
import { type Slot, slotOf, slotsOf, within } from "./slot";

type DecisionRef = Named<"decision">;

const TYPES = optionsOf({
  timeout: "Timeout (T)",
  abort: "Abort (A)",
  retry: "Retry (R)",
  persist: "Endless retry (I)",
});
const ENDS = optionsOf({ wait: "A free thread", response: "The reply" });
const NO_TIMEOUT = { timeout: undefined, timeoutOn: undefined };
const NO_RETRIES = { maxRetries: undefined, sleep: undefined, backoff: undefined, jitter: undefined };

/** A new type takes the numbers that it needs, and drops those that it has no use for. */
function typeSlot(ref: DecisionRef): Slot<string> {
  return {
    ...slotOf(ref, "type"),
    get(model) {
      const { type, maxRetries = 0 } = findElement(model, ref) ?? {};
      return type === "retry" && numbersOf(model)(maxRetries) < 0 ? "persist" : type;
    },
    set(model, type) {
      const { timeout = 1, maxRetries = 0, sleep = 0.1 } = findElement(model, ref) ?? {};
      const retries = type === "persist" ? -1 : numbersOf(model)(maxRetries) > 0 ? maxRetries : 3;
      if (type === "timeout") return updateElement(model, ref, { type, timeout, queueLimit: undefined });
      if (type !== "abort")
        return updateElement(model, ref, { type: "retry", ...NO_TIMEOUT, maxRetries: retries, sleep });
      return updateElement(model, ref, { type: "abort", ...NO_TIMEOUT, ...NO_RETRIES });
    },
  };
}

export function DecisionFields({ refs }: { refs: readonly DecisionRef[] }): ReactNode {
  const model = useModel();
  const decisions = refs.flatMap((ref) => findElement(model, ref) ?? []);
  const some = (test: (decision: Decision) => unknown): boolean => decisions.some(test);
  const only = refs.length === 1 ? decisions[0] : undefined;
  const entries = entriesOf(model);
  const pathNames = slotOf<NonNullable<Decision["pathNames"]>>(refs[0], "pathNames");
  return (
    <>
      <Section>
        {only && <Callout>{describeDecision(only, numbersOf(model), model.timeUnit)}</Callout>}
        <NameField refs={refs} />
        <ChoiceField label="Type" slots={refs.map(typeSlot)} options={TYPES} />
        {some(({ type, timeout }) => type === "timeout" || timeout !== undefined) && (
          <>
            <ValueField refs={refs} field="timeout" label="Timeout" placeholder="None" />
            <ChoiceField label="Waiting for" slots={slotsOf(refs, "timeoutOn")} options={ENDS} otherwise="wait" />
          </>
        )}
        {some(({ type, queueLimit }) => type !== "timeout" || queueLimit !== undefined) && (
          <ValueField
            refs={refs}
            field="queueLimit"
            label="Queue limit"
            otherwise={0}
            hint="Requests that may wait for a thread"
          />
        )}
        <ChoiceField label="Guards calls to" slots={slotsOf(refs, "resource")} options={namesOf(entries)} />
        <ChoiceField label="From" slots={slotsOf(refs, "from")} options={namesOf(entries, "Every caller")} />
      </Section>
      <Section title="When an attempt fails">
        {some(({ type, maxRetries }) => type !== "abort" || maxRetries !== undefined) && (
          <ValueField refs={refs} field="maxRetries" label="Retries" otherwise={0} hint="-1 for no end" />
        )}
        {some(({ maxRetries, sleep }) => maxRetries || sleep) && (
          <>
            <ValueField refs={refs} field="sleep" label="Sleep" otherwise={0} hint="Before each retry" />
            <ValueField
              refs={refs}
              field="backoff"
              label="Backoff"
              otherwise={1}
              hint="Multiplies the sleep after each retry"
            />
            <ValueField
              refs={refs}
              field="jitter"
              label="Jitter"
              otherwise={0}
              hint="From 0 to 1: the most by which a sleep is cut at random"
            />
          </>
        )}
        <ChoiceField label="Abort to" slots={slotsOf(refs, "abortTo")} options={namesOf(entries, "No entry")} />
        {some(({ abortTo, abortDelay }) => abortTo === undefined || abortDelay !== undefined) && (
          <ValueField refs={refs} field="abortDelay" label="Abort delay" otherwise={0} />
        )}
        {only && (
          <More inUse={only.comment !== undefined}>
            <p className="muted">These names travel with the file and change no result.</p>
            <TextField label="Retry entry" slot={slotOf(refs[0], "retryTo")} />
            <TextField label="Decision entry" slot={slotOf(refs[0], "decisionEntry")} />
            <TextField label="Success path" slot={within(pathNames, "success")} />
            <TextField label="Abort path" slot={within(pathNames, "abort")} />
            <TextField label="Retry path" slot={within(pathNames, "retry")} />
            <Extras refs={refs} />
          </More>
        )}
      </Section>
    </>
  );
}
