import { type ReactNode, useRef } from "react";
import type { Transient } from "../../model/analyses";
import { POSITIVE } from "../../model/ranges";
import type { Figure } from "../../model/results";
import { LineChart, type Series } from "../charts";
import { Field, formatNumber, NumberInput, Select } from "../controls";
import { useModel } from "../store";
import { choose, chosenOf, resourceOptions, useChoices } from "./choices";
import { Frame } from "./Frame";
import { useAnalysis } from "./use-analysis";

const MEASURES = [
  { value: "requests", label: "Requests" },
  { value: "busyThreads", label: "Busy threads" },
  { value: "throughput", label: "Throughput" },
] as const;

const STARTS = [
  { value: "empty", label: "From empty" },
  ...[0.25, 0.5, 1.5, 2, 3, 5].map((load) => ({ value: String(load), label: `After ${load}× load` })),
];

/** The first time from which a curve stays within a twentieth of its range of its last value. */
function settledAt({ points }: Series): number | undefined {
  const last = points[points.length - 1].y;
  const range = Math.max(...points.map(({ y }) => Math.abs(y - last)));
  const unsettled = points.findLastIndex(({ y }) => Math.abs(y - last) > 0.05 * range + 1e-9);
  return unsettled < 0.85 * points.length ? points[unsettled + 1].x : undefined;
}

/** A task or processor over time, from an empty start or after a step in load. */
export function Course(): ReactNode {
  const model = useModel();
  const { resource, measure, loadBefore, until, simulated, ...choices } = useChoices();
  const chart = useRef<HTMLElement>(null);
  const options = resourceOptions(model);
  const { item, value } = chosenOf(options, resource);
  const before = loadBefore === undefined ? undefined : { load: loadBefore };
  const settings = { until, before, method: choices.method === "approximate" ? "fluid" : choices.method } as const;
  const analysis = useAnalysis(settings, (asked) => (api) => api.transient(asked, settings));
  const end = analysis.stale ? undefined : analysis.answer?.times.at(-1);
  const replicated = { before, until: end, method: "simulation" } as const;
  const check = useAnalysis(
    simulated && end ? replicated : undefined,
    (asked) => (api) => api.transient(asked, replicated),
  );
  const curve = (answer: Transient | undefined, name: string, style: Series["style"]): Series[] => {
    const figures: readonly Figure[] | undefined =
      item.kind === "task"
        ? answer?.tasks.find((task) => task.name === item.name)?.[measure]
        : answer?.processors.find((processor) => processor.name === item.name)?.busyCores;
    return answer && figures
      ? [{ name, style, points: figures.map(({ value: y, interval }, i) => ({ x: answer.times[i], y, interval })) }]
      : [];
  };
  const [own] = curve(analysis.answer, analysis.answer?.method.startsWith("Fluid") ? "Fluid" : "Exact", "line");
  const series = [...(own ? [own] : []), ...curve(check.stale ? undefined : check.answer, "Simulated", "dashed")];
  const settled = own && settledAt(own);
  const xLabel = model.timeUnit ? `Time (${model.timeUnit})` : "Time";
  const yLabel =
    item.kind === "task" ? (MEASURES.find((option) => option.value === measure)?.label ?? "") : "Busy cores";
  return (
    <Frame
      controls={
        <>
          <Select
            label="Resource"
            value={value}
            options={options}
            onChange={(chosen) => choose({ resource: chosen })}
          />
          {item.kind === "task" && (
            <Select
              label="Measure"
              value={measure}
              options={MEASURES}
              onChange={(chosen) => choose({ measure: chosen })}
            />
          )}
          <Select
            label="Start"
            value={String(loadBefore ?? "empty")}
            options={STARTS}
            onChange={(start) => choose({ loadBefore: start === "empty" ? undefined : Number(start) })}
          />
        </>
      }
      aside={
        <Field label="Until" inline>
          {" "}
          <NumberInput
            label="Until"
            value={until}
            placeholder="settled"
            range={POSITIVE}
            unit={model.timeUnit}
            onCommit={(time) => choose({ until: time })}
          />
        </Field>
      }
      analyses={[analysis, check]}
      remark={analysis.diagnostics.find(({ code }) => code === "method-assumption")?.message}
      facts={
        own
          ? [
              ["At the start", formatNumber(own.points[0].y)],
              ["At the end", formatNumber(own.points[own.points.length - 1].y)],
              [
                "Within 5% after",
                settled === undefined ? "not yet" : `${formatNumber(settled)} ${model.timeUnit ?? ""}`,
              ],
            ]
          : []
      }
      chart={chart}
      rows={() => [
        ["Method", xLabel, yLabel, "±"],
        ...series.flatMap(({ name, points }) => points.map(({ x, y, interval }) => [name, x, y, interval])),
      ]}
    >
      <LineChart
        ref={chart}
        label={`${yLabel} of ${item.name} over time`}
        series={series}
        xLabel={xLabel}
        yLabel={yLabel}
        fromZero
      />
    </Frame>
  );
}
