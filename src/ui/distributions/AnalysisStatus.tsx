import type { ReactNode } from "react";
import { Button, Callout } from "../controls";
import type { Analysed } from "./use-analysis";
import "./distributions.css";

/** For a bar: progress and a way to stop while any of the analyses works. */
export function Working({ analyses }: { analyses: readonly Analysed<unknown>[] }): ReactNode {
  const busy = analyses.filter(({ stale }) => stale);
  const stopped = analyses.filter((analysis) => analysis.stopped);
  if (busy.length > 0) {
    return (
      <span className="row analysis-working">
        <span className="muted ellipsis" role="status">
          {busy[0].progress ?? "Working…"}
        </span>
        <Button variant="quiet" onClick={() => busy.map(({ stop }) => stop())}>
          Stop
        </Button>
      </span>
    );
  }
  return stopped.length > 0 && <Button onClick={() => stopped.map(({ restart }) => restart())}>Start again</Button>;
}

/** The first error of an analysis, or else its warnings. Those of the model's checks are in the Problems pane. */
export function Trouble({ analysis }: { analysis: Analysed<unknown> }): ReactNode {
  const { diagnostics } = analysis;
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) return <Callout tone="error">{error.message}</Callout>;
  return diagnostics
    .filter(({ code }) => code === "not-converged" || code === "not-settled")
    .map(({ message }) => (
      <Callout key={message} tone="warning">
        {message}
      </Callout>
    ));
}
