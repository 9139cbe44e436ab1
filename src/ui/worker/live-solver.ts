import type { Outcome } from "../../engine/outcome";
import { hasErrors } from "../../model/diagnostic";
import type { Model } from "../../model/model";
import { type EditorState, isMisread, messageOf, solvesAlike, useEditor } from "../store";
import { engineLane } from ".";
import { lacksOnlyNumbers, SET_BY_PROGRAM } from "./programmed";

/** From this size a solution may take long enough that the checks are worth showing before it. */
const MANY_TASKS = 20;

const lane = engineLane();

function settle(model: Model, outcome: Outcome): void {
  const { results } = outcome;
  useEditor.setState({
    verdict: { ...outcome, model, pending: false },
    ...(results && { solution: { model, results, label: "Solver" } }),
  });
}

function failure(error: unknown): Outcome {
  const message = `The solver stopped: ${messageOf(error)} Your model is safe, and the solver starts afresh with the next change.`;
  return { diagnostics: [{ severity: "error", code: "solver-crashed", message }] };
}

async function update(state: EditorState): Promise<void> {
  const { model, opened } = state;
  const isWanted = (): boolean =>
    useEditor.getState().opened === opened && solvesAlike(useEditor.getState().model, model);
  try {
    const outcome = await lane.latest(async (api): Promise<Outcome> => {
      if (model.tasks.length === 0) return { diagnostics: [] };
      if (isMisread(state)) return { diagnostics: await api.checkModel(model) };
      if (model.tasks.length >= MANY_TASKS) {
        const diagnostics = await api.checkModel(model);
        if (isWanted()) useEditor.setState({ verdict: { model, diagnostics, pending: true } });
      }
      const answer = await api.solve(model);
      if (lacksOnlyNumbers(answer)) {
        const checks = await api.checkModel(model);
        if (!hasErrors(checks)) return { diagnostics: [...checks, SET_BY_PROGRAM] };
      }
      // While a slider moves, every answer is overtaken. It is still the nearest one, and is shown as stale.
      if (answer.results && !isWanted() && useEditor.getState().opened === opened) {
        useEditor.setState({ solution: { model, results: answer.results, label: "Solver" } });
      }
      return answer;
    });
    if (outcome) settle(model, outcome);
  } catch (error) {
    settle(model, failure(error));
  }
}

export function solveAgain(): void {
  useEditor.setState({ verdict: undefined });
  update(useEditor.getState());
}

/** Solves the model whenever it changes. */
export function solveOnEveryEdit(): void {
  useEditor.subscribe((now, before) => {
    const changed =
      now.opened !== before.opened || !solvesAlike(now.model, before.model) || isMisread(now) !== isMisread(before);
    if (changed) update(now);
  });
}
