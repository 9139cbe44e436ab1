import type { ReactNode } from "react";
import type { ChartView } from "../../engine/run";
import { ENGINE_COLUMN } from "../../experiments/table";
import { Button, Checkbox, Field, type Option, Select } from "../controls";
import { openDialog } from "../store";
import { MeasuredDialog } from "./Measured";
import { type Drawing, matchingTable } from "./RunChart";
import { useRuns } from "./store";

const KINDS: readonly Option<ChartView["kind"]>[] = [
  { value: "line", label: "Lines" },
  { value: "scatter", label: "Points" },
  { value: "heat", label: "Heat map" },
  { value: "bar", label: "Ranked bars" },
];

const optionsOf = (names: readonly string[]): Option[] => names.map((name) => ({ value: name, label: name }));

export function ChartOptions({ run, table, view }: Drawing): ReactNode {
  const { runs, compared } = useRuns();
  const change = (patch: Partial<ChartView>): void =>
    useRuns.setState(({ charts }) => ({ charts: { ...charts, [table.title]: { ...view, ...patch } } }));
  const columns = table.columns.facts().filter(({ name }) => name !== ENGINE_COLUMN);
  const numbers = columns.filter((column) => column.isNumeric).map(({ name }) => name);
  const factors = columns.filter(({ name, levels }) => name !== view.x && !view.y.includes(name) && levels > 1);
  const second = factors.find((column) => column.isParameter) ?? factors[0];
  const hasCurves = view.kind === "line" || view.kind === "scatter";
  const more = numbers.filter((name) => name !== view.x && name !== view.series && name !== view.y[0]);
  const extra = more.filter((name) => !columns.some((column) => column.name === name && column.isParameter));
  const others = runs.filter((other) => other !== run && matchingTable(other, table.title, view));
  const toggled = <Item,>(list: readonly Item[], item: Item, on: boolean): Item[] =>
    on ? [...list, item] : list.filter((other) => other !== item);
  return (
    <section className="chart-options" aria-label="Chart options">
      <Field label="Draw">
        <Select
          label="Kind of chart"
          value={view.kind}
          options={KINDS.filter(
            ({ value }) => (value !== "heat" || second) && (value === "bar" || numbers.includes(view.x)),
          )}
          onChange={(kind) =>
            change({ kind, ...(kind === "heat" && !numbers.includes(view.series ?? "") && { series: second?.name }) })
          }
        />
      </Field>
      <Field label={hasCurves ? "Y" : "Value"}>
        <Select label="Result" value={view.y[0]} options={optionsOf(numbers)} onChange={(y) => change({ y: [y] })} />
      </Field>
      <Field label={view.kind === "bar" ? "Name" : "X"}>
        <Select
          label="Horizontal axis"
          value={view.x}
          options={optionsOf(view.kind === "bar" ? columns.map(({ name }) => name) : numbers)}
          onChange={(x) => change({ x, series: x === view.series ? view.x : view.series })}
        />
      </Field>
      {factors.length > 0 && (
        <Field label={view.kind === "heat" ? "Y" : "Series"}>
          <Select
            label="Series"
            value={view.series ?? ""}
            options={[
              ...(view.kind === "heat" ? [] : [{ value: "", label: "None" }]),
              ...optionsOf(factors.map(({ name }) => name)),
            ]}
            onChange={(series) => change({ series: series || undefined })}
          />
        </Field>
      )}
      {view.kind !== "bar" && (
        <div className="row">
          {hasCurves && <Checkbox label="Log X" checked={view.logX === true} onChange={(logX) => change({ logX })} />}
          <Checkbox
            label={hasCurves ? "Log Y" : "Log colours"}
            checked={view.logY === true}
            onChange={(logY) => change({ logY })}
          />
        </div>
      )}
      {hasCurves && (
        <>
          {extra.length + others.length > 0 && <h3>Also draw</h3>}
          {extra.map((name) => (
            <Checkbox
              key={name}
              label={name}
              checked={view.y.includes(name)}
              onChange={(on) => change({ y: toggled(view.y, name, on) })}
            />
          ))}
          {others.map((other) => (
            <Checkbox
              key={other.id}
              label={`${other.name}: ${other.request.title}`}
              checked={compared.includes(other)}
              onChange={(on) => useRuns.setState({ compared: toggled(compared, other, on) })}
            />
          ))}
          <Button onClick={() => openDialog(<MeasuredDialog x={view.x} y={view.y[0]} />)}>Measured values…</Button>
        </>
      )}
    </section>
  );
}
