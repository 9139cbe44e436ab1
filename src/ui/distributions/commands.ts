import type { Command } from "../commands/command";
import { showPane } from "../store";

const ANALYSIS = {
  menu: "Analyse",
  section: "exact",
  enabled: ({ model }) => model.tasks.length > 0,
} satisfies Partial<Command>;

function showing(view: "times" | "states" | "transient"): () => Promise<void> {
  return async () => {
    (await import("./choices")).choose({ view });
    showPane("bottom", "distributions");
  };
}

export const distributionCommands: readonly Command[] = [
  {
    ...ANALYSIS,
    name: "solve-exactly",
    label: "Solve exactly",
    keywords: ["markov", "chain", "petri"],
    run: async () => (await import("./solve-exactly")).solveExactly(),
  },
  {
    ...ANALYSIS,
    name: "percentiles",
    label: "Percentiles",
    keywords: ["distribution", "passage", "tail"],
    run: showing("times"),
  },
  {
    ...ANALYSIS,
    name: "state-probabilities",
    label: "State probabilities",
    keywords: ["marginal", "joint", "busy"],
    run: showing("states"),
  },
  {
    ...ANALYSIS,
    name: "transient",
    label: "Transient",
    keywords: ["backlog", "step", "fluid", "warm-up"],
    run: showing("transient"),
  },
];
