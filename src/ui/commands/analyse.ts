import { Pin, PinOff, RefreshCw } from "lucide-react";
import { resultsView, showResults, useEditor } from "../store";
import { solveAgain } from "../worker/live-solver";
import type { Command } from "./command";
import { hasCurrentResults } from "./file";

export const pinCommand: Command = {
  name: "pin-baseline",
  label: "Pin these results as the baseline",
  shortcut: "Shift+B",
  menu: "Analyse",
  section: "baseline",
  icon: Pin,
  keywords: ["compare"],
  enabled: hasCurrentResults,
  run() {
    const { model, results, label } = resultsView(useEditor.getState());
    if (model && results && label) useEditor.setState({ baseline: { model, results, label } });
  },
};

export const unpinCommand: Command = {
  name: "unpin-baseline",
  label: "Unpin the baseline",
  menu: "Analyse",
  section: "baseline",
  icon: PinOff,
  enabled: ({ baseline }) => baseline !== undefined,
  run: () => useEditor.setState({ baseline: undefined }),
};

const solveCommand: Command = {
  name: "solve",
  label: "Solve again",
  menu: "Analyse",
  section: "solve",
  icon: RefreshCw,
  run() {
    showResults();
    solveAgain();
  },
};

export const analyseCommands: readonly Command[] = [solveCommand, pinCommand, unpinCommand];
