import { Trash2 } from "lucide-react";
import { type ComponentType, Fragment, type ReactNode } from "react";
import { deleteElements, findElement } from "../../model/edit";
import { type ElementRef, elementKey, type WorkRef } from "../../model/element";
import { groupBy } from "../../model/group-by";
import { Callout, IconButton } from "../controls";
import { Summary } from "../insights/Summary";
import { ElementResults } from "../results/ElementResults";
import { edit, reveal, select, useDiagnostics, useEditor, useModel } from "../store";
import { lastingKey } from "./amend";
import { CallFields } from "./CallFields";
import { DecisionFields } from "./DecisionFields";
import { EntryFields } from "./EntryFields";
import { ActivityFields, LinkFields } from "./GraphFields";
import { ModelFields, NoteFields, ParameterFields } from "./ModelFields";
import { GroupFields, ProcessorFields } from "./ProcessorFields";
import { parentOf } from "./parent";
import { Section } from "./Section";
import { TaskFields } from "./TaskFields";
import { WorkFields } from "./WorkFields";
import "./inspector.css";

type Kind = Exclude<ElementRef["kind"], "model" | "pragma">;
type Inspected = ElementRef & { readonly kind: Kind };

function PhaseFields({ refs }: { refs: readonly WorkRef[] }): ReactNode {
  return (
    <Section>
      <WorkFields refs={refs} />
    </Section>
  );
}

const KINDS: {
  readonly [Of in Kind]: [
    one: string,
    many: string,
    Fields: ComponentType<{ refs: readonly (ElementRef & { readonly kind: Of })[] }>,
  ];
} = {
  task: ["Task", "tasks", TaskFields],
  entry: ["Entry", "entries", EntryFields],
  phase: ["Phase", "phases", PhaseFields],
  activity: ["Activity", "activities", ActivityFields],
  precedence: ["Link", "links", LinkFields],
  call: ["Call", "calls", CallFields],
  forward: ["Forwarding", "forwardings", CallFields],
  processor: ["Processor", "processors", ProcessorFields],
  group: ["Group", "groups", GroupFields],
  decision: ["Decision", "decisions", DecisionFields],
  parameter: ["Parameter", "parameters", ParameterFields],
  note: ["Note", "notes", NoteFields],
};

/** What the checks say about an element, and about the parts that its fields show. */
function Faults({ element }: { element: ElementRef }): ReactNode {
  const key = elementKey(element);
  const model = useModel();
  // A task's entries and activities have inspectors of their own.
  const isAbout = (ref: ElementRef | undefined): boolean =>
    ref !== undefined && (elementKey(ref) === key || (element.kind !== "task" && isAbout(parentOf(model, ref))));
  const faults = useDiagnostics().filter(({ element: about, severity }) => severity !== "note" && isAbout(about));
  if (faults.length === 0) return null;
  return (
    <Section>
      {[...new Map(faults.map(({ message, severity }) => [message, severity]))].map(([message, severity]) => (
        <Callout key={message} tone={severity === "error" ? "error" : "warning"}>
          {message}
        </Callout>
      ))}
    </Section>
  );
}

function Heading({ refs }: { refs: readonly Inspected[] }): ReactNode {
  const model = useModel();
  const [first] = refs;
  if (!first) return <h2>Model</h2>;
  const parent = refs.length === 1 ? parentOf(model, first) : undefined;
  const sameKind = refs.every(({ kind }) => kind === first.kind);
  const title =
    refs.length === 1 ? KINDS[first.kind][0] : `${refs.length} ${sameKind ? KINDS[first.kind][1] : "elements"}`;
  return (
    <>
      <button type="button" className="crumb ellipsis" onClick={() => (parent ? reveal(parent) : select([]))}>
        {parent?.name ?? "Model"}
      </button>
      <span className="muted" aria-hidden>
        /
      </span>
      <h2 className="spacer">
        {title} {refs.length === 1 && first.kind === "phase" && first.phase}
      </h2>
      <IconButton
        icon={Trash2}
        label="Delete the selection"
        onClick={() => edit((current) => deleteElements(current, refs), { select: [] })}
      />
    </>
  );
}

let hadFocus = false;

/** When a button of the inspector selects something else, the keyboard goes on in the new fields. */
function keepFocus(body: HTMLDivElement): () => void {
  if (hadFocus) body.focus();
  return () => {
    hadFocus = body.contains(document.activeElement);
  };
}

/** The fields of whatever is selected, or of the model when nothing is. */
export function Inspector(): ReactNode {
  const model = useModel();
  const opened = useEditor((state) => state.opened);
  const refs = useEditor((state) => state.selection).filter(
    (ref): ref is Inspected => ref.kind in KINDS && findElement(model, ref) !== undefined,
  );
  const byKind = groupBy(refs, ({ kind }) => kind);
  return (
    <>
      <div className="inspector-head">
        <Heading refs={refs} />
      </div>
      <div key={`${opened} ${refs.map(lastingKey)}`} ref={keepFocus} className="inspector pane-body" tabIndex={-1}>
        {refs.length === 0 && <Summary />}
        {refs.length === 0 && <ModelFields />}
        {refs.length === 1 && <Faults element={refs[0]} />}
        {[...byKind].map(([kind, members]) => {
          const [one, many, Fields] = KINDS[kind] as [string, string, ComponentType<{ refs: readonly ElementRef[] }>];
          return (
            <Fragment key={kind}>
              {byKind.size > 1 && (
                <h3 className="inspector-kind">{members.length === 1 ? one : `${members.length} ${many}`}</h3>
              )}
              <Fields refs={members} />
            </Fragment>
          );
        })}
        {refs.length === 1 && <ElementResults element={refs[0]} />}
      </div>
    </>
  );
}
