import { Plus, Workflow, X } from "lucide-react";
import type { ReactNode } from "react";
import {
  deleteElements,
  findElement,
  moveEntry,
  type Named,
  phasesToActivities,
  setStart,
  taskOfEntry,
  updateElement,
} from "../../model/edit";
import type { WorkRef } from "../../model/element";
import { type Entry, type HistogramRequest, isReference, type PhaseNumber, type Task } from "../../model/model";
import { Button, IconButton } from "../controls";
import { apply, edit, useModel } from "../store";
import { AddCall, AddDecision, CallRow } from "./CallFields";
import { Extras, HistogramFields, useAnySet } from "./Extras";
import { ChoiceField, NameField, namesOf, optionsOf, ValueField } from "./fields";
import { Actions, ElementLink, More, Section } from "./Section";
import { itemOf, type Slot, slotOf, slotsOf } from "./slot";
import { WorkFields } from "./WorkFields";

type EntryRef = Named<"entry">;

const PHASES = [1, 2, 3] as const;
const LOCKS = optionsOf({
  "": "None",
  wait: "Wait",
  signal: "Signal",
  "r-lock": "Lock to read",
  "r-unlock": "Unlock after reading",
  "w-lock": "Lock to write",
  "w-unlock": "Unlock after writing",
});

function taskSlot(ref: EntryRef): Slot<string> {
  return {
    element: ref,
    field: "task",
    get: (model) => taskOfEntry(model, ref.name)?.name,
    set: (model, task = "") => moveEntry(model, ref.name, task),
  };
}

function startSlot(ref: EntryRef, task: string): Slot<string> {
  return {
    ...slotOf(ref, "start"),
    set: (model, name) =>
      name === undefined
        ? updateElement(model, ref, {
            start: undefined,
            histograms: undefined,
            phases: [{ phase: 1, demand: 0, calls: [] }],
          })
        : setStart(model, ref.name, { kind: "activity", task, name }),
  };
}

function phaseHistogramSlot(ref: EntryRef, entry: Entry, phase: PhaseNumber): Slot<HistogramRequest> {
  const histograms = entry.histograms ?? [];
  const at = histograms.findIndex((histogram) => histogram.phase === phase);
  const item = itemOf(slotOf<typeof histograms>(ref, "histograms"), at < 0 ? histograms.length : at);
  return { ...item, set: (model, request) => item.set(model, request && { ...request, phase }) };
}

function Phases({ entry }: { entry: Entry }): ReactNode {
  return entry.phases.map(({ phase }) => {
    const ref: WorkRef = { kind: "phase", entry: entry.name, phase };
    const remove = (
      <IconButton
        icon={X}
        label={`Remove phase ${phase}`}
        onClick={() => edit((model) => deleteElements(model, [ref]))}
      />
    );
    return (
      <Section
        key={phase}
        title={phase === 1 ? "Phase 1" : `Phase ${phase}, after the reply`}
        action={entry.phases.length > 1 && remove}
      >
        <WorkFields refs={[ref]} />
      </Section>
    );
  });
}

/** Forwarding, decisions, and the ways to give the entry more to do. */
function Behaviour({ entry, task }: { entry: Entry; task: Task }): ReactNode {
  const ref: EntryRef = { kind: "entry", name: entry.name };
  const decisions = useModel().decisions.filter(({ resource }) => resource === entry.name);
  const missing =
    entry.start === undefined
      ? PHASES.find((number) => !entry.phases.some(({ phase }) => phase === number))
      : undefined;
  return (
    <Section>
      {entry.start !== undefined && (
        <ElementLink to={{ kind: "activity", task: task.name, name: entry.start }}>Starts at {entry.start}</ElementLink>
      )}
      {entry.forwards.map(({ to }) => (
        <CallRow key={to} arc={{ kind: "forward", from: entry.name, to }} />
      ))}
      {decisions.map(({ name }) => (
        <ElementLink key={name} to={{ kind: "decision", name }}>
          Guarded by {name}
        </ElementLink>
      ))}
      <Actions>
        {missing && (
          <Button
            variant="quiet"
            icon={Plus}
            onClick={() =>
              edit((model) => updateElement(model, { kind: "phase", entry: entry.name, phase: missing }, {}))
            }
          >
            Add phase {missing}
          </Button>
        )}
        {!isReference(task.scheduling) && <AddCall from={ref} kind="forward" />}
        {!isReference(task.scheduling) && decisions.length === 0 && <AddDecision on={ref} />}
        {entry.start === undefined && (
          <Button
            variant="quiet"
            icon={Workflow}
            onClick={() => apply((model) => phasesToActivities(model, entry.name))}
          >
            Convert to activities
          </Button>
        )}
      </Actions>
    </Section>
  );
}

export function EntryFields({ refs }: { refs: readonly EntryRef[] }): ReactNode {
  const model = useModel();
  const entries = refs.flatMap((ref) => findElement(model, ref) ?? []);
  const tasks = refs.flatMap(({ name }) => taskOfEntry(model, name) ?? []);
  const only = refs.length === 1 ? entries[0] : undefined;
  const firstPhases = entries
    .filter(({ start }) => start === undefined)
    .map(({ name }): WorkRef => ({ kind: "phase", entry: name, phase: 1 }));
  const locks =
    tasks.some(({ scheduling }) => scheduling === "semaphore" || scheduling === "rwlock") ||
    entries.some(({ lock }) => lock);
  const takesRequests =
    tasks.some(({ scheduling }) => !isReference(scheduling)) || entries.some(({ arrivalRate }) => arrivalRate);
  return (
    <>
      <Section>
        <NameField refs={refs} />
        {takesRequests && (
          <ValueField
            refs={refs}
            field="arrivalRate"
            label="Open arrivals"
            otherwise={0}
            placeholder="None"
            hint="The rate of requests from outside the model"
          />
        )}
        {locks && <ChoiceField label="Lock role" slots={slotsOf(refs, "lock")} options={LOCKS} />}
        {only && (tasks[0].activities.length > 0 || only.start !== undefined) && (
          <ChoiceField
            label="Runs"
            slots={[startSlot(refs[0], tasks[0].name)]}
            options={namesOf(tasks[0].activities, "Its phases")}
          />
        )}
        <More inUse={useAnySet(refs, "priority", "histograms")}>
          <ChoiceField label="Task" slots={refs.map(taskSlot)} options={namesOf(model.tasks)} />
          <ValueField
            refs={refs}
            field="priority"
            label="Priority"
            otherwise={0}
            hint="In the task's queue; higher goes first"
          />
          {only?.start !== undefined &&
            PHASES.map((phase) => (
              <HistogramFields
                key={phase}
                label={`Collect a histogram of phase ${phase}`}
                slot={phaseHistogramSlot(refs[0], only, phase)}
              />
            ))}
          <Extras refs={refs} />
        </More>
      </Section>
      {only && <Phases entry={only} />}
      {only && <Behaviour entry={only} task={tasks[0]} />}
      {!only && firstPhases.length > 0 && (
        <Section title="Phase 1">
          <WorkFields refs={firstPhases} />
        </Section>
      )}
    </>
  );
}
