import type { Command } from "./command";
import { redoCommand, undoCommand } from "./history";

/** The one list of commands, in the order of the menus. */
export const COMMANDS: readonly Command[] = [
  undoCommand,
  redoCommand,
  // Commands of features follow.
];
