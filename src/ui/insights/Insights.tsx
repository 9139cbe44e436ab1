import { type ReactNode, useMemo } from "react";
import { diagnose } from "../../insight/diagnosis";
import { elementKey } from "../../model/element";
import type { Model } from "../../model/model";
import type { Results } from "../../model/results";
import { ElementIcon, formatPercent, Meter } from "../controls";
import { NoResults, Standing } from "../results/Standing";
import { reveal, useResults } from "../store";
import { Breakdown } from "./Breakdown";
import { Suggestions } from "./Suggestions";
import { describeState, explain, headlineOf } from "./wording";
import "./insights.css";

const MOST_RESOURCES = 8;

function Limits({ model, results }: { model: Model; results: Results }): ReactNode {
  const diagnosis = useMemo(() => diagnose(model, results), [model, results]);
  const listed = diagnosis.findings.filter(({ state }, at) => at < MOST_RESOURCES || state === "bottleneck");
  return (
    <section aria-label="Bottleneck">
      <div className="insight-head">
        <h3>{headlineOf(diagnosis.bottleneck)}</h3>
      </div>
      <p className="muted">{explain(diagnosis).join(" ")}</p>
      <ul>
        {listed.map((finding) => (
          <li key={elementKey(finding.element)}>
            <button type="button" className="insight-row" onClick={() => reveal(finding.element)}>
              <ElementIcon kind={finding.element.kind} />
              <span className="insight-name">
                {finding.element.name} <span className="muted">{describeState(finding)}</span>
              </span>
              <Meter share={finding.saturation} />
              <span className="insight-share">{formatPercent(finding.saturation)}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** What the numbers mean: what limits the model, what would help, and where its time goes. */
export function Insights(): ReactNode {
  const { model, results, stale } = useResults();
  if (!model || !results) return <NoResults />;
  return (
    <div className="insights stack">
      <Standing />
      <div className={stale ? "insight-columns stale" : "insight-columns"} aria-busy={stale}>
        <Limits model={model} results={results} />
        <Suggestions />
        <Breakdown model={model} results={results} />
      </div>
    </div>
  );
}
