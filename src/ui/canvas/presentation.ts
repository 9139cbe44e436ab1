import { useViewportStore } from "@xyflow/react";
import { createContext, useDeferredValue, useMemo } from "react";
import { FAR_ZOOM } from "../../diagram/far-view";
import { type Box, overlaps } from "../../diagram/geometry";
import { type Readings, readingsOf } from "../../diagram/readings";
import { requestPath } from "../../diagram/request-path";
import { useEditor, useModel, useResults } from "../store";
import { useCanvas } from "./state";

/** How the scene is shown. It may lag behind the model, so that drawing a large diagram never holds up the hand. */
export interface Presentation {
  readonly readings?: Readings;
  /** The readings are of an earlier state of the model. */
  readonly stale: boolean;
  /** When present, all that is not among these keys is dimmed. */
  readonly path?: ReadonlySet<string>;
  readonly far: boolean;
  /** Whether what lies in this box is drawn in full. */
  detailed(box: Box): boolean;
}

export const PresentationContext = createContext<Presentation>({ stale: false, far: false, detailed: () => true });

/** With more nodes than this, only those in and around the view are drawn in full. */
const MANY_NODES = 60;
const TILE = 600;

/** `stale` never lags: it holds from the moment of an edit until the new readings are drawn. */
export function usePresentation(nodes: number): { presentation: Presentation; stale: boolean } {
  const { model: solvedModel, results, baseline, stale } = useResults();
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

  // A text, so that it changes only when the view enters other tiles.
  const tiles = useViewportStore(({ transform: [x, y, zoom], width, height }) => {
    if (zoom < FAR_ZOOM) return "none";
    if (nodes <= MANY_NODES) return "all";
    return [-x, -y, width - x, height - y].map((edge, at) => Math.round(edge / zoom / TILE) + (at < 2 ? -1 : 1)).join();
  });
  const detailed = useMemo(() => {
    if (tiles === "none" || tiles === "all") return (): boolean => tiles === "all";
    const [x, y, right, bottom] = tiles.split(",").map((tile) => Number(tile) * TILE);
    return (box: Box): boolean => overlaps(box, { x, y, width: right - x, height: bottom - y });
  }, [tiles]);

  const far = tiles === "none";
  const current = useMemo(() => ({ readings, stale, path, far, detailed }), [readings, stale, path, far, detailed]);
  const lagging = useDeferredValue(current);
  const presentation = nodes > MANY_NODES ? lagging : current;
  return { presentation, stale: stale || presentation.readings !== readings };
}
