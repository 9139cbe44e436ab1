import { getViewportForBounds, useReactFlow, useReactFlowStoreApi, useViewportStore } from "@xyflow/react";
import { type RefObject, useEffect, useLayoutEffect, useMemo, useRef } from "react";
import { type Box, boundsOf, centreOf, clamp, type Point } from "../../diagram/geometry";
import { isArranged } from "../../diagram/plan";
import { boxOf } from "../../diagram/scene";
import { taskOf } from "../../model/edit";
import type { ElementRef } from "../../model/element";
import { currentModel, useEditor, useLayout } from "../store";
import { type CanvasView, currentScene, mounted, useCanvas } from "./state";

export const MIN_ZOOM = 0.01;
export const MAX_ZOOM = 3;
/** A small diagram is not blown up beyond this. */
const FIT_ZOOM = 1.25;
const PRESENTING_ZOOM = 2;
/** What is searched for is shown at least this large. */
const READING_ZOOM = 0.8;
/** Buttons float over the top and the bottom. */
const PADDING = { x: "28px", top: "42px", bottom: "56px" } as const;

function boundsFor(refs: readonly ElementRef[]): Box | undefined {
  const scene = currentScene();
  const boxes = refs.flatMap((ref) => {
    const task = taskOf(currentModel(), ref);
    return boxOf(scene, ref) ?? (task && boxOf(scene, { kind: "task", name: task.name })) ?? [];
  });
  return boxes.length > 0 ? boundsOf(boxes) : undefined;
}

/** The pan that brings a stretch of the window within `size`, with some room to spare. */
function panFor(start: number, length: number, size: number): number {
  const lack = Math.max(0, 12 - start) + Math.min(0, size - 12 - start - length);
  return lack + Math.sign(lack) * clamp((size - length) / 2 - 12, 0, 40);
}

/**
 * Moves the view for commands, for a newly opened model and for what is revealed. Returns what to call when the user
 * pans or zooms: until then, the whole diagram is kept in view as the panels around it change.
 */
export function useView(pointer: RefObject<Point | undefined>): () => void {
  const flow = useReactFlow();
  const { viewportStore } = useReactFlowStoreApi();
  /** What is kept in view until the user moves it. */
  const kept = useRef<"all" | Box | undefined>("all");

  const view = useMemo((): CanvasView => {
    const setFrame = (box: Box, most: number, padding: typeof PADDING | 0 = PADDING): void => {
      const { width, height } = viewportStore.getState();
      if (width > 0) flow.setViewport(getViewportForBounds(box, width, height, MIN_ZOOM, most, padding));
    };
    const inView = (): Box => {
      const { width, height, transform } = viewportStore.getState();
      const [x, y, zoom] = transform;
      return { x: -x / zoom, y: -y / zoom, width: width / zoom, height: height / zoom };
    };
    const zoomTo = (zoom: number): void => {
      kept.current = undefined;
      flow.zoomTo(clamp(zoom, MIN_ZOOM, MAX_ZOOM));
    };
    const fitTo = (refs?: readonly ElementRef[]): void => {
      const box = (refs && boundsFor(refs)) ?? currentScene().bounds;
      kept.current = refs ? undefined : "all";
      if (box.width === 0) flow.setViewport({ x: 0, y: 0, zoom: 1 });
      else setFrame(box, useLayout.getState().bare ? PRESENTING_ZOOM : FIT_ZOOM);
    };
    const show = (refs: readonly ElementRef[], legibly = false): void => {
      const box = boundsFor(refs);
      if (!box) return;
      const { width, height, transform } = viewportStore.getState();
      const [x, y, zoom] = transform;
      const by = {
        x: panFor(box.x * zoom + x, box.width * zoom, width),
        y: panFor(box.y * zoom + y, box.height * zoom, height),
      };
      const tooSmall = legibly && zoom < 0.6;
      const tooLarge = box.width * zoom > width - 24 || box.height * zoom > height - 24;
      if (by.x === 0 && by.y === 0 && !tooSmall && !tooLarge) return;
      if (kept.current === "all" && zoom > READING_ZOOM) {
        fitTo();
        return;
      }
      kept.current = undefined;
      if (legibly || tooLarge) setFrame(box, legibly ? Math.max(zoom, READING_ZOOM) : zoom);
      else flow.setViewport({ x: x + by.x, y: y + by.y, zoom });
    };
    return {
      fit: fitTo,
      show,
      zoomTo,
      zoomBy: (factor) => zoomTo(flow.getZoom() * factor),
      framed: () => (kept.current === "all" ? undefined : inView()),
      frame(box) {
        kept.current = box;
        setFrame(box, MAX_ZOOM, 0);
      },
      pointer: () => pointer.current && flow.screenToFlowPosition(pointer.current),
      centre: () => centreOf(inView()),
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
      else if (kept.current === "all" && model !== before.model && !isArranged(model)) view.fit();
    });
    return () => {
      stop();
      mounted.view = undefined;
    };
  }, [view]);

  const size = useViewportStore(({ width, height }) => `${width} ${height}`);
  useLayoutEffect(() => {
    if (!size || !flow.viewportInitialized || !kept.current) return;
    if (kept.current === "all") view.fit();
    else view.frame(kept.current);
  }, [view, size, flow.viewportInitialized]);

  return () => {
    kept.current = undefined;
  };
}
