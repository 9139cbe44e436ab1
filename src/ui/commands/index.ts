import { animationCommands } from "../animation/commands";
import { canvasCommands } from "../canvas/commands";
import { distributionCommands } from "../distributions/commands";
import { guideCommands } from "../guide/commands";
import { multiTierCommand } from "../multi-tier/command";
import { programCommands } from "../program/commands";
import { shareCommands } from "../share/commands";
import { simulationCommands } from "../simulation/commands";
import { analyseCommands } from "./analyse";
import type { Command } from "./command";
import { fileCommands } from "./file";
import { redoCommand, undoCommand } from "./history";
import { inspectCommand, modelSettingsCommand } from "./inspect";
import { reportCommand } from "./report";
import { viewCommands } from "./view";

/** The one list of commands, in the order of the menus. */
export const COMMANDS: readonly Command[] = [
  ...fileCommands,
  multiTierCommand,
  undoCommand,
  redoCommand,
  ...canvasCommands,
  inspectCommand,
  modelSettingsCommand,
  ...viewCommands,
  ...analyseCommands,
  reportCommand,
  ...programCommands,
  ...simulationCommands,
  ...distributionCommands,
  ...animationCommands,
  ...guideCommands,
  ...shareCommands,
];
