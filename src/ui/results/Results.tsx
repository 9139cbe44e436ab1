import { Columns3, Download, X } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { create } from "zustand";
import { elementKey } from "../../model/element";
import { pinCommand, unpinCommand } from "../commands/analyse";
import { CommandButton } from "../commands/CommandButton";
import { runCommand } from "../commands/command";
import { resultExports } from "../commands/file";
import { Button, type Column, IconButton, Menu, Segmented, Table, Tooltip } from "../controls";
import { type ResultsView, reveal, showResults, useEditor, useResults } from "../store";
import { MeasureText, unitText } from "./FigureText";
import { measuresOf } from "./figures";
import { NoResults, Standing } from "./Standing";
import { type ResultRow, type ResultTable, tablesOf } from "./tables";

const useChoice = create(() => ({ table: "Entries", all: false }));

function useColumns(table: ResultTable | undefined, { model, index }: ResultsView, all: boolean): Column<ResultRow>[] {
  const timeUnit = useEditor((state) => state.model.timeUnit);
  return useMemo(() => {
    if (!table || !model || !index) return [];
    const names = table.headings.map((label, at): Column<ResultRow> => ({ label, value: (row) => row.names[at] }));
    const figures = measuresOf(table.kind)
      .filter((measure) => (all || !measure.detail) && table.rows.some(({ ref }) => measure.of(index, ref, model)))
      .map(
        (measure): Column<ResultRow> => ({
          label: measure.label,
          hint: measure.hint,
          unit: unitText(measure.unit, timeUnit),
          value: ({ ref }) => measure.of(index, ref, model)?.value,
          render({ ref }) {
            const figure = measure.of(index, ref, model);
            return figure && <MeasureText element={ref} measure={measure} figure={figure} />;
          },
        }),
      );
    return [...names, ...figures];
  }, [table, model, index, all, timeUnit]);
}

/** A bare "layered (Exact MVA)" would pass for an exact result. */
function describeMethod(method: string): string {
  return method.replace(/^layered/, "Layered approximation").replace(/^exact/, "Exact");
}

/** Which engine the numbers come from, and the way back to the solver's. */
function Origin({ results, label }: ResultsView): ReactNode {
  const isSolver = useEditor((state) => state.solution?.results === results);
  const iterations = results?.iterations ? `, ${results.iterations} iterations` : "";
  const method = `${results?.method}${iterations}`;
  return (
    <span className="results-origin">
      {isSolver ? (
        <span className="muted ellipsis results-method" title={method}>
          <span>{results && describeMethod(results.method)}</span>
        </span>
      ) : (
        <Tooltip text={`${method}. Click to go back to the solver.`}>
          <Button aria-label={`${label}: back to the solver`} onClick={() => showResults()}>
            <span className="ellipsis">{label}</span>
            <X aria-hidden />
          </Button>
        </Tooltip>
      )}
    </span>
  );
}

/** The results as sortable tables. */
export function Results(): ReactNode {
  const view = useResults();
  const { model, results, stale, baseline } = view;
  const choice = useChoice();
  const selected = new Set(useEditor((state) => state.selection).map(elementKey));
  const tables = useMemo(() => (model && results ? tablesOf(model, results) : []), [model, results]);
  const table = tables.find(({ label }) => label === choice.table) ?? tables.at(0);
  const columns = useColumns(table, view, choice.all);
  if (!table) return <NoResults />;
  return (
    <div className="pane">
      <div className="pane-bar results-bar">
        <Segmented
          label="Table"
          value={table.label}
          options={tables.map(({ label }) => ({ value: label, label }))}
          onChange={(label) => useChoice.setState({ table: label })}
        />
        <Origin {...view} />
        <span className="results-tools">
          <IconButton
            icon={Columns3}
            label="All figures"
            aria-pressed={choice.all}
            onClick={() => useChoice.setState({ all: !choice.all })}
          />
          <CommandButton command={baseline ? unpinCommand : pinCommand} />
          <Menu
            items={resultExports.map((command) => ({
              label: command.label,
              disabled: stale,
              run: () => runCommand(command),
            }))}
          >
            <IconButton icon={Download} label="Export results" />
          </Menu>
        </span>
      </div>
      <div className="results-standing">
        <Standing />
      </div>
      <div className={stale ? "pane-body stale" : "pane-body"} aria-busy={stale}>
        <Table
          key={table.label}
          label={table.label}
          columns={columns}
          rows={table.rows}
          onRowClick={({ ref }) => reveal(ref)}
          isSelected={({ ref }) => selected.has(elementKey(ref))}
        />
      </div>
    </div>
  );
}
