import { Play, Square } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import type { Experiment } from "../../experiments/experiment";
import { problemOf, solutionsOf, withExperiment } from "../../experiments/program";
import { factorsOf, measuresOf } from "../../experiments/quantities";
import { Button, Callout, Empty, Select } from "../controls";
import { stopRun } from "../runs/runner";
import { activeRun, useRuns } from "../runs/store";
import { currentModel, edit, notify, showPane, undo, useModel } from "../store";
import { firstExperiment, type Kind, refreshed, setDraft, useDrafts } from "./drafts";
import { FactorialForm, IterationForm, SearchForm, SensitivityForm, TraversalForm } from "./forms";
import type { Choices } from "./lists";
import { runExperiment } from "./run-experiment";
import "./builder.css";

const KINDS: readonly { value: Kind; label: string; purpose: string }[] = [
  {
    value: "traversal",
    label: "Sweep",
    purpose: "Draws results against a number. A second number gives a family of curves, or a heat map.",
  },
  {
    value: "factorial",
    label: "Factorial design",
    purpose: "Tries numbers at a low and a high level, and ranks their effects, alone and in pairs.",
  },
  {
    value: "iteration",
    label: "Model iteration",
    purpose: "Solves a model in which a number depends on a result, until the two agree.",
  },
  {
    value: "sensitivity",
    label: "Sensitivity",
    purpose: "Ranks numbers by how much a small change of each moves a result.",
  },
  {
    value: "search",
    label: "Search",
    purpose: "Finds the most users, or the fewest threads and cores, that still meet a goal.",
  },
];

function Form({ draft, ...choices }: Choices & { draft: Experiment }): ReactNode {
  const shared = { ...choices, onChange: setDraft };
  switch (draft.kind) {
    case "traversal":
      return <TraversalForm {...shared} draft={draft} />;
    case "factorial":
      return <FactorialForm {...shared} draft={draft} />;
    case "iteration":
      return <IterationForm {...shared} draft={draft} />;
    case "sensitivity":
      return <SensitivityForm {...shared} draft={draft} />;
    case "search":
      return <SearchForm {...shared} draft={draft} />;
  }
}

function editAsProgram(experiment: Experiment): void {
  const replaces = Boolean(currentModel().lqx?.trim());
  edit((model) => withExperiment(model, experiment));
  const changed = currentModel();
  const back = { label: "Undo", run: () => currentModel() === changed && undo() };
  if (replaces)
    notify({ tone: "warning", message: "The experiment has taken the place of the model's program.", actions: [back] });
  showPane("side", "program");
}

/** Experiments without code. Each is run as the LQX program that “Edit as LQX” shows. */
export function Builder(): ReactNode {
  const model = useModel();
  const { kind, drafts } = useDrafts();
  const running = useRuns((state) => activeRun(state) !== undefined);
  const choices = useMemo(() => ({ factors: factorsOf(model), measures: measuresOf(model) }), [model]);
  const fresh = (draft?: Experiment): Experiment | undefined =>
    draft && refreshed(draft, choices.factors, choices.measures);
  const draft = fresh(drafts[kind]) ?? fresh(firstExperiment(kind, model));
  if (!draft) return <Empty>An experiment needs a model. Add users and a task for them to call.</Empty>;
  const problem = problemOf(draft);
  const solutions = problem ? undefined : solutionsOf(draft);
  return (
    <div className="pane">
      <div className="pane-bar builder-bar">
        <Select
          label="Kind of experiment"
          value={kind}
          options={KINDS}
          onChange={(next) => useDrafts.setState({ kind: next })}
        />
        <span className="spacer" />
        <Button variant="quiet" disabled={problem !== undefined} onClick={() => editAsProgram(draft)}>
          Edit as LQX
        </Button>
        {running ? (
          <Button icon={Square} onClick={stopRun}>
            Stop
          </Button>
        ) : (
          <Button variant="primary" icon={Play} disabled={problem !== undefined} onClick={() => runExperiment(draft)}>
            Run
          </Button>
        )}
      </div>
      <div className="pane-body builder">
        <p className="muted">
          {KINDS.find(({ value }) => value === kind)?.purpose}{" "}
          {solutions !== undefined && `It takes ${solutions.toLocaleString("en")} solutions.`}
        </p>
        {problem && <Callout tone="warning">{problem}</Callout>}
        <Form draft={draft} {...choices} />
      </div>
    </div>
  );
}
