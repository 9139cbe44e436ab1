import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { addActivity, addEntry, findElement, leaveGroup, moveTask, type Named } from "../../model/edit";
import { type Fan, isReference, type Task, type TaskScheduling } from "../../model/model";
import { FIELDS } from "../../model/ranges";
import { Button } from "../controls";
import { Picker } from "../controls/Picker";
import { apply, edit, useModel } from "../store";
import { Extras, HistogramFields, useAnySet } from "./Extras";
import { ChoiceField, NameField, namesOf, optionsOf, ValueField } from "./fields";
import { Actions, ElementLink, ListRow, More, Section } from "./Section";
import { describeLink } from "./sentences";
import { itemOf, type Slot, slotOf, slotsOf, within } from "./slot";
import { ValueInput } from "./ValueInput";

const SCHEDULING: Record<TaskScheduling, string> = {
  ref: "Users",
  fcfs: "Server",
  inf: "Server, unlimited threads",
  hol: "Server, head-of-line priority",
  pri: "Server, preemptive priority",
  poll: "Server, polling",
  semaphore: "Semaphore",
  rwlock: "Read-write lock",
  burst: "Users, in bursts",
  uniform: "Users, uniform thinking",
};

function Fans({ task, side }: { task: Named<"task">; side: "fanOut" | "fanIn" }): ReactNode {
  const model = useModel();
  const list = slotOf<readonly Fan[]>(task, side);
  const fans = list.get(model) ?? [];
  const words = side === "fanOut" ? "fan-out to" : "fan-in from";
  const others = model.tasks.filter(({ name }) => name !== task.name && !fans.some((fan) => fan.task === name));
  return (
    <>
      {fans.map((fan, at) => (
        <ListRow
          key={fan.task}
          name={`${words} ${fan.task}`}
          onRemove={() => edit((current) => itemOf(list, at).set(current, undefined))}
        >
          <ElementLink
            to={{ kind: "task", name: fan.task }}
          >{`${side === "fanOut" ? "to" : "from"} ${fan.task}`}</ElementLink>
          <ValueInput
            label={`${words} ${fan.task}`}
            slots={[within(itemOf(list, at), "count")]}
            range={FIELDS[side].range}
          />
        </ListRow>
      ))}
      <Actions>
        <Picker
          label={`Add ${FIELDS[side].label}`}
          picks={() =>
            others.map(({ name }) => ({
              label: name,
              run: () => edit((current) => list.set(current, [...fans, { task: name, count: 1 }])),
            }))
          }
        />
      </Actions>
    </>
  );
}

function Contents({ task }: { task: Task }): ReactNode {
  return (
    <>
      <Section title="Entries">
        {task.entries.map(({ name }) => (
          <ElementLink key={name} to={{ kind: "entry", name }}>
            {name}
          </ElementLink>
        ))}
        <Actions>
          <Button variant="quiet" icon={Plus} onClick={() => apply((model) => addEntry(model, task.name))}>
            Add entry
          </Button>
          <Button variant="quiet" icon={Plus} onClick={() => apply((model) => addActivity(model, task.name))}>
            Add activity
          </Button>
        </Actions>
      </Section>
      {task.activities.length > 0 && (
        <Section title="Activity graph">
          {task.activities.map(({ name }) => (
            <ElementLink key={name} to={{ kind: "activity", task: task.name, name }}>
              {name}
            </ElementLink>
          ))}
          {[...task.precedences.keys()].map((index) => (
            <ElementLink key={index} to={{ kind: "precedence", task: task.name, index }}>
              {describeLink(task.precedences[index])}
            </ElementLink>
          ))}
        </Section>
      )}
    </>
  );
}

function hostSlot(ref: Named<"task">, kind: "processor" | "group"): Slot<string> {
  return {
    ...slotOf(ref, kind),
    set: (model, name) =>
      name === undefined
        ? leaveGroup(model, ref.name)
        : moveTask(model, ref.name, kind === "group" ? { group: name } : { processor: name }),
  };
}

export function TaskFields({ refs }: { refs: readonly Named<"task">[] }): ReactNode {
  const model = useModel();
  const tasks = refs.flatMap((ref) => findElement(model, ref) ?? []);
  const users = tasks.every((task) => isReference(task.scheduling));
  const some = (test: (task: Task) => unknown): boolean => tasks.some(test);
  return (
    <>
      <Section>
        <NameField refs={refs} />
        <ChoiceField label="Kind" slots={slotsOf(refs, "scheduling")} options={optionsOf(SCHEDULING)} />
        {some((task) => task.scheduling !== "inf") && (
          <ValueField refs={refs} field="multiplicity" label={users ? "Users" : "Threads"} otherwise={1} />
        )}
        {(users || some((task) => task.thinkTime)) && (
          <ValueField
            refs={refs}
            field="thinkTime"
            label="Think time"
            otherwise={0}
            hint="Between one request of a user and the next"
          />
        )}
        {some((task) => task.scheduling === "semaphore" || task.initially !== undefined) && (
          <ValueField refs={refs} field="initially" label="Initial tokens" otherwise={0} placeholder="All" />
        )}
        <ChoiceField
          label="Processor"
          slots={refs.map((ref) => hostSlot(ref, "processor"))}
          options={namesOf(model.processors)}
        />
        {(model.groups.length > 0 || some((task) => task.group)) && (
          <ChoiceField
            label="Group"
            slots={refs.map((ref) => hostSlot(ref, "group"))}
            options={namesOf(model.groups, "None")}
          />
        )}
        <More inUse={useAnySet(refs, "priority", "queueLength", "replication", "fanIn", "fanOut", "histogram")}>
          <ValueField
            refs={refs}
            field="priority"
            label="Priority"
            otherwise={0}
            hint="At the processor; higher goes first"
          />
          <ValueField
            refs={refs}
            field="queueLength"
            label="Queue length"
            otherwise={0}
            placeholder="Unlimited"
            hint="Room for open and asynchronous requests"
          />
          <ValueField refs={refs} field="replication" label="Replicas" otherwise={1} />
          {refs.length === 1 && (
            <>
              <Fans task={refs[0]} side="fanOut" />
              <Fans task={refs[0]} side="fanIn" />
              <HistogramFields slot={slotOf(refs[0], "histogram")} />
            </>
          )}
          <Extras refs={refs} />
        </More>
      </Section>
      {tasks.length === 1 && <Contents task={tasks[0]} />}
    </>
  );
}
