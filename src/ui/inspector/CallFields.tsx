import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { workName } from "../../insight/work-name";
import {
  type Arc,
  type ArcKind,
  addDecision,
  type Caller,
  connect,
  type DecisionPreset,
  decisionOn,
  deleteElements,
  findElement,
  type Named,
  reconnect,
  taskOf,
  workOf,
} from "../../model/edit";
import { type CallRef, elementKey, type WorkRef } from "../../model/element";
import { isReference, type Model } from "../../model/model";
import { FIELDS } from "../../model/ranges";
import { Button, Field, Menu, Select } from "../controls";
import { type Pick, Picker } from "../controls/Picker";
import { apply, currentModel, edit, useModel } from "../store";
import { amend } from "./amend";
import { Extras } from "./Extras";
import { namesOf, ValueField } from "./fields";
import { Actions, ElementLink, ListRow, More, Section } from "./Section";
import { slotOf } from "./slot";
import { ValueInput } from "./ValueInput";

const KINDS = [
  { value: "sync", label: "Synchronous" },
  { value: "async", label: "Asynchronous" },
  { value: "forward", label: "Forwarding" },
] as const;

const DECISIONS: Record<DecisionPreset, string> = {
  timeout: "Timeout",
  abort: "Abort when busy",
  limit: "Queue limit",
  retry: "Retry a few times",
  persist: "Retry without end",
};

/** The entries that something in this task could call. */
function servers(model: Model, from: Caller): { name: string; task: string }[] {
  const own = taskOf(model, from);
  return model.tasks
    .filter((task) => task !== own && !isReference(task.scheduling))
    .flatMap((task) => task.entries.map(({ name }) => ({ name, task: task.name })));
}

const callerOf = (arc: Arc): Caller => (arc.kind === "call" ? arc.from : { kind: "entry", name: arc.from });

export function AddCall({ from, kind }: { from: Caller; kind: ArcKind }): ReactNode {
  const picks = (): Pick[] =>
    servers(currentModel(), from).map(({ name, task }) => ({
      label: name,
      detail: task,
      run: () => edit((model) => connect(model, from, name, kind).model),
    }));
  return <Picker label={kind === "forward" ? "Add forwarding" : "Add call"} picks={picks} />;
}

/** A call in the list of its caller. */
export function CallRow({ arc }: { arc: Arc }): ReactNode {
  const field = arc.kind === "call" ? "mean" : "probability";
  const label = `${arc.kind === "call" ? "Calls" : "Forwarding"} to ${arc.to}`;
  const unit = arc.kind === "forward" ? "forwarded" : arc.call === "async" ? "async" : "calls";
  return (
    <ListRow
      name={label.replace(/^./, (first) => first.toLowerCase())}
      onRemove={() => edit((model) => deleteElements(model, [arc]))}
    >
      <ElementLink to={arc}>{arc.to}</ElementLink>
      <ValueInput label={label} slots={[slotOf(arc, field)]} range={FIELDS[field].range} unit={unit} />
    </ListRow>
  );
}

export function AddDecision({ on }: { on: CallRef | Named<"entry"> }): ReactNode {
  const items = Object.entries(DECISIONS).map(([preset, label]) => ({
    label,
    run: () => apply((model) => addDecision(model, on, preset as DecisionPreset)),
  }));
  return (
    <Menu items={items}>
      <Button variant="quiet" icon={Plus}>
        Add decision
      </Button>
    </Menu>
  );
}

function Ends({ arc }: { arc: Arc }): ReactNode {
  const model = useModel();
  const caller = callerOf(arc);
  const sources: Caller[] = model.tasks.flatMap((task): Caller[] =>
    arc.kind === "call"
      ? workOf(task).map(({ ref }) => ref)
      : task.entries.map(({ name }) => ({ kind: "entry", name })),
  );
  const labelOf = (source: Caller): string => (source.kind === "entry" ? source.name : workName(source as WorkRef));
  const change = (target: Parameters<typeof reconnect>[2]): void =>
    amend(arc, (current) => reconnect(current, arc, target));
  return (
    <>
      <Field label="From">
        <Select
          label="From"
          value={elementKey(caller)}
          options={sources.map((source) => ({ value: elementKey(source), label: labelOf(source) }))}
          onChange={(key) => change({ from: sources.find((source) => elementKey(source) === key) })}
        />
      </Field>
      <Field label="To">
        <Select label="To" value={arc.to} options={namesOf(servers(model, caller))} onChange={(to) => change({ to })} />
      </Field>
      <Field label="Kind">
        <Select
          label="Kind"
          value={arc.kind === "call" ? arc.call : "forward"}
          options={KINDS}
          onChange={(kind) => change({ kind })}
        />
      </Field>
    </>
  );
}

export function CallFields({ refs }: { refs: readonly Arc[] }): ReactNode {
  const model = useModel();
  const [arc] = refs;
  const only = refs.length === 1;
  const decision = arc.kind === "call" ? decisionOn(model, arc) : undefined;
  return (
    <>
      <Section>
        {only && <Ends arc={arc} />}
        {arc.kind === "call" ? (
          <ValueField
            refs={refs}
            field="mean"
            label="Calls"
            hint="The mean number of calls in one execution of the caller"
          />
        ) : (
          <ValueField refs={refs} field="probability" label="Probability" />
        )}
        {only && (
          <More inUse={findElement(model, arc)?.comment !== undefined}>
            <Extras refs={refs} />
          </More>
        )}
      </Section>
      {only && arc.kind === "call" && arc.call === "sync" && (
        <Section title="Timeout, abort or retry">
          {decision ? (
            <ElementLink to={{ kind: "decision", name: decision.name }}>{decision.name}</ElementLink>
          ) : (
            <Actions>
              <AddDecision on={arc} />
            </Actions>
          )}
        </Section>
      )}
    </>
  );
}
