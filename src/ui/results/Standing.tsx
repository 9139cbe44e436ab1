import type { ReactNode } from "react";
import type { Diagnostic } from "../../model/diagnostic";
import { solveState } from "../app/Status";
import { runCommand } from "../commands/command";
import { Button, Callout, Empty, formatNumber } from "../controls";
import { runProgramCommand } from "../program/commands";
import { diagnosticsOf, type EditorState, showPane, useEditor, useResults } from "../store";
import { SET_BY_PROGRAM } from "../worker/programmed";
import { overloadIn } from "./overload";

const toProblems = (): void => showPane("bottom", "problems");

function isOnlySimulable(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.every(({ severity, code }) => severity !== "error" || code === "needs-simulation");
}

const firstError = (state: EditorState): string | undefined =>
  diagnosticsOf(state).find(({ severity }) => severity === "error")?.message;

/** Says why there are no results. */
export function NoResults(): ReactNode {
  const state = useEditor(solveState);
  const needsSimulation = useEditor((now) => isOnlySimulable(diagnosticsOf(now)));
  const cause = useEditor(firstError);
  if (state === "empty") return <Empty>Add users and a task that they call. Results appear as you draw.</Empty>;
  if (state === "programmed") {
    return (
      <Empty>
        {SET_BY_PROGRAM.message}
        <div className="row">
          <Button variant="primary" icon={runProgramCommand.icon} onClick={() => runCommand(runProgramCommand)}>
            {runProgramCommand.label}
          </Button>
          <Button onClick={() => showPane("side", "program")}>Show the program</Button>
        </div>
      </Empty>
    );
  }
  if (state !== "refused") return <Empty>Solving…</Empty>;
  return (
    <Empty>
      {needsSimulation
        ? "The solver cannot handle a part of this model, but the simulator can."
        : (cause ?? "The model cannot be solved as it stands.")}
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
  const refused = ["refused", "programmed"].includes(useEditor(solveState));
  const overload = useEditor(({ verdict }) => overloadIn(verdict));
  if (stale && refused) {
    return (
      <Callout tone="warning">
        <strong>Out of date.</strong> These numbers are from before your last changes; the model{" "}
        {overload ? "is overloaded" : "cannot be solved"} now.{" "}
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
  const endless = overloadIn(results);
  if (endless) {
    return (
      <Callout tone="warning">
        <strong>Overloaded.</strong> {endless.message}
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
