import type { Diagnostic } from "../../model/diagnostic";
import { currentSolution, dismiss, type EditorState, notify, solvesAlike, useEditor } from "../store";
import { simulatorLane } from "./lane";
import { crashOf, discardSimulation, startSimulation } from "./run";
import { useSimulation } from "./store";

/** Milliseconds without a change before the check starts. */
const IDLE_MS = 1200;
/** A second or two of one core. */
const CHECK = { precision: 1, events: 2e7 };
const OFFER = "offer-simulation";

const lane = simulatorLane();
let timer: ReturnType<typeof setTimeout> | undefined;

async function check(): Promise<void> {
  const { model } = useEditor.getState();
  const started = { model, diagnostics: [], isRunning: true, fraction: 0 };
  useSimulation.setState({ check: started });
  const outcome = await lane.run((api) => api.simulate(model, CHECK, 1)).catch(crashOf);
  if (useSimulation.getState().check !== started) return;
  useSimulation.setState({ check: { ...outcome, model, isRunning: false, fraction: 1 } });
}

/** Drops a check that no longer holds, and plans the next. An edit never waits for either. */
function planCheck(): void {
  const editor = useEditor.getState();
  const { check: last, run, checksWhenIdle } = useSimulation.getState();
  const holds = last !== undefined && checksWhenIdle && solvesAlike(last.model, editor.model);
  clearTimeout(timer);
  if (last && !holds) {
    if (last.isRunning) lane.cancel();
    useSimulation.setState({ check: undefined });
  }
  if (!holds && checksWhenIdle && !run?.isRunning && currentSolution(editor)) timer = setTimeout(check, IDLE_MS);
}

/** The solver's messages end in this advice exactly when the simulator can do what it cannot. */
const advisesSimulation = ({ code, message }: Diagnostic): boolean =>
  code === "needs-simulation" || message.includes("Simulate the model");

function offerSimulation({ verdict, model }: EditorState): void {
  const isSettled = verdict && !verdict.pending && solvesAlike(verdict.model, model);
  if (!isSettled || verdict.results?.converged || !verdict.diagnostics.some(advisesSimulation)) {
    dismiss(OFFER);
    return;
  }
  const cause = verdict.results ? "The solver did not converge on this model" : "The solver cannot solve this model";
  notify({
    id: OFFER,
    brief: false,
    message: `${cause}, but the simulator can run it.`,
    actions: [{ label: "Simulate", run: startSimulation }],
  });
}

/** Checks the solver while the user is idle, and offers the simulator when it refuses. Returns how to stop. */
export function watchSolver(): () => void {
  const stops = [
    useEditor.subscribe((now, before) => {
      if (now.opened !== before.opened) discardSimulation();
      if (now.verdict !== before.verdict) offerSimulation(now);
      if (now.model !== before.model || now.solution !== before.solution) planCheck();
    }),
    useSimulation.subscribe((now, before) => {
      if (now.checksWhenIdle !== before.checksWhenIdle || now.run?.isRunning !== before.run?.isRunning) planCheck();
    }),
  ];
  planCheck();
  offerSimulation(useEditor.getState());
  return () => {
    clearTimeout(timer);
    for (const stop of stops) stop();
  };
}
