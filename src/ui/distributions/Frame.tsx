import type { ReactNode, RefObject } from "react";
import { type Cell, toCsv } from "../../formats/csv";
import { ExportMenu } from "../charts";
import { Checkbox, Segmented, Select } from "../controls";
import { useModel } from "../store";
import { Trouble, Working } from "./AnalysisStatus";
import { choose, useChoices } from "./choices";
import type { Analysed } from "./use-analysis";

interface FrameProps {
  controls: ReactNode;
  /** A control that stands over the figures. */
  aside?: ReactNode;
  /** The analysis, then the simulation that checks it, if this view has one. */
  analyses: readonly [Analysed<{ method: string }>, Analysed<unknown>?];
  facts: readonly (readonly [label: string, value: string])[];
  /** Follows the name of the method. */
  remark?: string;
  chart: RefObject<HTMLElement | null>;
  rows(): Cell[][];
  children: ReactNode;
}

const VIEWS = [
  { value: "times", label: "Times" },
  { value: "states", label: "States" },
  { value: "transient", label: "Transient" },
] as const;

/** What the three views share: a bar of choices, a column of figures, and a chart. */
export function Frame({
  controls,
  aside,
  analyses: [analysis, check],
  facts,
  remark,
  chart,
  rows,
  children,
}: FrameProps): ReactNode {
  const { view, method, simulated } = useChoices();
  const { name } = useModel();

  const methods = [
    { value: "auto", label: "Exact if small" },
    { value: "exact", label: "Exact" },
    { value: "approximate", label: view === "transient" ? "Fluid" : "Layered" },
  ] as const;
  return (
    <div className="pane">
      <div className="pane-bar analysis-bar">
        <Segmented
          label="Kind of result"
          value={view}
          options={VIEWS}
          onChange={(chosen) => choose({ view: chosen })}
        />
        {controls}
        <Select
          label="Method of analysis"
          value={method}
          options={methods}
          onChange={(chosen) => choose({ method: chosen })}
        />
        {check && (
          <Checkbox label="Simulate too" checked={simulated} onChange={(chosen) => choose({ simulated: chosen })} />
        )}
        <span className="spacer" />
        <Working analyses={check ? [analysis, check] : [analysis]} />
        {analysis.answer && <ExportMenu chart={chart} name={`${name} ${view}`} csv={() => toCsv(rows())} />}
      </div>
      <div className="pane-body analysis-body" aria-busy={analysis.stale || check?.stale}>
        <Trouble analysis={analysis} />
        {check && analysis.answer && <Trouble analysis={check} />}
        {analysis.answer ? (
          <div className={analysis.stale ? "analysis stale" : "analysis"}>
            <div className="stack">
              {aside}
              <dl className="analysis-facts numeric">
                {facts.map(([label, value]) => (
                  <div key={label}>
                    <dt>{label}</dt>
                    <dd data-testid={label}>{value}</dd>
                  </div>
                ))}
              </dl>
              <p className="muted" data-testid="analysis method">
                {analysis.answer.method}. {remark}
              </p>
            </div>
            <div className="analysis-chart">{children}</div>{" "}
          </div>
        ) : (
          <div className="analysis">{aside}</div>
        )}
      </div>
    </div>
  );
}
