import { type ReactNode, useEffect, useState } from "react";
import { candidatesFor, judge, type Suggestion } from "../../insight/suggestions";
import type { Results } from "../../model/results";
import { Button, formatChange } from "../controls";
import { currentSolution, edit, messageOf, useEditor } from "../store";
import { engineLane } from "../worker";

/** So that nothing is tried while a slider is moving. */
const SETTLE_MS = 300;

const lane = engineLane();

interface Trials {
  /** The results that they improve on. */
  readonly on: Results;
  readonly helpful: readonly Suggestion[];
  readonly left: number;
  readonly failure?: string;
}

/** Solves each candidate change in turn, and reports as it goes. */
function useTrials(): Trials | undefined {
  const results = useEditor(currentSolution);
  const [trials, setTrials] = useState<Trials>();
  useEffect(() => {
    if (!results?.converged) return;
    let wanted = true;
    const tryAll = async (): Promise<void> => {
      const { model } = useEditor.getState();
      const candidates = candidatesFor(model, results);
      let helpful: Suggestion[] = [];
      setTrials({ on: results, helpful, left: candidates.length });
      for (const [at, candidate] of candidates.entries()) {
        const outcome = await lane.latest((api) => api.solve(candidate.change(model)));
        if (!wanted) return;
        const suggestion = judge(candidate, model, results, outcome?.results);
        if (suggestion) helpful = [...helpful, suggestion].sort((one, other) => other.gain - one.gain);
        setTrials({ on: results, helpful, left: candidates.length - at - 1 });
      }
    };
    const timer = setTimeout(
      () => tryAll().catch((error) => setTrials({ on: results, helpful: [], left: 0, failure: messageOf(error) })),
      SETTLE_MS,
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [results]);
  useEffect(() => () => lane.cancel(), []);
  return trials?.on === results ? trials : undefined;
}

function effectOf({ before, after }: Suggestion): string {
  return [
    ["Throughput", formatChange(before.throughput, after.throughput)],
    ["Response", formatChange(before.responseTime, after.responseTime)],
    ["Success", formatChange(before.success, after.success, true)],
  ]
    .filter(([, change]) => change !== "same")
    .map((words) => words.join(" ").replaceAll(" ", "\u00a0"))
    .join(" · ");
}

function progressOf(trials: Trials | undefined, solvable: boolean): string | undefined {
  if (!solvable) return "Changes are tried once the solver has found a steady state.";
  if (!trials || trials.left > 0) return "Solving the model with each change…";
  if (trials.failure) return `The solver stopped: ${trials.failure}`;
  return trials.helpful.length === 0
    ? "None of the changes tried (more threads, more cores, less demand) helps by much."
    : undefined;
}

/** The changes that help most, each checked by solving it. */
export function Suggestions(): ReactNode {
  const trials = useTrials();
  const solvable = useEditor(({ verdict }) => !verdict || verdict.pending || verdict.results?.converged === true);
  const progress = progressOf(trials, solvable);
  return (
    <section aria-label="What would help">
      <div className="insight-head">
        <h3>What would help</h3>
      </div>
      <ul>
        {trials?.helpful.map((suggestion) => (
          <li key={suggestion.title} className="suggestion">
            <p>{suggestion.title}</p>
            <Button aria-label={`Apply ${suggestion.title}`} onClick={() => edit(suggestion.change)}>
              Apply
            </Button>
            <p className="muted">{effectOf(suggestion)}</p>
          </li>
        ))}
      </ul>
      {progress && <p className="muted">{progress}</p>}
    </section>
  );
}
