import { type ReactNode, useRef } from "react";
import type { Distribution } from "../../model/results";
import { LineChart, type Series } from "../charts";
import { formatNumber, formatPercent, Select } from "../controls";
import { useModel } from "../store";
import { choose, chosenOf, passagesOf, useChoices } from "./choices";
import { Frame } from "./Frame";
import { useAnalysis } from "./use-analysis";

function curve(name: string, { cdf }: Distribution, until: number, style: Series["style"]): Series {
  return {
    name,
    style,
    points: cdf.filter(({ time }) => time <= until).map(({ time, probability }) => ({ x: time, y: 100 * probability })),
  };
}

/** The distribution of a response time or another passage, with the simulator's beside it. */
export function Times(): ReactNode {
  const model = useModel();
  const choices = useChoices();
  const chart = useRef<HTMLElement>(null);
  const options = passagesOf(model);
  const { item: passage, value, label } = chosenOf(options, choices.passage);
  const method = choices.method === "approximate" ? "layered" : choices.method;
  const best = useAnalysis([passage, method], (asked) => (api) => api.timeDistribution(asked, passage, { method }));
  // A chain that reports progress may take seconds, and the layered answer stands in for it until then.
  const isSlow = method === "auto" && best.stale && best.progress !== undefined;
  const quick = useAnalysis(
    isSlow ? passage : undefined,
    (asked) => (api) => api.timeDistribution(asked, passage, { method: "layered" }),
  );
  const analysis = quick.answer && !quick.stale ? { ...best, answer: quick.answer } : best;
  const entry = passage.kind === "response" ? passage.entry : undefined;
  const check = useAnalysis(
    choices.simulated && entry !== undefined ? "simulation" : undefined,
    (asked) => async (api) => {
      const { results, diagnostics } = await api.simulate(asked, { events: 3e7 });
      return { answer: results, diagnostics };
    },
  );
  const { answer } = analysis;
  const simulated = check.stale ? undefined : check.answer?.entries.find(({ name }) => name === entry);
  const percentile = (of: Distribution | undefined, level: number): number | undefined =>
    of?.percentiles.find((given) => given.level === level)?.time.value;
  const until = percentile(answer, 99.9) ?? Infinity;
  const series = [
    ...(answer ? [curve(answer.exact ? "Exact" : "Layered", answer, until, "line")] : []),
    ...(simulated?.responseDistribution ? [curve("Simulated", simulated.responseDistribution, until, "dashed")] : []),
  ];
  const instant = answer?.cdf[0].probability ?? 0;
  const unit = model.timeUnit ? ` ${model.timeUnit}` : "";
  const both = (own = Number.NaN, other?: number): string =>
    `${formatNumber(own)}${unit}${other === undefined ? "" : ` (simulated ${formatNumber(other, 3)})`}`;
  const xLabel = model.timeUnit ? `Time (${model.timeUnit})` : "Time";
  return (
    <Frame
      controls={
        <Select label="Time of" value={value} options={options} onChange={(chosen) => choose({ passage: chosen })} />
      }
      analyses={entry === undefined ? [analysis] : [analysis, check]}
      facts={[
        ["Mean", both(answer?.mean, simulated?.responseTime?.value)],
        ...[50, 90, 95, 99].map(
          (level) =>
            [
              level === 50 ? "Median" : `${level}th percentile`,
              both(percentile(answer, level), percentile(simulated?.responseDistribution, level)),
            ] as const,
        ),
      ]}
      remark={
        instant > 0.05
          ? `${formatPercent(instant)} take no time, since they make no call and have no demand.`
          : undefined
      }
      chart={chart}
      rows={() => [
        ["Method", xLabel, "Done (%)"],
        ...series.flatMap(({ name, points }) => points.map(({ x, y }) => [name, x, y])),
      ]}
    >
      <LineChart
        ref={chart}
        label={label}
        series={series}
        xLabel={xLabel}
        yLabel="Done (%)"
        fromZero
        marks={[{ x: percentile(answer, 95), label: "95%" }]}
      />
    </Frame>
  );
}
