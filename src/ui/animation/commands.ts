import { Clapperboard } from "lucide-react";
import type { Command } from "../commands/command";
import { showPane } from "../store";
import { useAnimation } from "./store";

const common = {
  menu: "Analyse",
  section: "animate",
  keywords: ["animate", "animation", "trace", "timeline"],
} as const;

export const animationCommands: readonly Command[] = [
  {
    ...common,
    name: "see-it-run",
    label: "See it run",
    shortcut: "Shift+R",
    icon: Clapperboard,
    enabled: ({ model }) => model.tasks.length > 0,
    checked: () => useAnimation.getState().isPlaying,
    async run() {
      const { play, pause } = await import("./player");
      showPane("bottom", "animation");
      await (useAnimation.getState().isPlaying ? pause() : play());
    },
  },
  {
    ...common,
    name: "step-animation",
    label: "Step to the next event",
    shortcut: ".",
    enabled: ({ model }) => model.tasks.length > 0,
    async run() {
      showPane("bottom", "animation");
      await (await import("./player")).step();
    },
  },
];
