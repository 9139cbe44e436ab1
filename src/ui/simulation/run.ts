import { proxy } from "comlink";
import type { Outcome } from "../../engine/outcome";
import type { Results } from "../../model/results";
import { currentModel, messageOf, showPane, showResults, useEditor } from "../store";
import { simulatorLane } from "./lane";
import { type Run, useSimulation } from "./store";

/** In the page a long run costs nothing but patience, since Stop keeps what it has. */
const EVENTS = 3e9;
const MOST_THREADS = 8;

const lane = simulatorLane();
let current: { isStopping: boolean } | undefined;

/** One core is left for the page and the solver. */
function threads(): number {
  const spare = Math.min(MOST_THREADS, (navigator.hardwareConcurrency || 2) - 1);
  // The replications divide evenly among a power of two.
  return 2 ** Math.floor(Math.log2(Math.max(1, spare)));
}

export function crashOf(error: unknown): Outcome {
  const message = `The simulator stopped: ${messageOf(error)} Your model is safe.`;
  return { diagnostics: [{ severity: "error", code: "simulator-crashed", message }] };
}

/** Simulates the model as it stands, in place of any earlier run, and shows its estimates as they come. */
export async function startSimulation(): Promise<void> {
  const model = currentModel();
  const { choices } = useSimulation.getState();
  if (current) lane.cancel();
  const own = { isStopping: false };
  current = own;
  let last: Results | undefined;
  const publish = (run: Omit<Run, "model">): void => {
    if (current !== own) return;
    useSimulation.setState({ run: { ...run, model } });
    // Whoever has gone back to the solver's results stays there.
    const isFollowed = last === undefined || useEditor.getState().shown?.results === last;
    if (isFollowed && run.results) showResults({ model, results: run.results, label: "Simulation" });
    else if (isFollowed && last) showResults();
    last = run.results;
  };
  const onEstimate = proxy((fraction: number, results: Results): boolean => {
    publish({ results, diagnostics: [], fraction, isRunning: true });
    return !own.isStopping;
  });
  publish({ diagnostics: [], fraction: 0, isRunning: true });
  showPane("bottom", "simulation");
  const options = { ...choices, ...(choices.time === undefined && { events: EVENTS }) };
  const outcome = await lane.run((api) => api.simulate(model, options, threads(), onEstimate)).catch(crashOf);
  publish({ ...outcome, fraction: 1, isRunning: false });
  if (current === own) current = undefined;
}

/** Ends the run with the estimates that it has. */
export function stopSimulation(): void {
  if (!current) return;
  current.isStopping = true;
  if (!useSimulation.getState().run?.results) discardSimulation();
}

export function discardSimulation(): void {
  if (current) lane.cancel();
  current = undefined;
  useSimulation.setState({ run: undefined });
}
