import { FlaskConical, Play, Square } from "lucide-react";
import type { Command } from "../commands/command";
import { activeRun } from "../runs/store";
import { showPane } from "../store";

const run = async (simulate: boolean): Promise<void> => (await import("./run-program")).runModelProgram(simulate);
const placed = { menu: "Analyse", section: "experiments" } as const;

export const runProgramCommand: Command = {
  ...placed,
  name: "run-program",
  label: "Run the program",
  shortcut: "Mod+Enter",
  whileTyping: true,
  icon: Play,
  keywords: ["lqx", "spex"],
  run: () => run(false),
};

export const programCommands: readonly Command[] = [
  {
    ...placed,
    name: "build-experiment",
    label: "Build an experiment…",
    icon: FlaskConical,
    keywords: ["sweep", "traversal", "factorial", "sensitivity", "search", "iteration", "capacity"],
    run: () => showPane("side", "experiment"),
  },
  runProgramCommand,
  {
    ...placed,
    name: "simulate-program",
    label: "Run the program on the simulator",
    keywords: ["lqx", "spex"],
    run: () => run(true),
  },
  {
    ...placed,
    name: "stop-run",
    label: "Stop the run",
    shortcut: "Mod+.",
    whileTyping: true,
    icon: Square,
    enabled: () => activeRun() !== undefined,
    run: async () => (await import("../runs/runner")).stopRun(),
  },
];
