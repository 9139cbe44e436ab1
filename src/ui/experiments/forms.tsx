import type { ReactNode } from "react";
import {
  axisAround,
  type Factorial,
  type Iteration,
  type Search,
  type Sensitivity,
  type Traversal,
} from "../../experiments/experiment";
import { fraction } from "../../experiments/factorial";
import type { Measure } from "../../experiments/quantities";
import { COPIES, type Range } from "../../model/ranges";
import { Button, Checkbox, Field, NumberInput, Segmented, Select, TextInput } from "../controls";
import { currentModel } from "../store";
import { capacityFactors, loadFactors, searchSpan, twoLevels } from "./drafts";
import { type Choices, Ends, itself, List, Part } from "./lists";

interface FormProps<Draft> extends Choices {
  draft: Draft;
  onChange(draft: Draft): void;
}

const WEIGHT: Range = { words: "above 0 and at most 1", accepts: (value) => value > 0 && value <= 1 };
const ROMAN = ["", "", "", "III", "IV", "V", "VI", "VII", "VIII"];

function Results<Draft extends { measures: readonly Measure[] }>({
  draft,
  measures,
  onChange,
}: FormProps<Draft>): ReactNode {
  return (
    <List
      title="Watch"
      items={draft.measures}
      choices={measures}
      choiceOf={itself}
      make={itself}
      onChange={(next) => onChange({ ...draft, measures: next })}
    />
  );
}

function OneResult<Draft extends { measure: Measure }>({ draft, measures, onChange }: FormProps<Draft>): ReactNode {
  return (
    <Field label="Result">
      <Select
        label="Result"
        value={draft.measure.source}
        options={measures.map(({ source, label }) => ({ value: source, label }))}
        onChange={(value) =>
          onChange({ ...draft, measure: measures.find(({ source }) => source === value) ?? draft.measure })
        }
      />
    </Field>
  );
}

export function TraversalForm(props: FormProps<Traversal>): ReactNode {
  const { draft, factors, onChange } = props;
  const engines = [
    { value: "solver", label: "Solver" },
    { value: "simulator", label: "Simulator" },
    { value: "both", label: "Both" },
  ] as const;
  return (
    <>
      <List
        title="Vary"
        items={draft.axes}
        choices={factors}
        choiceOf={(axis) => axis.factor}
        make={(factor) => (draft.axes.length === 0 ? axisAround(factor) : { ...twoLevels(factor), points: 3 })}
        onChange={(axes) => onChange({ ...draft, axes })}
        fields={(axis, replace) => (
          <>
            <Ends span={axis} words={["from", "to"]} onChange={replace} />
            <span className="row">
              <span className="muted">points</span>
              <NumberInput
                label={`${axis.factor.label} points`}
                value={axis.points}
                range={COPIES}
                onCommit={(points = axis.points) => replace({ ...axis, points })}
              />
            </span>
            <Checkbox
              label="Log"
              checked={axis.geometric === true}
              onChange={(geometric) => replace({ ...axis, geometric })}
            />
          </>
        )}
      />
      <Results {...props} />
      <Part title="Compute with">
        <Segmented
          label="Engine"
          value={draft.engine}
          options={engines}
          onChange={(engine) => onChange({ ...draft, engine })}
        />
      </Part>
    </>
  );
}

export function FactorialForm(props: FormProps<Factorial>): ReactNode {
  const { draft, factors, onChange } = props;
  const count = draft.spans.length;
  const full = [2, 3, 4, 5].map((levels) => ({ value: `${levels} 0`, label: `Full, ${levels} levels` }));
  const parts = [...Array(count).keys()].slice(1).flatMap((halvings) => {
    const design = count - halvings <= 10 ? fraction(count, halvings) : undefined;
    const label = `1/${2 ** halvings} fraction: ${2 ** (count - halvings)} runs, resolution ${ROMAN[design?.resolution ?? 0] ?? design?.resolution}`;
    return design ? [{ value: `2 ${halvings}`, label }] : [];
  });
  return (
    <>
      <List
        title="Factors"
        items={draft.spans}
        choices={factors}
        choiceOf={(span) => span.factor}
        make={twoLevels}
        onChange={(spans) => onChange({ ...draft, spans, halvings: spans.length < count ? 0 : draft.halvings })}
        fields={(span, replace) => <Ends span={span} words={["low", "high"]} onChange={replace} />}
      />
      <Part title="Effects">
        <OneResult {...props} />
        <Field label="Design">
          <Select
            label="Design"
            value={`${draft.levels} ${draft.halvings}`}
            options={[...full, ...parts]}
            onChange={(value) => {
              const [levels, halvings] = value.split(" ").map(Number);
              onChange({ ...draft, levels, halvings });
            }}
          />
        </Field>
      </Part>
    </>
  );
}

export function IterationForm(props: FormProps<Iteration>): ReactNode {
  const { draft, factors, onChange } = props;
  return (
    <Part title="Feed back">
      <OneResult {...props} />
      <Field label="Into">
        <Select
          label="Factor"
          value={draft.factor.key}
          options={factors.map(({ key, label }) => ({ value: key, label }))}
          onChange={(value) => onChange({ ...draft, factor: factors.find(({ key }) => key === value) ?? draft.factor })}
        />
      </Field>
      <Field label="By the formula" hint="An LQX expression, in which “result” is the result above">
        <TextInput label="Formula" value={draft.formula} onCommit={(formula) => onChange({ ...draft, formula })} />
      </Field>
      <Field
        label="Step"
        hint="The share of the way to the formula's value that each step goes. Lower it if the values swing."
      >
        <NumberInput
          label="Step"
          value={draft.weight}
          range={WEIGHT}
          onCommit={(weight = draft.weight) => onChange({ ...draft, weight })}
        />
      </Field>
    </Part>
  );
}

export function SensitivityForm(props: FormProps<Sensitivity>): ReactNode {
  const { draft, factors, onChange } = props;
  const movable = factors.filter(({ value, place }) => value > 0 && value < Infinity && place);
  return (
    <>
      <List
        title="Factors"
        items={draft.factors}
        choices={movable}
        choiceOf={itself}
        make={itself}
        onChange={(next) => onChange({ ...draft, factors: next })}
      >
        <Button variant="quiet" onClick={() => onChange({ ...draft, factors: movable })}>
          Take every number
        </Button>
      </List>
      <Results {...props} />
    </>
  );
}

export function SearchForm(props: FormProps<Search>): ReactNode {
  const { draft, factors, onChange } = props;
  const aims = [
    { value: "most", label: "The most load" },
    { value: "fewest", label: "The fewest resources" },
  ] as const;
  const relations = [
    { value: "<=", label: "at most" },
    { value: ">=", label: "at least" },
  ] as const;
  const aimAt = (aim: Search["aim"]): void => {
    const usual =
      aim === "most"
        ? loadFactors(currentModel(), factors).slice(0, 1)
        : capacityFactors(currentModel(), factors).slice(0, 6);
    if (aim !== draft.aim) onChange({ ...draft, aim, spans: usual.map(searchSpan) });
  };
  return (
    <>
      <Part title="Find">
        <Segmented label="Aim" value={draft.aim} options={aims} onChange={aimAt} />
      </Part>
      <Part title="Goal">
        <OneResult {...props} />
        <div className="field">
          <span className="field-label">Must be</span>
          <div className="row">
            <Select
              label="Relation"
              value={draft.relation}
              options={relations}
              onChange={(relation) => onChange({ ...draft, relation })}
            />
            <NumberInput
              label="Goal"
              value={draft.goal}
              onCommit={(goal = draft.goal) => onChange({ ...draft, goal })}
            />
          </div>
        </div>
      </Part>
      <List
        title={draft.aim === "most" ? "Raise, in this order" : "Cut, in this order"}
        items={draft.spans}
        choices={factors}
        choiceOf={(span) => span.factor}
        make={searchSpan}
        onChange={(spans) => onChange({ ...draft, spans })}
        fields={(span, replace) => <Ends span={span} words={["from", "to"]} onChange={replace} />}
      />
    </>
  );
}
