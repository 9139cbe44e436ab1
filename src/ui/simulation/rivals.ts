import { useDeferredValue, useSyncExternalStore } from "react";
import type { Results } from "../../model/results";
import { currentModel, currentSolution, indexOf, resultsView, solvesAlike, useEditor } from "../store";
import type { Rivals } from "./agreement";
import { type Run, useSimulation } from "./store";

/** A table holds hundreds of marks. Each has one subscription, and is drawn again only when its answer changes. */
function subscribe(onChange: () => void): () => void {
  const stops = [useEditor.subscribe(onChange), useSimulation.subscribe(onChange)];
  return () => {
    for (const stop of stops) stop();
  };
}

function currentJudge(): Run | undefined {
  const { run, check } = useSimulation.getState();
  const widthOf = ({ results }: Run): number => results?.simulation?.precision ?? Number.MAX_VALUE;
  return [run?.isRunning ? undefined : run, check]
    .filter((one): one is Run => one !== undefined && solvesAlike(one.model, currentModel()))
    .sort((one, other) => widthOf(one) - widthOf(other) || 0)[0];
}

/** The simulation that judges the model as it stands: the idle check, or the user's own if that is more precise. */
export function useJudge(): Run | undefined {
  return useSyncExternalStore(subscribe, currentJudge);
}

/** A simulation that has not settled can neither confirm nor dispute. */
export function isSettled(results: Results): boolean {
  return !results.diagnostics.some(({ code }) => code === "not-steady");
}

let last: { solution: Results; judge: Run; rivals: Rivals } | undefined;

function currentRivals(): Rivals | undefined {
  const [solution, judge] = [currentSolution(useEditor.getState()), currentJudge()];
  if (!solution || !judge?.results || !isSettled(judge.results)) return undefined;
  if (last?.solution !== solution || last.judge !== judge) {
    const rivals = { model: judge.model, solved: indexOf(solution), simulated: indexOf(judge.results) };
    last = { solution, judge, rivals };
  }
  return last.rivals;
}

export function useRivals(): Rivals | undefined {
  return useSyncExternalStore(subscribe, currentRivals);
}

function shownRivals(): Rivals | undefined {
  const rivals = currentRivals();
  return rivals && resultsView(useEditor.getState()).index === rivals.solved ? rivals : undefined;
}

/** The rivals, while the solver's results are the ones on show. They go at once, and come when the page has time. */
export function useShownRivals(): Rivals | undefined {
  const rivals = useSyncExternalStore(subscribe, shownRivals);
  return useDeferredValue(rivals) === rivals ? rivals : undefined;
}
