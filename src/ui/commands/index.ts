import type { Command } from "./command";
import { redoCommand, undoCommand } from "./history";
import { viewCommands } from "./view";

/** The one list of commands, in the order of the menus. */
export const COMMANDS: readonly Command[] = [
  undoCommand,
  redoCommand,
  ...viewCommands,
  // Commands of features follow.
];
