import type { ReactNode } from "react";
import type { Diagnostic } from "../../model/diagnostic";
import { solveState } from "../app/Status";
import { Button, Callout, Empty, formatNumber } from "../controls";
import { diagnosticsOf, showPane, useEditor, useResults } from "../store";

const toProblems = (): void => showPane("bottom", "problems");

function isOnlySimulable(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.every(({ severity, code }) => severity !== "error" || code === "needs-simulation");
}

/** Says why there are no results. */
export function NoResults(): ReactNode {
  const state = useEditor(solveState);
  const needsSimulation = useEditor((now) => isOnlySimulable(diagnosticsOf(now)));
  if (state === "empty") return <Empty>Add users and a task that they call. Results appear as you draw.</Empty>;
  if (state !== "refused") return <Empty>Solving…</Empty>;
  return (
    <Empty>
      {needsSimulation
        ? "The solver cannot handle a part of this model, but the simulator can."
        : "The model cannot be solved as it stands."}
      <div className="row">
        {needsSimulation && (
          <Button variant="primary" onClick={() => showPane("bottom", "simulation")}>
            Go to the simulator
          </Button>
        )}
        <Button onClick={toProblems}>Show the problems</Button>
      </div>
    </Empty>
  );
}

/** Warns, over any numbers, of what their engine doubts, or that their model has since become unsolvable. */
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
  if (!results || stale || results.simulation?.ended === "running") return null;
  if (results.converged) {
    const warnings = results.diagnostics.filter(
      ({ severity, element }) => severity !== "note" && element?.kind !== "pragma",
    );
    if (warnings.length === 0) return null;
    return (
      <Callout tone="warning">
        {warnings[0].message} {warnings.length > 1 && `There are ${warnings.length - 1} more warnings.`}
      </Callout>
    );
  }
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
