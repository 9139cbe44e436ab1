import {
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CirclePlay,
  LoaderCircle,
  type LucideIcon,
  TriangleAlert,
} from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../controls";
import { overloadIn } from "../results/overload";
import { type EditorState, showPane, solvesAlike, useEditor } from "../store";
import { SET_BY_PROGRAM } from "../worker/programmed";

type State = "empty" | "solving" | "solved" | "unconverged" | "programmed" | "refused";

const LOOKS: Record<State, { label: string; icon: LucideIcon; pane: string }> = {
  empty: { label: "Empty model", icon: CircleDashed, pane: "results" },
  solving: { label: "Solving…", icon: LoaderCircle, pane: "results" },
  solved: { label: "Solved", icon: CircleCheck, pane: "results" },
  unconverged: { label: "Not converged", icon: TriangleAlert, pane: "problems" },
  programmed: { label: "Ready to run", icon: CirclePlay, pane: "results" },
  refused: { label: "Not solved", icon: CircleAlert, pane: "problems" },
};

export function solveState({ model, verdict, opened }: EditorState): State {
  if (opened > 0 && model.tasks.length === 0) return "empty";
  if (!verdict || verdict.pending || !solvesAlike(verdict.model, model)) return "solving";
  if (!verdict.results) return verdict.diagnostics.includes(SET_BY_PROGRAM) ? "programmed" : "refused";
  return verdict.results.converged ? "solved" : "unconverged";
}

/** Where the solver stands with the model as it is now. */
export function Status(): ReactNode {
  const state = useEditor(solveState);
  const isOverloaded = useEditor(({ verdict }) => overloadIn(verdict) !== undefined);
  const { label, icon, pane } = LOOKS[state];
  return (
    <Button
      variant="quiet"
      className="status"
      data-testid="status"
      data-state={state}
      icon={icon}
      onClick={() => showPane("bottom", pane)}
    >
      {isOverloaded && (state === "unconverged" || state === "refused") ? "Overloaded" : label}
    </Button>
  );
}
