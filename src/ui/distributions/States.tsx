import { type ReactNode, useRef } from "react";
import { probabilityOfAtLeast, type Resource, type StateProbabilities } from "../../model/analyses";
import { HeatMap, Histogram } from "../charts";
import { formatNumber, formatPercent, Select } from "../controls";
import { useModel } from "../store";
import { choose, chosenOf, resourceOptions, useChoices } from "./choices";
import { Frame } from "./Frame";
import { useAnalysis } from "./use-analysis";

const ALONE = "";
const COUNTS = [
  { value: "busy", label: "Busy" },
  { value: "requests", label: "Busy and queued" },
] as const;

function factsOf(answer: StateProbabilities, resources: readonly Resource[]): [string, string][] {
  const { servers, states } = answer;
  const mean = (i: number): number =>
    states.reduce((total, { counts, probability }) => total + counts[i] * probability, 0);
  const full = (which: (i: number) => boolean): string =>
    formatPercent(
      probabilityOfAtLeast(
        answer,
        servers.map((count, i) => (which(i) ? count : 0)),
      ),
    );
  if (resources.length === 1) {
    return [
      ["Mean number", formatNumber(mean(0))],
      ["Idle", formatPercent(1 - probabilityOfAtLeast(answer, [1]))],
      ["All busy", full(() => true)],
    ];
  }
  return [
    ...resources.map(({ name }, own): [string, string] => [`${name} all busy`, full((i) => i === own)]),
    ["Both at once", full(() => true)],
  ];
}

/** Up to this many threads or cores, every count is drawn, however unlikely. */
const FEW_SERVERS = 16;

/** The range of counts that are likely enough to be seen. */
function likelyCounts({ states, servers: [servers] }: StateProbabilities): { middle: number; count: number }[] {
  const likeliest = states.reduce((most, { probability }) => Math.max(most, probability), 0);
  const likely = states.filter(({ probability }) => probability > 1e-4 * likeliest);
  const shares = new Map(likely.map(({ counts, probability }) => [counts[0], 100 * probability]));
  const last = [...shares.keys()].reduce((most, count) => Math.max(most, count), 0);
  if (servers <= FEW_SERVERS && last <= FEW_SERVERS)
    for (let count = 0; count <= Math.max(servers, last); count++) shares.set(count, shares.get(count) ?? 0);
  return [...shares].sort(([a], [b]) => a - b).map(([middle, count]) => ({ middle, count }));
}

/** The probabilities of the counts at one task or processor, or at two together. */
export function States(): ReactNode {
  const choices = useChoices();
  const chart = useRef<HTMLDivElement>(null);
  const options = resourceOptions(useModel());
  const first = chosenOf(options, choices.resource);
  const others = options.filter((option) => option !== first);
  const second = others.find((option) => option.value === choices.second);
  const resources = second ? [first.item, second.item] : [first.item];
  const settings = {
    count: choices.count,
    method: choices.method === "approximate" ? "layered" : choices.method,
  } as const;
  const analysis = useAnalysis(
    [resources, settings],
    (model) => (api) => api.stateProbabilities(model, resources, settings),
  );
  const answer = analysis.answer?.servers.length === resources.length ? analysis.answer : undefined;
  const [xLabel, yLabel] = resources.map(
    ({ kind, name }) =>
      `${choices.count === "requests" ? "Requests at" : kind === "task" ? "Busy threads of" : "Busy cores of"} ${name}`,
  );
  const cells = answer?.states
    .filter(({ probability }) => probability > 1e-6)
    .map(({ counts: [x, y], probability }) => ({ x, y, z: 100 * probability }));
  return (
    <Frame
      controls={
        <>
          <Select
            label="Resource"
            value={first.value}
            options={options}
            onChange={(resource) => choose({ resource })}
          />
          <Select
            label="Together with"
            value={second?.value ?? ALONE}
            options={[
              { value: ALONE, label: "alone" },
              ...others.map(({ value, label }) => ({ value, label: `with ${label}` })),
            ]}
            onChange={(chosen) => choose({ second: chosen })}
          />
          <Select label="Count" value={choices.count} options={COUNTS} onChange={(count) => choose({ count })} />
        </>
      }
      analyses={[analysis]}
      facts={answer ? factsOf(answer, resources) : []}
      chart={chart}
      rows={() => [
        [xLabel, ...(second ? [yLabel] : []), "Probability"],
        ...(answer?.states ?? []).map(({ counts, probability }) => [...counts, probability]),
      ]}
    >
      {cells && second && (
        <HeatMap
          ref={chart}
          label="Joint probabilities"
          cells={cells}
          xLabel={xLabel}
          yLabel={yLabel}
          zLabel="Probability (%)"
        />
      )}
      {answer && !second && (
        <Histogram ref={chart} label={xLabel} bins={likelyCounts(answer)} xLabel={xLabel} yLabel="Probability (%)" />
      )}
    </Frame>
  );
}
