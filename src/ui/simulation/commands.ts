import { Dices } from "lucide-react";
import type { Command } from "../commands/command";
import { startSimulation, stopSimulation } from "./run";
import { setChecksWhenIdle, useSimulation } from "./store";

const simulateCommand: Command = {
  name: "simulate",
  label: "Simulate",
  shortcut: "Shift+S",
  menu: "Analyse",
  section: "simulate",
  icon: Dices,
  keywords: ["lqsim", "percentiles", "confidence"],
  enabled: ({ model }) => model.tasks.length > 0,
  run: startSimulation,
};

export const simulationCommands: readonly Command[] = [
  simulateCommand,
  {
    name: "stop-simulation",
    label: "Stop the simulation",
    menu: "Analyse",
    section: "simulate",
    enabled: () => useSimulation.getState().run?.isRunning === true,
    run: stopSimulation,
  },
  {
    name: "check-when-idle",
    label: "Check the solver when idle",
    menu: "Analyse",
    section: "simulate",
    keywords: ["simulation", "confirm"],
    checked: () => useSimulation.getState().checksWhenIdle,
    run: () => setChecksWhenIdle(!useSimulation.getState().checksWhenIdle),
  },
];
