import type { Model } from "../../model/model";
import type { Results } from "../../model/results";
import { formatFigure } from "../numbers";
import { columnTitle, describeRun, resultTables, type Table } from "./tables";

const DIGITS = 6;
const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\uff01-\uff60]/gu;

/** A name must not move the terminal's cursor or start a row of its own. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

/** Cells of a terminal: two for an East Asian character, none for an accent. */
function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
}

export function printTable({ title, columns, rows }: Table, timeUnit: string | undefined): string {
  const lines = [
    columns.map((column) => printable(columnTitle(column, timeUnit))),
    ...rows.map((row) =>
      row.map((cell = "") => (typeof cell === "string" ? printable(cell) : formatFigure(cell, DIGITS))),
    ),
  ];
  const widths = columns.map((_, index) => lines.reduce((widest, line) => Math.max(widest, widthOf(line[index])), 0));
  const padded = lines.map((line) => line.map((cell, index) => cell + " ".repeat(widths[index] - widthOf(cell))));
  return `${printable(title)}\n${padded.map((line) => `  ${line.join("  ").trimEnd()}\n`).join("")}`;
}

/** Results as plain text, with the tables of lqns's .out files. */
export function writeText(model: Model, results: Results): string {
  const heading = `${printable(model.name)}\n${printable(describeRun(results))}\n`;
  return [heading, ...resultTables(model, results).map((table) => printTable(table, model.timeUnit))].join("\n");
}
