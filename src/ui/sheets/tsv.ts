/** The text that spreadsheets put on the clipboard: cells between tabs, in quotes if they hold one. */

const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\r\n]|$)|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/gy;
/** A spreadsheet would take it for a formula. */
const FORMULA = /^'*[=+\-@]/;

export function parseTsv(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const [, quoted, bare, end] of text.replace(/(\r\n|\r|\n)$/, "").matchAll(CELL)) {
    const cell = (quoted?.replaceAll('""', '"') ?? bare).trim();
    rows[rows.length - 1].push(FORMULA.test(cell) ? cell.replace(/^'/, "") : cell);
    if (end === "") break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

export function printTsv(rows: readonly (readonly string[])[]): string {
  const print = (cell: string): string => {
    const inert = FORMULA.test(cell) ? `'${cell}` : cell;
    return /["\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  return rows.map((row) => `${row.map(print).join("\t")}\n`).join("");
}
