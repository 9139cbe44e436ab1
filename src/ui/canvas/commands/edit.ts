import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignHorizontalSpaceBetween,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignVerticalSpaceBetween,
  ClipboardPaste,
  Copy,
  CopyPlus,
  Network,
  Scissors,
  Trash2,
} from "lucide-react";
import { type Alignment, unpinned } from "../../../diagram/placing";
import type { Command } from "../../commands/command";
import { edit } from "../../store";
import { align, deleteSelection, duplicateSelection, selectAll } from "../actions";
import { mounted } from "../state";
import { hasSelection, hasTasks } from "./conditions";

const clipboard = { menu: "Edit", section: "clipboard" } as const;
const loadClipboard = (): Promise<typeof import("../clipboard")> => import("../clipboard");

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

export const editCommands: readonly Command[] = [
  cutCommand,
  copyCommand,
  pasteCommand,
  duplicateCommand,
  deleteCommand,
  selectAllCommand,
  ...alignCommands,
  layOutCommand,
];
