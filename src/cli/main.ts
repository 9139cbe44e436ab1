import { runCommandLine } from "./command-line";
import { SUBCOMMANDS } from "./commands";

export const main = (words: readonly string[]): Promise<void> => runCommandLine(words, SUBCOMMANDS);
