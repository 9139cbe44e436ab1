import { axisAround, type Experiment } from "../../experiments/experiment";
import { factorsIn, problemOf, withExperiment } from "../../experiments/program";
import { factorsOf, measuresOf, withParameters } from "../../experiments/quantities";
import { parametersIn } from "../../model/expression";
import type { ValueTarget } from "../panes";
import { startRun } from "../runs/runner";
import { currentModel, notify } from "../store";
import { firstMeasures, setDraft } from "./drafts";

const TITLES = { factorial: "Factorial design", iteration: "Iteration", sensitivity: "Sensitivity", search: "Search" };

/** Runs an experiment on a copy of the model, so that the model's own numbers and program stay as they are. */
export function runExperiment(experiment: Experiment): void {
  const source = currentModel();
  const factors = factorsIn(experiment);
  const { names } = withParameters(source, factors);
  const { kind } = experiment;
  startRun({
    title: kind === "traversal" ? `Sweep of ${factors.map(({ label }) => label).join(", ")}` : TITLES[kind],
    source,
    model: withExperiment(source, experiment),
    places: new Map(factors.map(({ key, place }, index) => [names[index], key[0] === "$" ? undefined : place])),
    concludes: kind === "search" || kind === "iteration",
  });
}

/** Draws the users' results against one number of the model. The builder holds the sweep afterwards, to refine it. */
export function sweepValue(target: ValueTarget): void {
  // An expression of one parameter is swept through that parameter, and so stays as it is.
  const mentioned = [...new Set(parametersIn(target.value))];
  const name = mentioned.length === 1 ? mentioned[0] : target.toParameter();
  const model = currentModel();
  const factor = factorsOf(model).find(({ key }) => key === name);
  const measures = measuresOf(model);
  const own = measures.filter(
    ({ source }) =>
      /^(decision|processor|task)\(/.test(source) &&
      "name" in target.element &&
      source.includes(`"${target.element.name}"`),
  );
  const sweep: Experiment = {
    kind: "traversal",
    axes: factor ? [axisAround(factor)] : [],
    measures: [...new Set([...firstMeasures(measures), ...own.slice(0, 1)])],
    engine: "solver",
  };
  const problem = problemOf(sweep);
  if (problem) notify({ tone: "warning", message: `${name} cannot be swept. ${problem}` });
  else {
    setDraft(sweep);
    runExperiment(sweep);
  }
}
