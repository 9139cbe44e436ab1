import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { capacityOf, numbersOf } from "../../insight/resources";
import { addGroup, findElement, moveGroup, moveTask, type Named } from "../../model/edit";
import type { Group, ProcessorScheduling } from "../../model/model";
import { Button, formatPercent, Meter } from "../controls";
import { Picker } from "../controls/Picker";
import { apply, edit, useModel, useResults } from "../store";
import { Extras, useAnySet } from "./Extras";
import { ChoiceField, NameField, namesOf, optionsOf, ValueField } from "./fields";
import { Actions, ElementLink, More, Section } from "./Section";
import { type Slot, shared, slotOf, slotsOf } from "./slot";

const SCHEDULING: Record<ProcessorScheduling, string> = {
  fcfs: "In order (FCFS)",
  ps: "Processor sharing",
  inf: "Unlimited cores",
  cfs: "Fair share",
  hol: "Priority, head of line",
  pri: "Priority, preemptive",
  "ps-hol": "Sharing, head of line",
  "ps-pp": "Sharing, preemptive",
  rand: "Random",
};

/** What a group uses of its processor, beside what it is entitled to. */
function ShareAndUse({ group }: { group: Group }): ReactNode {
  const model = useModel();
  const { index, stale } = useResults();
  const result = index?.group(group.name);
  const processor = findElement(model, { kind: "processor", name: group.processor });
  if (!result || !processor) return null;
  const cores = capacityOf(processor, numbersOf(model));
  const use = result.utilization.value / cores;
  const share = result.share === undefined ? undefined : result.share / cores;
  return (
    <p className={stale ? "share-and-use stale" : "share-and-use"}>
      <Meter share={use} mark={share} />
      Uses {formatPercent(use)} of the processor
      {share !== undefined && `; ${group.cap ? "capped at" : "guaranteed"} ${formatPercent(share)}`}
    </p>
  );
}

function Guests({ host }: { host: Named<"processor" | "group"> }): ReactNode {
  const { tasks } = useModel();
  const place = host.kind === "group" ? { group: host.name } : { processor: host.name };
  const others = tasks.filter((task) => task[host.kind] !== host.name);
  return (
    <Section title="Tasks">
      {tasks
        .filter((task) => task[host.kind] === host.name)
        .map(({ name }) => (
          <ElementLink key={name} to={{ kind: "task", name }}>
            {name}
          </ElementLink>
        ))}
      <Actions>
        <Picker
          label="Move a task here"
          picks={() =>
            others.map(({ name, processor }) => ({
              label: name,
              detail: processor,
              run: () => edit((model) => moveTask(model, name, place)),
            }))
          }
        />
      </Actions>
    </Section>
  );
}

function Groups({ processor }: { processor: string }): ReactNode {
  const groups = useModel().groups.filter((group) => group.processor === processor);
  return (
    <Section title="Fair-share groups">
      {groups.map((group) => (
        <div key={group.name}>
          <ElementLink to={{ kind: "group", name: group.name }}>{group.name}</ElementLink>
          <ShareAndUse group={group} />
        </div>
      ))}
      <Actions>
        <Button variant="quiet" icon={Plus} onClick={() => apply((model) => addGroup(model, processor))}>
          Add group
        </Button>
      </Actions>
    </Section>
  );
}

export function ProcessorFields({ refs }: { refs: readonly Named<"processor">[] }): ReactNode {
  const scheduling = slotsOf<string>(refs, "scheduling");
  const unlimited = shared(useModel(), scheduling).content === "inf";
  return (
    <>
      <Section>
        <NameField refs={refs} />
        <ChoiceField label="Scheduling" slots={scheduling} options={optionsOf(SCHEDULING)} />
        {!unlimited && <ValueField refs={refs} field="multiplicity" label="Cores" otherwise={1} />}
        <ValueField refs={refs} field="speed" label="Speed factor" otherwise={1} hint="Demands are divided by it" />
        <More inUse={useAnySet(refs, "quantum", "replication")}>
          <ValueField
            refs={refs}
            field="quantum"
            label="Quantum"
            otherwise={0}
            hint="The time slice of a shared processor"
          />
          <ValueField refs={refs} field="replication" label="Replicas" otherwise={1} />
          <Extras refs={refs} />
        </More>
      </Section>
      {refs.length === 1 && <Guests host={refs[0]} />}
      {refs.length === 1 && !unlimited && <Groups processor={refs[0].name} />}
    </>
  );
}

function capSlot(ref: Named<"group">): Slot<string> {
  const cap = slotOf<boolean>(ref, "cap");
  return {
    ...cap,
    get: (model) => (cap.get(model) ? "cap" : undefined),
    set: (model, choice) => cap.set(model, choice ? true : undefined),
  };
}

export function GroupFields({ refs }: { refs: readonly Named<"group">[] }): ReactNode {
  const model = useModel();
  const group = refs.length === 1 ? findElement(model, refs[0]) : undefined;
  const processors = refs.map(
    (ref): Slot<string> => ({
      ...slotOf(ref, "processor"),
      set: (current, processor = "") => moveGroup(current, ref.name, processor),
    }),
  );
  return (
    <>
      <Section>
        <NameField refs={refs} />
        <ChoiceField label="Processor" slots={processors} options={namesOf(model.processors)} />
        <ValueField refs={refs} field="share" label="Share" hint="A fraction of the processor" />
        <ChoiceField
          label="The share is"
          slots={refs.map(capSlot)}
          options={optionsOf({ "": "A guarantee", cap: "A cap" })}
        />
        {group && <ShareAndUse group={group} />}
        {group && (
          <More inUse={group.comment !== undefined}>
            <Extras refs={refs} />
          </More>
        )}
      </Section>
      {group && <Guests host={refs[0]} />}
    </>
  );
}
