import { Download, FileDown, Square, Trash2 } from "lucide-react";
import { type ReactNode, type RefObject, useDeferredValue, useMemo, useRef } from "react";
import type { ChartView, Row } from "../../engine/run";
import { cellOf, guessView, tableAsCsv } from "../../experiments/table";
import { ExportMenu } from "../charts";
import {
  Button,
  type Column,
  download,
  Empty,
  fileNameFor,
  formatFigure,
  formatNumber,
  IconButton,
  Menu,
  Segmented,
  Select,
  Table,
} from "../controls";
import { showPane } from "../store";
import { ChartOptions } from "./ChartOptions";
import { Console } from "./Console";
import { discardRun } from "./keeping";
import { type Drawing, RunChart } from "./RunChart";
import { RunMessages } from "./RunMessages";
import type { Run, RunTable } from "./run";
import { stopRun } from "./runner";
import { showPoint } from "./show-point";
import { type RunView, useRuns } from "./store";
import "./runs.css";

const VIEWS = [
  { value: "chart", label: "Chart" },
  { value: "table", label: "Table" },
  { value: "console", label: "Console" },
] as const;

function progressOf({ status, solved, total, workers, seconds }: Run): string {
  const count = (number: number): string => number.toLocaleString("en");
  const solutions = `${count(solved)}${total && total !== solved ? ` of ${count(total)}` : ""} solution${(total ?? solved) === 1 ? "" : "s"}`;
  if (status === "running")
    return solved === 0 ? "Running…" : `${solutions}${workers > 1 ? ` on ${workers} workers` : ""}`;
  return status === "done"
    ? `${solutions} in ${formatNumber(seconds, 2)} s`
    : `${status === "stopped" ? "Stopped" : "Failed"} after ${solutions}`;
}

/** The user's choice while it fits the table, or else the program's, or else a guess. */
function viewOf(table: RunTable, chosen: ChartView | undefined): ChartView | undefined {
  const columns = table.columns.facts();
  const fits = chosen && [chosen.x, ...chosen.y].every((name) => columns.some((column) => column.name === name));
  if (fits) return chosen;
  const { view } = table;
  if (!view) return guessView(columns);
  // Parameters that vary apart from x would fold a curve back on itself.
  const x = columns.find(({ name }) => name === view.x);
  const outer = columns.find(
    (column) =>
      x && column.isParameter && column.changes > 0 && column.changes <= x.changes / 2 && x.levels <= x.changes,
  );
  return view.series === undefined && view.kind === "line" && outer ? { ...view, series: outer.name } : view;
}

function Rows({ run, table }: { run: Run; table: RunTable }): ReactNode {
  const columns = table.columns.facts().map(({ name }): Column<Row> => {
    const render = (row: Row): string | undefined => {
      const [value, interval] = [cellOf(row, name), row.intervals?.[name]];
      return typeof value !== "number"
        ? value
        : interval === undefined
          ? formatNumber(value, 6)
          : formatFigure({ value, interval });
    };
    return { label: name, value: (row) => cellOf(row, name), render };
  });
  return (
    <div className="run-figure scrolls">
      <Table
        label="Points of the run"
        columns={columns}
        rows={table.rows}
        onRowClick={(row) => row.origin && showPoint(run, row.origin)}
      />
    </div>
  );
}

function Downloads(props: {
  run: Run;
  table?: RunTable;
  view: RunView;
  chart?: RefObject<HTMLElement | null>;
}): ReactNode {
  const { run, table, view, chart } = props;
  const name = `${run.request.model.name} ${run.name.toLowerCase()}`;
  const files = [...run.files].map(([label, pieces]) => ({ label, run: () => download(label, new Blob(pieces)) }));
  return (
    <>
      {files.length > 0 && (
        <Menu items={files}>
          <Button variant="quiet" icon={FileDown}>
            {files.length === 1 ? "1 file" : `${files.length} files`}
          </Button>
        </Menu>
      )}
      {view === "console" || !table ? (
        <IconButton
          icon={Download}
          label="Save the console"
          onClick={() => download(fileNameFor(name, "txt"), new Blob(run.console.pieces()))}
        />
      ) : (
        <ExportMenu chart={view === "chart" ? chart : undefined} name={name} csv={() => tableAsCsv(table.rows)} />
      )}
    </>
  );
}

function RunPane({ run }: { run: Run }): ReactNode {
  const { runs, version, charts, ...chosen } = useRuns();
  const chart = useRef<HTMLElement>(null);
  const tables = run.tablesInOrder();
  const table: RunTable | undefined = tables.find(({ title }) => title === chosen.table) ?? tables[0];
  const drawing = useMemo((): Drawing | undefined => {
    const view = table && viewOf(table, charts[table.title]);
    return view && { run, table, view, version };
  }, [run, table, charts, version]);
  // The chart is drawn in slices between the user's events.
  const drawn = useDeferredValue(drawing);
  const running = run.status === "running";
  const expectsPoints = running && (run.total ?? 0) > 1;
  const view =
    chosen.view ?? (expectsPoints || (drawing && (table.view || table.rows.length > 1)) ? "chart" : "console");
  return (
    <div className="pane">
      <div className="pane-bar run-bar">
        <Select
          label="Run"
          value={String(run.id)}
          options={runs.map(({ id, name, request }) => ({ value: String(id), label: `${name}: ${request.title}` }))}
          onChange={(id) => useRuns.setState({ selected: runs.find((other) => String(other.id) === id) })}
        />
        <Segmented
          label="View of the run"
          value={view}
          options={VIEWS}
          onChange={(next) => useRuns.setState({ view: next })}
        />
        {view !== "console" && tables.length > 1 && (
          <Select
            label="Chart"
            value={table.title}
            options={tables.map(({ title }) => ({ value: title, label: title || "Printed columns" }))}
            onChange={(title) => useRuns.setState({ table: title })}
          />
        )}
        <span
          className="spacer run-progress muted numeric ellipsis"
          data-testid="run-progress"
          data-state={run.status}
          data-rows={table?.rows.length ?? 0}
        >
          {progressOf(run)}
        </span>
        {running && (
          <Button icon={Square} onClick={stopRun}>
            Stop
          </Button>
        )}
        <Downloads run={run} table={table} view={view} chart={drawing && chart} />
        {!running && <IconButton icon={Trash2} label="Discard this run" onClick={() => discardRun(run)} />}
      </div>
      <RunMessages run={run} />
      <div className="run-body">
        {view === "console" ? (
          <Console key={run.id} text={run.console} running={running} />
        ) : view === "table" && table ? (
          <Rows run={run} table={table} />
        ) : view === "chart" && drawing ? (
          <>
            {drawn ? <RunChart drawing={drawn} ref={chart} /> : <div className="run-figure" />}
            <ChartOptions {...drawing} />
          </>
        ) : (
          <Empty>
            {running
              ? "Waiting for the first point…"
              : "There is nothing to draw. Print columns of numbers, or call plot(x, y)."}
          </Empty>
        )}
      </div>
    </div>
  );
}

/** The charts, tables and printed text of programs and experiments. */
export function Runs(): ReactNode {
  const run = useRuns((state) => state.selected);
  if (run) return <RunPane run={run} />;
  return (
    <Empty>
      <p>
        Runs of experiments and programs are drawn here. For a quick curve, choose “Sweep this” in the menu of any
        number in the inspector.
      </p>
      <div className="row">
        <Button onClick={() => showPane("side", "experiment")}>Build an experiment</Button>
        <Button onClick={() => showPane("side", "program")}>Write a program</Button>
      </div>
    </Empty>
  );
}
