import { select, setOpen } from "../store";
import type { Command } from "./command";

const WAIT_FRAMES = 120;

/** Puts the focus in the inspector's first field, once that is there. */
function focusInspector(framesLeft: number = WAIT_FRAMES): void {
  const field = document.querySelector<HTMLElement>(".inspector :is(input, select, textarea)");
  if (field) field.focus();
  else if (framesLeft > 0) requestAnimationFrame(() => focusInspector(framesLeft - 1));
}

export const inspectCommand: Command = {
  name: "inspect",
  label: "Edit in the inspector",
  shortcut: "F2",
  menu: "Edit",
  section: "inspect",
  keywords: ["rename", "properties"],
  run() {
    setOpen("inspector", true);
    focusInspector();
  },
};

export const modelSettingsCommand: Command = {
  name: "model-settings",
  label: "Model settings",
  menu: "Edit",
  section: "inspect",
  keywords: ["rename", "time unit", "solver", "method", "pragma"],
  run() {
    select([]);
    requestAnimationFrame(inspectCommand.run);
  },
};
