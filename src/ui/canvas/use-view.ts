import { getViewportForBounds, useReactFlow, useReactFlowStoreApi, useViewportStore } from "@xyflow/react";
import { type RefObject, useEffect, useLayoutEffect, useMemo, useRef } from "react";
import { type Box, bottomOf, boundsOf, clamp, grown, type Point, rightOf } from "../../diagram/geometry";
import { isArranged } from "../../diagram/plan";
import { boxOf } from "../../diagram/scene";
import { taskOf } from "../../model/edit";
import type { ElementRef } from "../../model/element";
import { currentModel, useEditor } from "../store";
import { type CanvasView, currentScene, mounted, useCanvas } from "./state";

export const MIN_ZOOM = 0.01;
export const MAX_ZOOM = 3;
/** A small diagram is not blown up beyond this. */
const FIT_ZOOM = 1.25;
/** What is searched for is shown at least this large. */
const READING_ZOOM = 0.8;
const MARGIN = 28;

function boundsFor(refs: readonly ElementRef[]): Box | undefined {
  const scene = currentScene();
  const boxes = refs.flatMap((ref) => {
    const task = taskOf(currentModel(), ref);
    return boxOf(scene, ref) ?? (task && boxOf(scene, { kind: "task", name: task.name })) ?? [];
  });
  return boxes.length > 0 ? boundsOf(boxes) : undefined;
}

/**
 * Moves the view for commands, for a newly opened model and for what is revealed. Returns what to call when the user
 * pans or zooms: until then, the whole diagram is kept in view as the panels around it change.
 */
export function useView(pointer: RefObject<Point | undefined>): () => void {
  const flow = useReactFlow();
  const { viewportStore } = useReactFlowStoreApi();
  const fitted = useRef(true);

  const view = useMemo((): CanvasView => {
    const frame = (box: Box, least: number, most: number): void => {
      const { width, height } = viewportStore.getState();
      const padding = { x: `${MARGIN}px`, top: `${MARGIN - 8}px`, bottom: `${MARGIN + 8}px` } as const;
      if (width > 0) flow.setViewport(getViewportForBounds(grown(box, 1), width, height, least, most, padding));
    };
    const zoomTo = (zoom: number): void => {
      fitted.current = false;
      flow.zoomTo(clamp(zoom, MIN_ZOOM, MAX_ZOOM));
    };
    const fitTo = (refs?: readonly ElementRef[]): void => {
      const { bounds } = currentScene();
      fitted.current = !refs;
      frame(
        (refs && boundsFor(refs)) ?? (bounds.width > 0 ? bounds : { x: 0, y: 0, width: 10_000, height: 10_000 }),
        bounds.width > 0 ? MIN_ZOOM : 1,
        FIT_ZOOM,
      );
    };
    return {
      fit: fitTo,
      zoomTo,
      zoomBy: (factor) => zoomTo(flow.getZoom() * factor),
      show(refs, legibly) {
        const box = boundsFor(refs);
        if (!box) return;
        const {
          width,
          height,
          transform: [x, y, zoom],
        } = viewportStore.getState();
        const lack = (start: number, end: number, size: number): number =>
          Math.max(0, 12 - start) + Math.min(0, size - 12 - end);
        const by = {
          x: lack(box.x * zoom + x, rightOf(box) * zoom + x, width),
          y: lack(box.y * zoom + y, bottomOf(box) * zoom + y, height),
        };
        const tooSmall = legibly && zoom < 0.6;
        if (by.x === 0 && by.y === 0 && !tooSmall && box.width * zoom < width && box.height * zoom < height) return;
        if (fitted.current && !tooSmall && zoom > READING_ZOOM) return fitTo();
        fitted.current = false;
        if (legibly || box.width * zoom > width - 24 || box.height * zoom > height - 24)
          frame(box, MIN_ZOOM, legibly ? Math.max(zoom, READING_ZOOM) : zoom);
        else flow.setViewport({ x: x + by.x + Math.sign(by.x) * 40, y: y + by.y + Math.sign(by.y) * 40, zoom });
      },
      pointer: () => pointer.current && flow.screenToFlowPosition(pointer.current),
      centre() {
        const {
          width,
          height,
          transform: [x, y, zoom],
        } = viewportStore.getState();
        return { x: (width / 2 - x) / zoom, y: (height / 2 - y) / zoom };
      },
    };
  }, [flow, viewportStore, pointer]);

  useEffect(() => {
    mounted.view = view;
    const stop = useEditor.subscribe(({ opened, revealed, model }, before) => {
      if (opened !== before.opened) {
        useCanvas.setState({ editing: undefined, tracing: false });
        view.fit();
      } else if (revealed && revealed !== before.revealed) view.show(revealed.elements, true);
      // A diagram that lays itself out may go anywhere, so the view follows it.
      else if (fitted.current && model !== before.model && !isArranged(model)) view.fit();
    });
    return () => {
      stop();
      mounted.view = undefined;
    };
  }, [view]);

  const size = useViewportStore(({ width, height }) => `${width} ${height}`);
  useLayoutEffect(() => {
    if (size && flow.viewportInitialized && fitted.current) view.fit();
  }, [view, size, flow.viewportInitialized]);

  return () => {
    fitted.current = false;
  };
}
