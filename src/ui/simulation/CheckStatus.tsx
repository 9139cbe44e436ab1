import { CheckCheck, CircleHelp, Dices, type LucideIcon, TriangleAlert } from "lucide-react";
import { type ReactNode, useEffect, useMemo } from "react";
import type { Results } from "../../model/results";
import { Button, Tooltip } from "../controls";
import { overloadIn } from "../results/overload";
import { currentSolution, showPane, useEditor } from "../store";
import { type Comparison, compareHeadlines, TOLERANCE, type Verdict } from "./agreement";
import { useJudge, useRivals } from "./rivals";
import { type Run, useSimulation } from "./store";
import { watchSolver } from "./watch";
import "./simulation.css";

interface Summary {
  readonly state: Verdict | "running";
  readonly label: string;
  readonly sentence: string;
}

const ICONS: Record<Summary["state"], LucideIcon> = {
  running: Dices,
  confirmed: CheckCheck,
  disputed: TriangleAlert,
  unsure: CircleHelp,
};

function useComparisons(): readonly Comparison[] {
  const rivals = useRivals();
  const solution = useEditor(currentSolution);
  return useMemo(() => (rivals && solution ? compareHeadlines(rivals, solution) : []), [rivals, solution]);
}

export function summarize(judge: Run, comparisons: readonly Comparison[], solution: Results): Summary {
  if (judge.isRunning)
    return { state: "running", label: "Checking…", sentence: "A short simulation is checking the solver." };
  if (overloadIn(judge) && overloadIn(solution))
    return {
      state: "unsure",
      label: "Unchecked",
      sentence: "Simulation finds an overload too, and so has no figures.",
    };
  const error = judge.diagnostics.find(({ severity }) => severity === "error");
  if (error) {
    const state = error.code === "deadlock" || error.code === "overloaded" ? "disputed" : "unsure";
    return { state, label: state === "disputed" ? "Disputed" : "Unchecked", sentence: error.message };
  }
  const count = (verdict: Verdict): number => comparisons.filter((one) => one.verdict === verdict).length;
  const [confirmed, disputed, unsure] = [count("confirmed"), count("disputed"), count("unsure")];
  const of = `of the solver's ${comparisons.length} main figures`;
  if (disputed > 0)
    return { state: "disputed", label: `${disputed} disputed`, sentence: `Simulation disputes ${disputed} ${of}.` };
  if (confirmed === 0)
    return { state: "unsure", label: "Unchecked", sentence: "The simulation was too short to judge the solver." };
  const rest = unsure > 0 ? " It was too short to judge the rest." : "";
  const sentence = `Simulation confirms ${unsure > 0 ? confirmed : "all"} ${of} to within ${100 * TOLERANCE}%.${rest}`;
  return unsure > confirmed / 4
    ? { state: "unsure", label: "Partly confirmed", sentence }
    : { state: "confirmed", label: "Confirmed", sentence };
}

/** What the simulator is doing, or has found of the solver's results. Mounting it starts the idle check. */
export function CheckStatus(): ReactNode {
  useEffect(watchSolver, []);
  const percent = useSimulation(({ run }) => (run?.isRunning ? Math.floor(100 * run.fraction) : undefined));
  const solution = useEditor(currentSolution);
  const judge = useJudge();
  const comparisons = useComparisons();
  const summary: Summary | undefined =
    percent === undefined
      ? solution && judge
        ? summarize(judge, comparisons, solution)
        : undefined
      : { state: "running", label: `Simulating ${percent}%`, sentence: "Show the simulation" };
  if (!summary) return null;
  return (
    <Tooltip text={summary.sentence}>
      <Button
        variant="quiet"
        className="check-status"
        data-testid="check-status"
        data-verdict={summary.state}
        icon={ICONS[summary.state]}
        onClick={() => {
          if (summary.state === "disputed") useSimulation.setState({ view: "solver" });
          showPane("bottom", "simulation");
        }}
      >
        {summary.label}
      </Button>
    </Tooltip>
  );
}
