import { memo, type ReactNode, type Ref, useState } from "react";
import type { ChartView } from "../../engine/run";
import { cellOf } from "../../experiments/table";
import { HeatMap, LineChart, RankedBars, type Series } from "../charts";
import { curvesOf, type RowPoint } from "./curves";
import { MeasuredErrors, measuredKey } from "./Measured";
import type { Run, RunTable } from "./run";
import { showPoint } from "./show-point";
import { useRuns } from "./store";

export interface Drawing {
  readonly run: Run;
  readonly table: RunTable;
  readonly view: ChartView;
  /** Tells the chart that the table has grown. */
  readonly version: number;
}

/** The table of another run that can be drawn in the same chart. */
export function matchingTable(run: Run, title: string, { x, y }: ChartView): RunTable | undefined {
  const fits = (table: RunTable): boolean => {
    const names = table.columns.facts().map(({ name }) => name);
    return names.includes(x) && y.some((column) => names.includes(column));
  };
  const fitting = run.tablesInOrder().filter(fits);
  return fitting.find((table) => table.title === title) ?? fitting[0];
}

function Curves({ run, table, view, ref }: Drawing & { ref: Ref<HTMLElement> }): ReactNode {
  const compared = useRuns((state) => state.compared);
  const measured = useRuns((state) => state.measured[measuredKey(view.x, view.y[0])]);
  const [picked, pick] = useState<RowPoint>();
  const others = compared.flatMap((other) => {
    const rows = other !== run && matchingTable(other, table.title, view)?.rows;
    return rows ? [{ run: other, name: other.name, rows }] : [];
  });
  const sources = [{ run, name: run.name, rows: table.rows }, ...others];
  const { curves, levels, shown } = curvesOf(sources, view);
  const dots: Series<Omit<RowPoint, "row"> & Partial<RowPoint>>[] = measured
    ? [
        {
          name: "measured",
          style: "rings",
          colour: curves.length === 1 ? 1 : 5,
          points: measured.points.map((point) => ({ ...point, source: 0 })),
        },
      ]
    : [];
  return (
    <>
      <div className="run-figure">
        <LineChart
          ref={ref}
          label={`${view.y.join(", ")} by ${view.x}`}
          series={[...curves, ...dots]}
          xLabel={view.x}
          yLabel={view.y.join(", ")}
          logX={view.logX}
          logY={view.logY}
          picked={
            picked && picked.row.table === table.title && cellOf(picked.row, view.x) === picked.x ? picked : undefined
          }
          onPick={({ row, ...point }) => {
            if (!row?.origin) return;
            pick({ ...point, row });
            showPoint(sources[point.source].run, row.origin);
          }}
        />
        {shown < levels && (
          <p className="run-note muted">
            {shown} of {levels} curves. A heat map shows them all.
          </p>
        )}
      </div>
      {measured && <MeasuredErrors points={measured.points} curves={curves} />}
    </>
  );
}

function Chart({ drawing, ref }: { drawing: Drawing; ref: Ref<HTMLElement> }): ReactNode {
  const { run, table, view } = drawing;
  const { kind, x, series = "" } = view;
  const [y] = view.y;
  if (kind === "line" || kind === "scatter") return <Curves key={`${run.id} ${y}`} {...drawing} ref={ref} />;
  if (kind === "bar") {
    const nameOf = (...cells: unknown[]): string => cells.filter((cell) => cell !== undefined).join(", ");
    const bars = table.rows.map((row) => ({
      name: nameOf(cellOf(row, x), cellOf(row, series)),
      value: Number(cellOf(row, y)),
    }));
    return (
      <div className="run-figure scrolls">
        <RankedBars ref={ref} label={`${y}, ranked`} bars={bars} valueLabel={y} />
      </div>
    );
  }
  const cells = table.rows.map((row) => ({
    row,
    x: Number(cellOf(row, x)),
    y: cellOf(row, series) ?? "",
    z: Number(cellOf(row, y)),
  }));
  return (
    <div className="run-figure">
      <HeatMap
        ref={ref}
        label={`${y} by ${x} and ${series}`}
        cells={cells}
        xLabel={x}
        yLabel={series}
        zLabel={y}
        logZ={view.logY}
        onPick={({ row }) => row.origin && showPoint(run, row.origin)}
      />
    </div>
  );
}

export const RunChart = memo(Chart);
