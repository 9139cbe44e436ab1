import type { ReactNode } from "react";
import type { ProgramDiagnostic } from "../../engine/run";
import { MAX_TABLE_ROWS } from "../../experiments/batches";
import type { Span } from "../../lqx/syntax/tree";
import { ToneIcon } from "../controls";
import { showInProgram } from "../program/typing";
import { reveal } from "../store";
import type { Run } from "./run";
import { isStorable } from "./stored-run";

function Line({ at }: { at: Span }): ReactNode {
  if (at.file) return `${at.file}, line ${at.line}`;
  return (
    <button type="button" className="run-link" onClick={() => showInProgram(at)}>
      line {at.line}
    </button>
  );
}

function Message({ diagnostic, placed }: { diagnostic: ProgramDiagnostic; placed: boolean }): ReactNode {
  const { severity, message, place, section, element, stack = [] } = diagnostic;
  return (
    <li role={severity === "error" ? "alert" : undefined}>
      <ToneIcon tone={severity === "note" ? "info" : severity} />
      <div>
        {message} {place && (section ? `(${section}, line ${place.line})` : placed && <Line at={place} />)}{" "}
        {element && element.kind !== "model" && (
          <button type="button" className="run-link" onClick={() => reveal(element)}>
            show
          </button>
        )}
        {placed &&
          stack.map(({ name, calledAt }, depth) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a recursion repeats its calls.
            <div key={depth} className="muted">
              in {name}(), called at <Line at={calledAt} />
            </div>
          ))}
      </div>
    </li>
  );
}

/** What went wrong in a run, errors first, and the answer of one that has one. */
export function RunMessages({ run }: { run: Run }): ReactNode {
  const { diagnostics, request, console: text } = run;
  const said = (severity: ProgramDiagnostic["severity"], message: string | false): ProgramDiagnostic[] =>
    message ? [{ severity, code: "run", message }] : [];
  const isFull = [...run.tables.values()].some((table) => table.isFull);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const cameTrue = ({ code, place }: ProgramDiagnostic): boolean =>
    errors.some((error) => error.code === code && error.place?.line === place?.line);
  const messages = [
    ...errors,
    ...said("note", request.concludes === true && run.status === "done" && text.lines(text.lineCount - 1, 1)[0]),
    ...said("warning", run.troubled > 0 && `${run.troubled} solutions did not converge or gave no results.`),
    ...diagnostics.filter((one) => one.severity !== "error" && !cameTrue(one)),
    ...said("note", isFull && `Charts and tables keep the first ${MAX_TABLE_ROWS.toLocaleString("en")} rows.`),
    ...said(
      "note",
      text.dropped > 0 && `The console has let go of the first ${text.dropped.toLocaleString("en")} lines.`,
    ),
    ...said(
      "note",
      run.status !== "running" &&
        !isStorable(run) &&
        "This run is too large to outlast the page. Export what must last.",
    ),
  ];
  if (messages.length === 0) return null;
  return (
    <ul className="run-messages" aria-label="Messages of the run">
      {messages.map((diagnostic) => (
        <Message key={diagnostic.message} diagnostic={diagnostic} placed={request.model === request.source} />
      ))}
    </ul>
  );
}
