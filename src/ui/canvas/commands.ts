import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignHorizontalSpaceBetween,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignVerticalSpaceBetween,
  Boxes,
  ClipboardPaste,
  Copy,
  CopyPlus,
  Cpu,
  FileImage,
  Maximize,
  Network,
  Route,
  Scissors,
  Server,
  Split,
  SquarePlus,
  StickyNote,
  Trash2,
  Users,
  ZoomIn,
  ZoomOut,
} from "lucide-react";
import { type Alignment, unpinned } from "../../diagram/placing";
import { processorView } from "../../diagram/plan";
import { addDecision, addEntry, updateDiagram } from "../../model/edit";
import type { Command } from "../commands/command";
import { currentModel, type EditorState, edit } from "../store";
import {
  align,
  create,
  deleteSelection,
  duplicateSelection,
  foldableTasks,
  insertGroup,
  insertNote,
  insertProcessor,
  insertTask,
  selectAll,
  selectedTasks,
  toggleFold,
} from "./actions";
import { changeSettings, currentSelection, hasMinimap, mounted, useCanvas } from "./state";

const hasSelection = ({ selection }: EditorState): boolean => selection.some(({ kind }) => kind !== "model");
const hasTasks = ({ model }: EditorState): boolean => model.tasks.length > 0;

const insert = { menu: "Insert", section: "elements", button: "tools" } as const;

const insertCommands: readonly Command[] = [
  {
    ...insert,
    name: "add-users",
    label: "Add users",
    shortcut: "U",
    icon: Users,
    keywords: ["reference task", "clients", "customers"],
    run: () => insertTask(true),
  },
  {
    ...insert,
    name: "add-task",
    label: "Add task",
    shortcut: "T",
    icon: Server,
    keywords: ["server"],
    run: () => insertTask(false),
  },
  {
    ...insert,
    name: "add-entry",
    label: "Add entry",
    shortcut: "E",
    icon: SquarePlus,
    enabled: ({ model, selection }) => selectedTasks(model, selection).length === 1,
    run: () => create((model) => addEntry(model, selectedTasks(model, currentSelection())[0].name)),
  },
  {
    ...insert,
    name: "add-processor",
    label: "Add processor",
    shortcut: "P",
    icon: Cpu,
    keywords: ["host"],
    run: () => insertProcessor(),
  },
  {
    ...insert,
    name: "add-group",
    label: "Add group",
    shortcut: "G",
    icon: Boxes,
    keywords: ["fair share", "cap", "container"],
    run: () => insertGroup(),
  },
  {
    ...insert,
    name: "add-decision",
    label: "Add decision",
    shortcut: "D",
    icon: Split,
    keywords: ["timeout", "retry", "abort", "queue limit"],
    enabled: ({ selection }) =>
      selection.length === 1 && (selection[0].kind === "call" || selection[0].kind === "entry"),
    run() {
      const [on] = currentSelection();
      if (on.kind === "call") create((model) => addDecision(model, on));
      else if (on.kind === "entry") create((model) => addDecision(model, { kind: "entry", name: on.name }));
    },
  },
  { ...insert, name: "add-note", label: "Add note", shortcut: "N", icon: StickyNote, run: () => insertNote() },
];

const clipboard = { menu: "Edit", section: "clipboard" } as const;
const loadClipboard = (): Promise<typeof import("./clipboard")> => import("./clipboard");

export const cutCommand: Command = {
  ...clipboard,
  name: "cut",
  label: "Cut",
  shortcut: "Mod+X",
  nativeShortcut: true,
  icon: Scissors,
  enabled: hasSelection,
  run: async () => (await loadClipboard()).copy(true),
};
export const copyCommand: Command = {
  ...clipboard,
  name: "copy",
  label: "Copy",
  shortcut: "Mod+C",
  nativeShortcut: true,
  icon: Copy,
  enabled: hasSelection,
  run: async () => (await loadClipboard()).copy(false),
};
export const pasteCommand: Command = {
  ...clipboard,
  name: "paste",
  label: "Paste",
  shortcut: "Mod+V",
  nativeShortcut: true,
  icon: ClipboardPaste,
  run: async () => (await loadClipboard()).paste(),
};
export const duplicateCommand: Command = {
  ...clipboard,
  name: "duplicate",
  label: "Duplicate",
  shortcut: "Mod+D",
  icon: CopyPlus,
  enabled: hasSelection,
  run: duplicateSelection,
};
export const deleteCommand: Command = {
  ...clipboard,
  name: "delete",
  label: "Delete",
  shortcut: ["Delete", "Backspace"],
  icon: Trash2,
  enabled: hasSelection,
  run: deleteSelection,
};
export const selectAllCommand: Command = {
  ...clipboard,
  name: "select-all",
  label: "Select all",
  shortcut: "Mod+A",
  run: selectAll,
};

const ALIGNMENTS = [
  ["left", "Align left", AlignStartVertical],
  ["centre", "Align centres", AlignCenterVertical],
  ["right", "Align right", AlignEndVertical],
  ["top", "Align tops", AlignStartHorizontal],
  ["middle", "Align middles", AlignCenterHorizontal],
  ["bottom", "Align bottoms", AlignEndHorizontal],
  ["across", "Space evenly across", AlignHorizontalSpaceBetween],
  ["down", "Space evenly down", AlignVerticalSpaceBetween],
] as const satisfies readonly (readonly [Alignment, string, unknown])[];

export const alignCommands: readonly Command[] = ALIGNMENTS.map(([alignment, label, icon]) => ({
  name: `align-${alignment}`,
  label,
  icon,
  menu: "Edit",
  section: "arrange",
  submenu: "Align",
  enabled: ({ selection }) => selection.length > 1,
  run: () => align(alignment),
}));

export const layOutCommand: Command = {
  name: "lay-out",
  label: "Lay out the diagram",
  shortcut: "L",
  menu: "Edit",
  section: "arrange",
  icon: Network,
  keywords: ["tidy", "arrange", "automatic layout"],
  enabled: hasTasks,
  run() {
    edit(unpinned);
    mounted.view?.fit();
  },
};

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

const viewCommands: readonly Command[] = [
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

const figureCommands: readonly Command[] = (["svg", "png"] as const).map((format) => ({
  name: `export-${format}`,
  label: `Export diagram as ${format.toUpperCase()}…`,
  menu: "File",
  section: "export",
  submenu: "Export",
  icon: FileImage,
  keywords: ["figure", "image", "picture", "print"],
  enabled: hasTasks,
  run: async () => (await import("./FigureDialog")).openFigureDialog(format),
}));

export const canvasCommands: readonly Command[] = [
  ...insertCommands,
  cutCommand,
  copyCommand,
  pasteCommand,
  duplicateCommand,
  deleteCommand,
  selectAllCommand,
  ...alignCommands,
  layOutCommand,
  ...viewCommands,
  ...figureCommands,
];
