import { Maximize, Route, ZoomIn, ZoomOut } from "lucide-react";
import { processorView } from "../../../diagram/plan";
import { updateDiagram } from "../../../model/edit";
import type { Command } from "../../commands/command";
import { currentModel, edit } from "../../store";
import { foldableTasks, toggleFold } from "../actions";
import { changeSettings, currentSelection, hasMinimap, mounted, useCanvas } from "../state";
import { hasSelection } from "./conditions";

const zoom = { menu: "View", section: "diagram", submenu: "Zoom" } as const;

export const zoomInCommand: Command = {
  ...zoom,
  name: "zoom-in",
  label: "Zoom in",
  shortcut: ["+", "="],
  icon: ZoomIn,
  run: () => mounted.view?.zoomBy(1.25),
};
export const zoomOutCommand: Command = {
  ...zoom,
  name: "zoom-out",
  label: "Zoom out",
  shortcut: "-",
  icon: ZoomOut,
  run: () => mounted.view?.zoomBy(0.8),
};
export const actualSizeCommand: Command = {
  ...zoom,
  name: "zoom-actual",
  label: "Zoom to 100%",
  shortcut: "0",
  run: () => mounted.view?.zoomTo(1),
};
export const fitCommand: Command = {
  ...zoom,
  name: "zoom-fit",
  label: "Zoom to fit",
  shortcut: "1",
  icon: Maximize,
  run: () => mounted.view?.fit(),
};

const show = { menu: "View", section: "diagram" } as const;

export const traceCommand: Command = {
  ...show,
  name: "trace",
  label: "Highlight a request's path",
  shortcut: "H",
  icon: Route,
  keywords: ["trace", "follow"],
  checked: () => useCanvas.getState().tracing,
  run: () => useCanvas.setState(({ tracing }) => ({ tracing: !tracing })),
};

export const foldCommand: Command = {
  ...show,
  name: "fold",
  label: "Fold or unfold activities",
  shortcut: "F",
  enabled: ({ model, selection }) => foldableTasks(model, selection).length > 0,
  run: toggleFold,
};

export const viewCommands: readonly Command[] = [
  zoomInCommand,
  zoomOutCommand,
  actualSizeCommand,
  fitCommand,
  {
    ...zoom,
    name: "zoom-selection",
    label: "Zoom to the selection",
    shortcut: "2",
    enabled: hasSelection,
    run: () => mounted.view?.fit(currentSelection()),
  },
  ...(["nodes", "badges", "hidden"] as const).map(
    (view): Command => ({
      ...show,
      name: `processors-${view}`,
      label: view === "hidden" ? "Hide processors" : `Processors as ${view}`,
      submenu: "Processors",
      checked: ({ model }) => processorView(model) === view,
      run: () => edit((model) => updateDiagram(model, { processors: view })),
    }),
  ),
  foldCommand,
  traceCommand,
  ...(
    [
      ["results", "Results on the diagram"],
      ["snap", "Snap to other elements and the grid"],
    ] as const
  ).map(
    ([setting, label]): Command => ({
      ...show,
      name: `canvas-${setting}`,
      label,
      checked: () => useCanvas.getState()[setting],
      run: () => changeSettings({ [setting]: !useCanvas.getState()[setting] }),
    }),
  ),
  {
    ...show,
    name: "minimap",
    label: "Minimap",
    checked: ({ model }) => hasMinimap(useCanvas.getState(), model),
    run: () => changeSettings({ minimap: !hasMinimap(useCanvas.getState(), currentModel()) }),
  },
];
