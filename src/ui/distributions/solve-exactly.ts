import { currentModel, dismiss, notify, showResults, solvesAlike } from "../store";
import { analysisLane, withProgress } from "./lane";

const NOTICE = "solve-exactly";
const lane = analysisLane();

function stop(): void {
  lane.cancel();
  dismiss(NOTICE);
}

function showProgress(text: string): void {
  notify({ id: NOTICE, message: `${text}…`, brief: false, actions: [{ label: "Stop", run: stop }] });
}

/** Solves the model's Markov chain, with progress and a way to stop, and shows its results in place of the solver's. */
export async function solveExactly(): Promise<void> {
  const model = currentModel();
  showProgress("Building the chain");
  const outcome = await lane.latest(withProgress((api) => api.solveExactly(model, {}), showProgress));
  if (!outcome) return;
  // A large chain leaves its worker holding much memory.
  stop();
  const { results, diagnostics } = outcome;
  if (!results)
    notify({
      id: NOTICE,
      tone: "error",
      message: diagnostics.find(({ severity }) => severity === "error")?.message ?? "",
    });
  else if (!solvesAlike(model, currentModel()))
    notify({ id: NOTICE, message: "The model changed while its chain was being solved. Solve it exactly again." });
  else {
    showResults({ model, results, label: "Exact" });
    notify({
      id: NOTICE,
      message: [`${results.method}.`, ...results.diagnostics.map(({ message }) => message)].join(" "),
    });
  }
}
