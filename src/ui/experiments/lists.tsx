import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { Span } from "../../experiments/experiment";
import type { Factor, Measure } from "../../experiments/quantities";
import { formatNumber, IconButton, NumberInput } from "../controls";
import { Picker } from "../controls/Picker";

/** What the forms may choose from. */
export interface Choices {
  readonly factors: readonly Factor[];
  readonly measures: readonly Measure[];
}

export function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="builder-part" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}

interface ListProps<Item, Choice> {
  title: string;
  items: readonly Item[];
  /** Those that are in the list are not offered. */
  choices: readonly Choice[];
  choiceOf(item: Item): Choice;
  make(choice: Choice): Item;
  onChange(items: readonly Item[]): void;
  /** The fields of an item, under its name. */
  fields?(item: Item, replace: (item: Item) => void): ReactNode;
  /** Beside the button that adds. */
  children?: ReactNode;
}

/** A list of factors or results, with a searchable way to add another. */
export function List<Item, Choice extends Factor | Measure>(props: ListProps<Item, Choice>): ReactNode {
  const { title, items, choices, choiceOf, make, onChange, fields, children } = props;
  const picks = (): { label: string; detail?: string; run(): void }[] =>
    choices
      .filter((choice) => !items.some((item) => choiceOf(item) === choice))
      .map((choice) => ({
        label: choice.label,
        detail: "value" in choice ? formatNumber(choice.value) : undefined,
        run: () => onChange([...items, make(choice)]),
      }));
  return (
    <Part title={title}>
      <ul className={fields ? "builder-list" : "builder-list chips"}>
        {items.map((item, at) => {
          const choice = choiceOf(item);
          return (
            <li key={"key" in choice ? choice.key : choice.source}>
              <div className="row">
                <span className="spacer ellipsis">{choice.label}</span>
                <IconButton
                  icon={X}
                  label={`Remove ${choice.label}`}
                  onClick={() => onChange(items.toSpliced(at, 1))}
                />
              </div>
              {fields && <div className="builder-fields">{fields(item, (next) => onChange(items.with(at, next)))}</div>}
            </li>
          );
        })}
      </ul>
      <div className="row">
        <Picker label={choices[0] && "source" in choices[0] ? "Add a result" : "Add a factor"} picks={picks} />
        {children}
      </div>
    </Part>
  );
}

export const itself = <Item,>(item: Item): Item => item;

/** The two ends of a span. `words` name them. */
export function Ends<Kept extends Span>({
  span,
  words,
  onChange,
}: {
  span: Kept;
  words: readonly [string, string];
  onChange(span: Kept): void;
}): ReactNode {
  return (["low", "high"] as const).map((end, at) => (
    <span key={end} className="row">
      <span className="muted">{words[at]}</span>
      <NumberInput
        label={`${span.factor.label} ${words[at]}`}
        value={span[end]}
        onCommit={(value) => onChange({ ...span, [end]: value ?? span[end] })}
      />
    </span>
  ));
}
