import { CircleAlert, CircleCheck, CircleDashed, LoaderCircle, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../controls";
import { type EditorState, showPane, solvesAlike, useEditor } from "../store";

type State = "empty" | "solving" | "solved" | "unconverged" | "refused";

const LOOKS: Record<State, { label: string; icon: LucideIcon; pane: string }> = {
  empty: { label: "Empty model", icon: CircleDashed, pane: "results" },
  solving: { label: "Solving…", icon: LoaderCircle, pane: "results" },
  solved: { label: "Solved", icon: CircleCheck, pane: "results" },
  unconverged: { label: "Not converged", icon: TriangleAlert, pane: "problems" },
  refused: { label: "Not solved", icon: CircleAlert, pane: "problems" },
};

export function solveState({ model, verdict, opened }: EditorState): State {
  if (opened > 0 && model.tasks.length === 0) return "empty";
  if (!verdict || verdict.pending || !solvesAlike(verdict.model, model)) return "solving";
  if (!verdict.results) return "refused";
  return verdict.results.converged ? "solved" : "unconverged";
}

/** Where the solver stands with the model as it is now. */
export function Status(): ReactNode {
  const state = useEditor(solveState);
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
      {label}
    </Button>
  );
}
