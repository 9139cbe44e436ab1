import { createContext, useDeferredValue, useMemo } from "react";
import { type Readings, readingsOf } from "../../diagram/readings";
import { requestPath } from "../../diagram/request-path";
import { useEditor, useModel, useResults } from "../store";
import { type Detail, useDetail } from "./detail";
import { useCanvas } from "./state";

/** How the scene is shown. It may lag behind the model, so that drawing a large diagram never holds up the hand. */
export interface Presentation extends Detail {
  readonly readings?: Readings;
  /** The readings are of an earlier state of the model. */
  readonly stale: boolean;
  /** When present, all that is not among these keys is dimmed. */
  readonly path?: ReadonlySet<string>;
}

export const PresentationContext = createContext<Presentation>({ stale: false, far: false, detailed: () => true });

/** `stale` never lags: it holds from the moment of an edit until the new readings are drawn. */
export function usePresentation(large: boolean): { presentation: Presentation; stale: boolean } {
  const { model: solvedModel, results, stale } = useResults();
  const baseline = useEditor((state) => state.baseline);
  const model = useModel();
  const { timeUnit } = model;
  const shown = useCanvas((state) => state.results);
  const readings = useMemo(
    () => (shown && solvedModel && results ? readingsOf({ ...solvedModel, timeUnit }, results, baseline) : undefined),
    [shown, solvedModel, timeUnit, results, baseline],
  );

  const tracing = useCanvas((state) => state.tracing);
  const traced = useEditor((state) => (tracing && state.selection.length > 0 ? state.selection : undefined));
  const path = useMemo(() => traced && requestPath(model, traced), [model, traced]);

  const detail = useDetail(large);
  const current = useMemo(() => ({ readings, stale, path }), [readings, stale, path]);
  const lagging = useDeferredValue(current);
  const drawn = large ? lagging : current;
  const presentation = useMemo(() => ({ ...drawn, ...detail }), [drawn, detail]);
  return { presentation, stale: stale || presentation.readings !== readings };
}
