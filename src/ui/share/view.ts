import { elementKey } from "../../model/element";
import { mounted } from "../canvas/state";
import { PANES } from "../panes";
import { currentModel, select, showPane, useEditor, useLayout } from "../store";
import type { View } from "./content";
import { elementsByKey } from "./elements";

const WAIT_FRAMES = 600;

export function currentView(): View {
  const { panes, open } = useLayout.getState();
  return {
    frame: mounted.view?.framed(),
    selection: useEditor.getState().selection.map(elementKey),
    panes: PANES.filter(({ id, area }) => open[area] && panes[area] === id).map(({ id }) => id),
  };
}

/** At the start the diagram is not there yet, and panes that open take a frame or two to find their size. */
function frameWhenShown(frame: NonNullable<View["frame"]>, framesLeft: number, settling = 3): void {
  if (mounted.view && settling === 0) mounted.view.frame(frame);
  else if (framesLeft > 0)
    requestAnimationFrame(() => frameWhenShown(frame, framesLeft - 1, mounted.view ? settling - 1 : settling));
}

export function showView({ frame, selection, panes }: View): void {
  for (const { id, area } of PANES) if (panes.includes(id)) showPane(area, id);
  select(elementsByKey(currentModel(), selection));
  if (frame) frameWhenShown(frame, WAIT_FRAMES);
}
