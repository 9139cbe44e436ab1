import { indented } from "../lqx/sources";
import { parseProgram } from "../lqx/syntax/parse";
import { parametersSetByProgram } from "../model/check/program";
import { parametersUsed } from "../model/edit/values";
import type { Model } from "../model/model";
import { type Experiment, levelsOf, type NameOf, type Span } from "./experiment";
import { factorialLines, fraction } from "./factorial";
import { iterationLines } from "./iteration";
import { type Factor, withParameters } from "./quantities";
import { searchLines } from "./search";
import { sensitivityLines } from "./sensitivity";
import { traversalLines } from "./traversal";

const MAX_POINTS = 1_000_000;
const MAX_RUNS = 4096;

function spansOf(experiment: Experiment): readonly Span[] {
  if (experiment.kind === "traversal") return experiment.axes;
  return "spans" in experiment ? experiment.spans : [];
}

export function factorsIn(experiment: Experiment): readonly Factor[] {
  if (experiment.kind === "iteration") return [experiment.factor];
  return experiment.kind === "sensitivity" ? experiment.factors : spansOf(experiment).map(({ factor }) => factor);
}

/** The number of solutions, where it is known beforehand. */
export function solutionsOf(experiment: Experiment): number | undefined {
  if (experiment.kind === "sensitivity") return 1 + 2 * experiment.factors.length;
  if (experiment.kind === "traversal") {
    const each = experiment.engine === "both" ? 2 : 1;
    return experiment.axes.reduce(
      (all, axis) => all * (axis.points > MAX_POINTS ? axis.points : levelsOf(axis).length),
      each,
    );
  }
  if (experiment.kind !== "factorial") return undefined;
  const { spans, levels, halvings } = experiment;
  if (halvings > 0) return 2 ** (spans.length - halvings);
  return spans.reduce((all, span) => all * levelsOf({ ...span, points: levels }).length, 1);
}

function spanProblem({ factor: { label, least, most, isWhole }, low, high }: Span): string | undefined {
  if (!(low < high)) return `The range of ${label} must go from a smaller number to a larger one.`;
  if (low < least) return `${label} must be ${least === Number.MIN_VALUE ? "above 0" : `${least} or more`}.`;
  if (high > most) return `${label} must be ${most} or less.`;
  return isWhole && !(Number.isInteger(low) && Number.isInteger(high)) ? `${label} takes whole numbers.` : undefined;
}

/** Why an experiment cannot be run, if it cannot. */
export function problemOf(experiment: Experiment): string | undefined {
  const factors = factorsIn(experiment);
  if (factors.length === 0) return "Choose something to vary.";
  if ("measures" in experiment && experiment.measures.length === 0) return "Choose a result to watch.";
  const twice = factors.find((factor, index) => factors.findIndex(({ key }) => key === factor.key) < index);
  if (twice) return `${twice.label} is chosen twice.`;
  const ofSpan = spansOf(experiment).map(spanProblem).find(Boolean);
  if (ofSpan) return ofSpan;
  const most = experiment.kind === "factorial" ? MAX_RUNS : MAX_POINTS;
  if ((solutionsOf(experiment) ?? 0) > most) return `That is more than ${most.toLocaleString("en")} solutions.`;
  switch (experiment.kind) {
    case "traversal":
      return experiment.axes.some((axis) => axis.geometric && axis.low <= 0)
        ? "Equal ratios need a range above 0."
        : undefined;
    case "factorial":
      return fraction(factors.length, experiment.halvings) ? undefined : "So few runs cannot tell these factors apart.";
    case "iteration": {
      const [fault] = parseProgram(`next = (${experiment.formula});`, () => "").diagnostics;
      return fault && `The formula cannot be read: ${fault.message}`;
    }
    case "sensitivity": {
      const fixed = factors.find(({ value }) => !Number.isFinite(value) || value === 0);
      return fixed && `${fixed.label} needs a value other than 0, to be changed by 1%.`;
    }
    default:
      return undefined;
  }
}

function linesOf(experiment: Experiment, nameOf: NameOf): string[] {
  switch (experiment.kind) {
    case "traversal":
      return traversalLines(experiment, nameOf);
    case "factorial":
      return factorialLines(experiment, nameOf);
    case "iteration":
      return iterationLines(experiment, nameOf);
    case "sensitivity":
      return sensitivityLines(experiment, nameOf);
    case "search":
      return searchLines(experiment, nameOf);
  }
}

/** The experiment takes the program's place, so the constants that only the program set become defaults. */
function withConstants(model: Model): Model {
  const missing = parametersUsed(model);
  for (const { name } of model.parameters) missing.delete(name);
  const constants = [...parametersSetByProgram(model)].flatMap(([name, value]) =>
    value !== undefined && missing.has(name) ? [{ name, value }] : [],
  );
  return constants.length > 0 ? { ...model, parameters: [...model.parameters, ...constants] } : model;
}

/** The model that carries out an experiment: with a parameter for each factor, and the experiment as its LQX. */
export function withExperiment(source: Model, experiment: Experiment): Model {
  const factors = factorsIn(experiment);
  const { model, names } = withParameters(withConstants(source), factors);
  return { ...model, lqx: indented(linesOf(experiment, (factor) => names[factors.indexOf(factor)])) };
}
