import { ModelError, modelError } from "../../model/diagnostic";
import type { Edit } from "../../model/edit";
import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";

export interface SheetColumn<Ref extends ElementRef> {
  readonly label: string;
  readonly unit?: "time" | "rate";
  get(model: Model, ref: Ref): string;
  /** Throws a ModelError that says why a text is refused. */
  set(model: Model, ref: Ref, text: string): Edit<Ref>;
}

/** A view of the model as rows of text. */
export interface Sheet<Ref extends ElementRef> {
  readonly label: string;
  readonly columns: readonly SheetColumn<Ref>[];
  rows(model: Model): Ref[];
  /** The element that a row of cells names, which is added if it is new. Cells are by column label. */
  upsert(model: Model, cells: ReadonlyMap<string, string>): Edit<Ref>;
}

export function refuseCell(message: string): never {
  throw modelError("bad-cell", message);
}

export interface Paste<Ref extends ElementRef> {
  readonly cells: readonly (readonly string[])[];
  /** The column of the cell that has the focus. */
  readonly column: number;
  /** The rows from that cell's downward. */
  readonly rows: readonly Ref[];
}

const MOST_FAULTS = 3;

/**
 * The model with a block of cells in it. A block that has headings, or starts in the first column, finds its rows by
 * name and adds those that are new; any other fills downward. Throws, and changes nothing, if any cell is refused.
 */
export function pasteInto<Ref extends ElementRef>(
  sheet: Sheet<Ref>,
  model: Model,
  { cells, column, rows }: Paste<Ref>,
): Model {
  const byHeading = cells[0].map((text) =>
    sheet.columns.find(({ label }) => label.toLowerCase() === text.replace(/\s*\(.*\)$/, "").toLowerCase()),
  );
  const hasHeadings =
    cells.length > 1 && byHeading[0] !== undefined && byHeading.filter(Boolean).length >= Math.min(2, byHeading.length);
  const columns = hasHeadings ? byHeading : sheet.columns.slice(column);
  const byName = columns.includes(sheet.columns[0]);
  const faults: string[] = [];
  let changed = model;
  (hasHeadings ? cells.slice(1) : cells).forEach((texts, at) => {
    if (texts.every((text) => text === "")) return;
    let where = `Row ${at + (hasHeadings ? 2 : 1)}`;
    try {
      const stray = texts.find((text, place) => text !== "" && !columns[place]);
      if (stray !== undefined) refuseCell(`The table has no column for "${stray}".`);
      const labelled = new Map(texts.map((text, place) => [columns[place]?.label ?? "", text]));
      let step = byName
        ? sheet.upsert(changed, labelled)
        : { model: changed, ref: rows.at(at) ?? refuseCell("The table has no more rows.") };
      const row = where;
      texts.forEach((text, place) => {
        const target = columns[place];
        where = `${row}, ${target?.label}`;
        // An empty cell leaves the value as it is.
        if (target && text !== "" && text !== target.get(step.model, step.ref))
          step = target.set(step.model, step.ref, text);
      });
      changed = step.model;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      faults.push(`${where}: ${error.message}`);
    }
  });
  if (faults.length === 0) return changed;
  const others = faults.length > MOST_FAULTS ? ` ${faults.length - MOST_FAULTS} more rows have faults.` : "";
  return refuseCell(`Nothing was pasted. ${faults.slice(0, MOST_FAULTS).join(" ")}${others}`);
}
