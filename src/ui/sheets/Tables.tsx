import { Copy } from "lucide-react";
import { type ClipboardEvent, type KeyboardEvent, type ReactNode, useMemo, useState } from "react";
import { ModelError } from "../../model/diagnostic";
import { type ElementRef, elementKey } from "../../model/element";
import type { Model } from "../../model/model";
import { runCommand } from "../commands/command";
import { Button, Segmented, TextInput } from "../controls";
import { useGrowingList } from "../controls/growing-list";
import { unitText } from "../results/FigureText";
import { currentModel, dismiss, edit, notify, select, useEditor, useModel } from "../store";
import { pasteInto, type Sheet } from "./sheet";
import { CALL_SHEET, ENTRY_SHEET } from "./sheets";
import { parseTsv, printTsv } from "./tsv";
import "./sheets.css";

const SHEETS = [ENTRY_SHEET, CALL_SHEET] as readonly unknown[] as readonly Sheet<ElementRef>[];

/** Makes an edit, or gives the reason why it is refused. */
function tryEdit(change: (model: Model) => Model): string | undefined {
  try {
    const changed = change(currentModel());
    edit(() => changed);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return error.message;
  }
}

/** Enter and the vertical arrows move between rows, as in a spreadsheet. */
function moveFocus(event: KeyboardEvent<HTMLInputElement>): void {
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  const cell = event.currentTarget.closest("td");
  const row = cell?.closest("tr");
  if (!step || !cell || !row) return;
  event.preventDefault();
  row.closest("table")?.rows[row.rowIndex + step]?.cells[cell.cellIndex]?.querySelector("input")?.focus();
}

function Grid({ sheet }: { sheet: Sheet<ElementRef> }): ReactNode {
  const model = useModel();
  const selected = new Set(useEditor((state) => state.selection).map(elementKey));
  const rows = useMemo(() => sheet.rows(model), [sheet, model]);
  const [visible, more] = useGrowingList(rows);
  const pasteAt =
    (row: number, column: number) =>
    (event: ClipboardEvent): void => {
      const cells = parseTsv(event.clipboardData.getData("text/plain"));
      if (cells.length === 1 && cells[0].length === 1) return;
      event.preventDefault();
      const refusal = tryEdit((current) => pasteInto(sheet, current, { cells, column, rows: rows.slice(row) }));
      if (refusal) notify({ id: "paste", tone: "error", message: refusal });
      else dismiss("paste");
    };
  const addRow = (text: string): string | undefined =>
    tryEdit((current) => pasteInto(sheet, current, { cells: [text.split(/\s*;\s*/)], column: 0, rows }));
  return (
    <div className="pane-body">
      <table className="table sheet" aria-label={sheet.label}>
        <thead>
          <tr>
            {sheet.columns.map(({ label, unit }) => (
              <th key={label} scope="col">
                {label} {unit && model.timeUnit && <span className="table-unit">{unitText(unit, model.timeUnit)}</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...visible.keys()].map((at) => (
            <tr key={at} data-selected={selected.has(elementKey(rows[at])) || undefined}>
              {sheet.columns.map((column, place) => (
                <td key={column.label}>
                  <TextInput
                    label={`${column.label}, row ${at + 1}`}
                    value={column.get(model, rows[at])}
                    onCommit={(text) => tryEdit((current) => column.set(current, rows[at], text.trim()).model)}
                    onPaste={pasteAt(at, place)}
                    onKeyDown={moveFocus}
                    onClick={() => select([rows[at]])}
                  />
                </td>
              ))}
            </tr>
          ))}
          <tr>
            <td colSpan={sheet.columns.length}>
              <TextInput
                label="New rows"
                value=""
                placeholder={`Paste rows here, or type one: ${sheet.columns
                  .slice(0, 3)
                  .map(({ label }) => label.toLowerCase())
                  .join("; ")}`}
                onCommit={addRow}
                onPaste={pasteAt(rows.length, 0)}
              />
            </td>
          </tr>
        </tbody>
      </table>
      {more}
    </div>
  );
}

async function copySheet(sheet: Sheet<ElementRef>): Promise<void> {
  const model = currentModel();
  const rows = sheet.rows(model).map((ref) => sheet.columns.map((column) => column.get(model, ref)));
  await navigator.clipboard.writeText(printTsv([sheet.columns.map(({ label }) => label), ...rows]));
  notify({ message: `Copied ${rows.length} rows.` });
}

/** All entries and all calls, as tables that trade cells with a spreadsheet. */
export function Tables(): ReactNode {
  const [label, setLabel] = useState(SHEETS[0].label);
  const sheet = SHEETS.find((one) => one.label === label) ?? SHEETS[0];
  return (
    <div className="pane">
      <div className="pane-bar">
        <Segmented
          label="Table"
          value={label}
          options={SHEETS.map((one) => ({ value: one.label, label: one.label }))}
          onChange={setLabel}
        />
        <span className="muted spacer">Paste from a spreadsheet into any cell.</span>
        <Button
          variant="quiet"
          icon={Copy}
          onClick={() => runCommand({ name: "copy-table", label: "Copy table", run: () => copySheet(sheet) })}
        >
          Copy table
        </Button>
      </div>
      <Grid key={label} sheet={sheet} />
    </div>
  );
}
