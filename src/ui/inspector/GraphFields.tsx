import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import {
  type ActivityRef,
  addActivity,
  addFork,
  findElement,
  linkActivities,
  setLinkKind,
  setReply,
  targetsOf,
  taskOf,
} from "../../model/edit";
import type { ElementRef } from "../../model/element";
import type { Branch, ForkKind, JoinKind, Task } from "../../model/model";
import { FIELDS, PROBABILITY } from "../../model/ranges";
import { Button, Checkbox, Menu } from "../controls";
import { Picker } from "../controls/Picker";
import { apply, edit, useModel } from "../store";
import { Extras, HistogramFields, useAnySet } from "./Extras";
import { ChoiceField, NameField, namesOf, optionsOf, ValueField } from "./fields";
import { Actions, ElementLink, ListRow, More, Section } from "./Section";
import { describeLink } from "./sentences";
import { itemOf, type Slot, slotOf, within } from "./slot";
import { ValueInput } from "./ValueInput";
import { WorkFields } from "./WorkFields";

type LinkRef = Extract<ElementRef, { kind: "precedence" }>;

const JOINS: Record<JoinKind, string> = { single: "One activity", and: "All of them (&)", or: "Any of them (+)" };
const FORKS: Record<ForkKind, string> = {
  single: "One activity",
  and: "In parallel (&)",
  or: "By chance (+)",
  loop: "A loop (*)",
};

function Flow({ activity, task }: { activity: ActivityRef; task: Task }): ReactNode {
  const replies = findElement(useModel(), activity)?.replies ?? [];
  const steps = [
    { label: "Next activity", run: () => apply((model) => addActivity(model, task.name, activity.name)) },
    { label: "Parallel branches (&)", run: () => apply((model) => addFork(model, activity, "and")) },
    { label: "Choice of branches (+)", run: () => apply((model) => addFork(model, activity, "or")) },
    { label: "Loop (*)", run: () => apply((model) => addFork(model, activity, "loop")) },
  ];
  const others = task.activities.filter(({ name }) => name !== activity.name);
  return (
    <Section title="Flow">
      {[...task.precedences.entries()]
        .filter(([, link]) => [...link.from, ...targetsOf(link)].includes(activity.name))
        .map(([index, link]) => (
          <ElementLink key={index} to={{ kind: "precedence", task: task.name, index }}>
            {describeLink(link)}
          </ElementLink>
        ))}
      {[
        ...new Set([...task.entries.filter(({ start }) => start !== undefined).map(({ name }) => name), ...replies]),
      ].map((entry) => (
        <Checkbox
          key={entry}
          label={`Replies to ${entry}`}
          checked={replies.includes(entry)}
          onChange={(on) => edit((model) => setReply(model, activity, on, entry))}
        />
      ))}
      <Actions>
        <Menu items={steps}>
          <Button variant="quiet" icon={Plus}>
            Add after it
          </Button>
        </Menu>
        <Picker
          label="Link to"
          picks={() =>
            others.map(({ name }) => ({
              label: name,
              run: () => edit((model) => linkActivities(model, activity, name)),
            }))
          }
        />
      </Actions>
    </Section>
  );
}

export function ActivityFields({ refs }: { refs: readonly ActivityRef[] }): ReactNode {
  const task = taskOf(useModel(), refs[0]);
  return (
    <>
      <Section>
        <NameField refs={refs} />
        <WorkFields refs={refs} />
      </Section>
      {refs.length === 1 && task && <Flow activity={refs[0]} task={task} />}
    </>
  );
}

function kindSlot(ref: LinkRef, side: "join" | "fork"): Slot<string> {
  return { ...slotOf(ref, side), set: (model, kind) => setLinkKind(model, ref, { [side]: kind }) };
}

/** Adds an activity to one side of a link. A side with a second activity is no longer a sequence. */
function AddToSide({ link, side }: { link: LinkRef; side: "join" | "fork" }): ReactNode {
  const model = useModel();
  const precedence = findElement(model, link);
  if (!precedence) return null;
  const taken = [...precedence.from, ...targetsOf(precedence)];
  const free = taskOf(model, link)?.activities.filter(({ name }) => !taken.includes(name)) ?? [];
  const add = (name: string): void =>
    edit((current) => {
      const items = side === "join" ? [...precedence.from, name] : [...precedence.to, { activity: name }];
      const kind = precedence[side] === "single" && items.length > 1 ? "and" : precedence[side];
      return kindSlot(link, side).set(slotOf(link, side === "join" ? "from" : "to").set(current, items), kind);
    });
  return (
    <Actions>
      <Picker
        label={side === "join" ? "Add predecessor" : "Add branch"}
        picks={() => free.map(({ name }) => ({ label: name, run: () => add(name) }))}
      />
    </Actions>
  );
}

export function LinkFields({ refs }: { refs: readonly LinkRef[] }): ReactNode {
  const model = useModel();
  const [ref] = refs;
  const link = refs.length === 1 ? findElement(model, ref) : undefined;
  const inUse = useAnySet(refs, "histogram");
  const from = slotOf<readonly string[]>(ref, "from");
  const to = slotOf<readonly Branch[]>(ref, "to");
  const linkTo = (name: string): ReactNode => (
    <ElementLink to={{ kind: "activity", task: ref.task, name }}>{name}</ElementLink>
  );
  return (
    <>
      <Section>
        <ChoiceField label="After" slots={refs.map((one) => kindSlot(one, "join"))} options={optionsOf(JOINS)} />
        {link?.from.map((name, at) => (
          <ListRow
            key={name}
            name={name}
            onRemove={() => edit((current) => itemOf(from, at, false).set(current, undefined))}
          >
            {linkTo(name)}
          </ListRow>
        ))}
        {link?.join === "and" && (
          <ValueField
            refs={refs}
            field="quorum"
            label="Quorum"
            otherwise={0}
            placeholder="All"
            hint="How many branches the join waits for"
          />
        )}
        {link && <AddToSide link={ref} side="join" />}
      </Section>
      <Section>
        <ChoiceField label="Then" slots={refs.map((one) => kindSlot(one, "fork"))} options={optionsOf(FORKS)} />
        {link?.to.map(({ activity }, at) => (
          <ListRow
            key={activity}
            name={activity}
            onRemove={() => edit((current) => itemOf(to, at, false).set(current, undefined))}
          >
            {linkTo(activity)}
            {(link.fork === "or" || link.fork === "loop") && (
              <ValueInput
                label={`${link.fork === "or" ? "Probability" : "Repetitions"} of ${activity}`}
                slots={[within(itemOf(to, at, false), "weight")]}
                range={link.fork === "or" ? PROBABILITY : FIELDS.weight.range}
                unit={link.fork === "loop" ? "times" : undefined}
              />
            )}
          </ListRow>
        ))}
        {link && <AddToSide link={ref} side="fork" />}
        {link?.fork === "loop" && (
          <ChoiceField
            label="After the loop"
            slots={[slotOf(ref, "end")]}
            options={namesOf(taskOf(model, ref)?.activities ?? [], "Nothing")}
          />
        )}
        {link && (
          <More inUse={inUse}>
            {(link.join === "and" || link.histogram) && <HistogramFields slot={slotOf(ref, "histogram")} />}
            <Extras refs={refs} />
          </More>
        )}
      </Section>
    </>
  );
}
