import { Presentation, Share2 } from "lucide-react";
import type { Command } from "../commands/command";
import { openDialog } from "../store";
import { endPresentation, isEmbedded, setMode, useMode } from "./mode";

const isPresenting = (): boolean => useMode.getState().mode === "present";

export const shareCommands: readonly Command[] = [
  {
    name: "share",
    label: "Share…",
    menu: "File",
    section: "save",
    button: "top",
    icon: Share2,
    keywords: ["link", "embed", "url"],
    async run() {
      const { ShareDialog } = await import("./ShareDialog");
      openDialog(<ShareDialog />);
    },
  },
  {
    name: "present",
    label: "Present",
    shortcut: "Shift+P",
    menu: "View",
    section: "present",
    icon: Presentation,
    keywords: ["projector", "presentation", "large"],
    enabled: () => !isEmbedded(),
    run: () => setMode(isPresenting() ? undefined : "present"),
  },
  {
    name: "stop-presenting",
    label: "Stop presenting",
    shortcut: "Escape",
    enabled: isPresenting,
    run: endPresentation,
  },
];
