import { Redo2, Undo2 } from "lucide-react";
import { redo, undo } from "../store";
import type { Command } from "./command";

export const undoCommand: Command = {
  name: "undo",
  label: "Undo",
  shortcut: "Mod+Z",
  menu: "Edit",
  section: "history",
  icon: Undo2,
  enabled: ({ past }) => past.length > 0,
  run: undo,
};

export const redoCommand: Command = {
  name: "redo",
  label: "Redo",
  shortcut: ["Mod+Shift+Z", "Mod+Y"],
  menu: "Edit",
  section: "history",
  icon: Redo2,
  enabled: ({ future }) => future.length > 0,
  run: redo,
};
