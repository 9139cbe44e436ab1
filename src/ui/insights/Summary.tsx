import { type ReactNode, useMemo } from "react";
import { findBottleneck } from "../../insight/bottleneck";
import { sourcesOf } from "../../insight/workload";
import { rateUnit } from "../controls";
import { Explainable } from "../explain/Explainable";
import { Section } from "../inspector/Section";
import { FigureText } from "../results/FigureText";
import { Standing } from "../results/Standing";
import { Dispute } from "../simulation/CheckMark";
import { showPane, useEditor, useResults } from "../store";
import { headlineOf } from "./wording";
import "./insights.css";

const MOST_SOURCES = 4;

/** The answer in brief: how the load is served, and what limits it. */
export function Summary(): ReactNode {
  const { model, results, stale } = useResults();
  const timeUnit = useEditor((state) => state.model.timeUnit);
  const baseline = useEditor((state) => state.baseline);
  const answer = useMemo(
    () =>
      model && results && { sources: sourcesOf(model, results), headline: headlineOf(findBottleneck(model, results)) },
    [model, results],
  );
  const pinned = useMemo(() => baseline && sourcesOf(baseline.model, baseline.results), [baseline]);
  if (!answer) return null;
  const unlisted = answer.sources.length - MOST_SOURCES;
  return (
    <Section>
      <Standing />
      <div className={stale ? "stack stale" : "stack"} aria-busy={stale}>
        {answer.sources.slice(0, MOST_SOURCES).map(({ entry, label, throughput, responseTime }) => {
          const before = pinned?.find((source) => source.entry === entry);
          return (
            <div key={entry}>
              <h3 className="ellipsis">{label}</h3>
              <dl className="headline-figures">
                <div>
                  <dt>Throughput</dt>
                  <dd data-testid="throughput">
                    <Explainable element={{ kind: "entry", name: entry }} label="Throughput">
                      <FigureText figure={throughput} suffix={rateUnit(timeUnit)} before={before?.throughput} />
                    </Explainable>
                  </dd>
                  <Dispute entry={entry} label="Throughput" />
                </div>
                <div>
                  <dt>Response time</dt>
                  <dd data-testid="response-time">
                    <Explainable element={{ kind: "entry", name: entry }} label="Response time">
                      <FigureText figure={responseTime} suffix={timeUnit} before={before?.responseTime} />
                    </Explainable>
                  </dd>
                  <Dispute entry={entry} label="Response time" />
                </div>
              </dl>
            </div>
          );
        })}
        {unlisted > 0 && <p className="muted">{unlisted} more in the results.</p>}
        <p className="summary-verdict">
          {answer.headline}{" "}
          <button type="button" className="link" onClick={() => showPane("bottom", "insights")}>
            Why, and what helps
          </button>
        </p>
      </div>
    </Section>
  );
}
