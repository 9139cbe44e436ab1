import { useEffect, useEffectEvent, useState } from "react";
import type { Analysis } from "../../model/analyses";
import type { Model } from "../../model/model";
import { messageOf, solvesAlike, useModel } from "../store";
import { analysisLane, type Question, withProgress } from "./lane";

export interface Analysed<Answer> extends Analysis<Answer> {
  /** The answer is to an earlier model or question. */
  readonly stale: boolean;
  /** What the worker last said, while it works. */
  readonly progress?: string;
  readonly stopped: boolean;
  stop(): void;
  restart(): void;
}

/** The editor's model, which stays the same object while only its diagram changes. */
function useSolvedModel(): Model {
  const model = useModel();
  const [kept, setKept] = useState(model);
  if (solvesAlike(kept, model)) return kept;
  setKept(model);
  return model;
}

/**
 * Keeps an analysis of the editor's model current, on a worker that lives as long as the component. It runs again
 * when the model or `question` changes, and not at all while `question` is undefined.
 */
export function useAnalysis<Answer>(
  question: unknown,
  ask: (model: Model) => Question<Analysis<Answer>>,
): Analysed<Answer> {
  const model = useSolvedModel();
  const [lane] = useState(analysisLane);
  const [attempt, setAttempt] = useState(0);
  const key = question === undefined ? undefined : JSON.stringify([question, attempt]);
  const [last, setLast] = useState<Analysis<Answer> & { model: Model; key: string; stopped?: boolean }>();
  const [progress, setProgress] = useState<string>();
  const jobFor = useEffectEvent(ask);
  useEffect(() => () => lane.cancel(), [lane]);
  useEffect(() => {
    if (key === undefined) {
      lane.cancel();
      return;
    }
    setProgress(undefined);
    lane
      .latest(withProgress(jobFor(model), setProgress))
      .catch(
        (error): Analysis<Answer> => ({
          diagnostics: [
            { severity: "error", code: "analysis-crashed", message: `The analysis stopped: ${messageOf(error)}` },
          ],
        }),
      )
      .then((analysis) => analysis && setLast({ ...analysis, model, key }));
  }, [lane, model, key]);
  const stale = key !== undefined && (last?.model !== model || last.key !== key);
  return {
    answer: key === undefined ? undefined : last?.answer,
    diagnostics: stale || key === undefined ? [] : (last?.diagnostics ?? []),
    stale,
    progress,
    stopped: !stale && last?.stopped === true,
    stop() {
      lane.cancel();
      if (key !== undefined) setLast({ model, key, diagnostics: [], stopped: true });
    },
    restart: () => setAttempt(attempt + 1),
  };
}
