export type Cell = string | number | undefined;

/** What a spreadsheet would run as a formula, also after leading spaces and in full-width signs. */
const FORMULA = /^(?:\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/;

function csvCell(cell: Cell): string {
  if (typeof cell !== "string")
    return cell === undefined || Number.isNaN(cell) ? "" : String(cell).replace(/^(-?)Infinity/, "$1inf");
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Rows as CSV. Text that a spreadsheet would take for a formula gets a leading apostrophe; numbers stay numbers. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}
