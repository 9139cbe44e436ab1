import { memo, type ReactNode, useMemo, useRef } from "react";
import { create } from "zustand";
import { toCsv } from "../../formats/csv";
import { isReference, type Model } from "../../model/model";
import { POSITIVE } from "../../model/ranges";
import type { Results } from "../../model/results";
import { ExportMenu, LineChart } from "../charts";
import { Empty, Field, formatPercent, NumberInput, Segmented, Select } from "../controls";
import { FigureText } from "../results/FigureText";
import { histogramOf, shareUpTo } from "./histogram";

const useChoice = create<{ entry?: string; limit?: number; form: "histogram" | "cumulative" }>(() => ({
  form: "histogram",
}));

/** Percentiles, histogram and share over a limit of one entry's simulated response times. */
export const ResponseTimes = memo(function ResponseTimes({
  model,
  results,
}: {
  model: Model;
  results: Results;
}): ReactNode {
  const { entry: chosen, limit, form } = useChoice();
  const chart = useRef<HTMLDivElement>(null);
  const entries = results.entries.filter((entry) => entry.responseDistribution);
  const users = new Set(model.tasks.filter((task) => isReference(task.scheduling)).map((task) => task.name));
  const entry =
    entries.find(({ name }) => name === chosen) ??
    entries.find(({ task, openWait }) => users.has(task) || openWait) ??
    entries.at(0);
  const distribution = entry?.responseDistribution;
  const points = useMemo(() => {
    if (!distribution) return [];
    if (form === "histogram") return histogramOf(distribution);
    const shown = distribution.cdf.filter(({ probability }) => probability <= 0.999);
    return shown.map(({ time, probability }) => ({ x: time, y: 100 * probability }));
  }, [distribution, form]);
  if (!entry || !distribution) return <Empty>No request has been answered yet.</Empty>;
  const instant = shareUpTo(distribution, 0);
  const xLabel = model.timeUnit ? `Response time (${model.timeUnit})` : "Response time";
  const yLabel = form === "histogram" ? "Requests (%)" : "Answered (%)";
  const rows = [
    ...(entry.responseTime ? [{ label: "Mean", time: entry.responseTime }] : []),
    ...distribution.percentiles.map(({ level, time }) => ({
      label: level === 50 ? "Median" : `${level}th percentile`,
      time,
    })),
  ];
  return (
    <div className="response-times">
      <div className="row">
        <Select
          label="Entry"
          value={entry.name}
          options={entries.map(({ name }) => ({ value: name, label: name }))}
          onChange={(name) => useChoice.setState({ entry: name })}
        />
        <Field label="Limit" hint="Shows the share of the requests that take longer than this" inline>
          <NumberInput
            label="Limit"
            value={limit}
            range={POSITIVE}
            unit={model.timeUnit}
            onCommit={(value) => useChoice.setState({ limit: value })}
          />
        </Field>
        <Segmented
          label="Chart"
          value={form}
          options={[
            { value: "histogram", label: "Histogram" },
            { value: "cumulative", label: "Cumulative" },
          ]}
          onChange={(value) => useChoice.setState({ form: value })}
        />
        <ExportMenu
          chart={chart}
          name={`${model.name} ${entry.name}`}
          csv={() => toCsv([[xLabel, yLabel], ...points.map(({ x, y }) => [x, y])])}
        />
      </div>
      {instant > 0 && (
        <p className="muted">
          {formatPercent(instant)} take no time, as when a random number of calls is none. See “Calls made” in the
          inspector.
        </p>
      )}
      <div className="response-findings">
        <dl className="facts" tabIndex={0}>
          {limit !== undefined && (
            <div>
              <dt>Over the limit</dt>
              <dd data-testid="over-limit">{formatPercent(1 - shareUpTo(distribution, limit))}</dd>
            </div>
          )}
          {rows.map(({ label, time }) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd data-testid={`simulated ${label}`}>
                <FigureText figure={time} suffix={model.timeUnit} />
              </dd>
            </div>
          ))}
        </dl>
        <div className="response-chart">
          <LineChart
            ref={chart}
            label={`Simulated response times of ${entry.name}`}
            series={[{ name: entry.name, points, style: form === "histogram" ? "steps" : "line" }]}
            xLabel={xLabel}
            yLabel={yLabel}
            fromZero
            marks={limit === undefined ? [] : [{ x: limit, label: "Limit" }]}
          />
        </div>
      </div>
    </div>
  );
});
