import { runCommandLine, type Subcommand } from "./command-line";

export const SOLVE: Subcommand = { name: "solve", summary: "solve models analytically", load: () => import("./solve") };

/** `strata solve` has a bundle to itself, since loading the other commands takes longer than most solutions. */
export const main = (words: readonly string[]): Promise<void> => runCommandLine(words, [SOLVE]);
