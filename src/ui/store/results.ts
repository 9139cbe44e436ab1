import { useShallow } from "zustand/react/shallow";
import type { Model } from "../../model/model";
import { indexResults, type ResultIndex, type Results } from "../../model/results";
import { type EditorState, type ResultsOf, useEditor } from "./editor";

const SOLVED_PARTS = [
  "processors",
  "groups",
  "tasks",
  "decisions",
  "parameters",
  "pragmas",
  "settings",
  "spex",
  "lqx",
] as const;

/** Whether results of one model hold for the other: they differ at most in diagram, title and time unit. */
export function solvesAlike(one: Model, other: Model): boolean {
  return SOLVED_PARTS.every((part) => one[part] === other[part]);
}

const indices = new WeakMap<Results, ResultIndex>();

/** The same index for the same results, so that it can be a dependency of hooks. */
export function indexOf(results: Results): ResultIndex {
  const index = indices.get(results) ?? indexResults(results);
  indices.set(results, index);
  return index;
}

/** What the diagram and the tables show. */
export interface ResultsView extends Partial<ResultsOf> {
  readonly index?: ResultIndex;
  /** The results are of an earlier state of the model, and must not look current. */
  readonly stale: boolean;
  /** The pinned results that these are compared with. */
  readonly baseline?: ResultIndex;
}

export function resultsView({ model, shown, solution, baseline }: EditorState): ResultsView {
  const source = shown && solvesAlike(shown.model, model) ? shown : solution;
  if (!source) return { stale: false };
  return {
    ...source,
    index: indexOf(source.results),
    stale: !solvesAlike(source.model, model),
    baseline: baseline && indexOf(baseline.results),
  };
}

export function useResults(): ResultsView {
  return useEditor(useShallow(resultsView));
}

/** The solver's results for the model as it stands, whatever is shown. */
export function currentSolution({ model, solution }: EditorState): Results | undefined {
  return solution && solvesAlike(solution.model, model) ? solution.results : undefined;
}

/**
 * Shows these results on the diagram and in the tables, until the model changes. `model` is the editor's model at the
 * time that they were asked for. Without an argument, goes back to the solver's.
 */
export function showResults(shown?: ResultsOf): void {
  useEditor.setState({ shown });
}
