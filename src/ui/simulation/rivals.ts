import { useMemo } from "react";
import type { Results } from "../../model/results";
import { currentSolution, indexOf, solvesAlike, useEditor, useResults } from "../store";
import type { Rivals } from "./agreement";
import { type Run, useSimulation } from "./store";

/** The simulation that judges the model as it stands: the idle check, or the user's own if that is more precise. */
export function useJudge(): Run | undefined {
  const model = useEditor((state) => state.model);
  const run = useSimulation((state) => (state.run?.isRunning ? undefined : state.run));
  const check = useSimulation((state) => state.check);
  const widthOf = ({ results }: Run): number => results?.simulation?.precision ?? Number.MAX_VALUE;
  return [run, check]
    .filter((one): one is Run => one !== undefined && solvesAlike(one.model, model))
    .sort((one, other) => widthOf(one) - widthOf(other) || 0)[0];
}

/** A simulation that has not settled can neither confirm nor dispute. */
export function isSettled(results: Results): boolean {
  return !results.diagnostics.some(({ code }) => code === "not-steady");
}

export function useRivals(): Rivals | undefined {
  const solution = useEditor(currentSolution);
  const judge = useJudge();
  return useMemo(() => {
    if (!solution || !judge?.results || !isSettled(judge.results)) return undefined;
    return { model: judge.model, solved: indexOf(solution), simulated: indexOf(judge.results) };
  }, [solution, judge]);
}

/** The rivals, while the solver's results are the ones on show. */
export function useShownRivals(): Rivals | undefined {
  const rivals = useRivals();
  return useResults().index === rivals?.solved ? rivals : undefined;
}
