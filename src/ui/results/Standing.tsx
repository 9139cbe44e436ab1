import type { ReactNode } from "react";
import { solveState } from "../app/Status";
import { Button, Callout, Empty, formatNumber } from "../controls";
import { showPane, useEditor, useResults } from "../store";

const toProblems = (): void => showPane("bottom", "problems");

/** Says why there are no results. */
export function NoResults(): ReactNode {
  const state = useEditor(solveState);
  if (state === "empty") return <Empty>Add users and a task that they call. Results appear as you draw.</Empty>;
  if (state !== "refused") return <Empty>Solving…</Empty>;
  return (
    <Empty>
      The model cannot be solved as it stands.
      <Button onClick={toProblems}>Show the problems</Button>
    </Empty>
  );
}

/** Warns, over any numbers, that they are unconverged or of a model that has since become unsolvable. */
export function Standing(): ReactNode {
  const { results, stale } = useResults();
  const refused = useEditor(solveState) === "refused";
  if (stale && refused) {
    return (
      <Callout tone="warning">
        <strong>Out of date.</strong> These numbers are from before your last changes; the model cannot be solved now.{" "}
        <button type="button" className="link" onClick={toProblems}>
          Show the problems
        </button>
      </Callout>
    );
  }
  if (!results || stale || results.converged || results.simulation?.ended === "running") return null;
  if (results.simulation) {
    return (
      <Callout tone="warning">
        <strong>Short of its precision.</strong> The simulation reached ±{formatNumber(results.simulation.precision, 2)}
        %. Read each number with its interval.
      </Callout>
    );
  }
  return (
    <Callout tone="error">
      <strong>Not converged: do not rely on these numbers.</strong> They are the last of an unfinished iteration
      {results.residual !== undefined && `, which was still changing by ${formatNumber(100 * results.residual, 2)}%`}.
      Simulate the model to check them.
    </Callout>
  );
}
