import type { ReactNode } from "react";
import type { Diagnostic } from "../../model/diagnostic";
import { findElement } from "../../model/edit";
import { Button, Empty } from "../controls";
import { currentModel, forgetFileFaults, isMisread, reveal, setOpen, useDiagnostics, useEditor } from "../store";
import { ProblemList } from "./ProblemList";

function show({ element }: Diagnostic): void {
  if (!element || !findElement(currentModel(), element)) return;
  reveal(element);
  setOpen("inspector", true);
}

export function Problems(): ReactNode {
  const diagnostics = useDiagnostics();
  const misread = useEditor(isMisread);
  const aboutFile = useEditor((state) =>
    state.reading?.read.some(({ code }) => diagnostics.some((one) => one.code === code)),
  );
  if (diagnostics.length === 0) return <Empty>No problems.</Empty>;
  return (
    <div className="pane">
      {aboutFile && (
        <div className="pane-bar">
          <span className="muted spacer">
            {misread
              ? "Parts of the file could not be read as written, so the model is not solved yet."
              : "Some of these are about the file as it was opened."}
          </span>
          <Button onClick={forgetFileFaults}>{misread ? "Use the model as it was read" : "Dismiss those"}</Button>
        </div>
      )}
      <div className="pane-body">
        <ProblemList diagnostics={diagnostics} onPick={show} />
      </div>
    </div>
  );
}
