import fc from "fast-check";
import { expect, test } from "vitest";
import { findElement } from "../../model/edit";
import { entry, sketch, task, users } from "../../testing/sketch";
import { pasteInto } from "./sheet";
import { CALL_SHEET, ENTRY_SHEET } from "./sheets";
import { parseTsv, printTsv } from "./tsv";

const shop = sketch([users("users", 5, 1, { buy: 1 }), task("web", [entry("buy", 0.1), entry("browse", 0.2)])]);
const paste = (sheet, text, row = 0, column = 0) =>
  pasteInto(sheet, shop, { cells: parseTsv(text), column, rows: sheet.rows(shop).slice(row) });
const cellsOf = (sheet, model) => sheet.rows(model).map((ref) => sheet.columns.map((column) => column.get(model, ref)));

test("any cells survive the clipboard, and none becomes a formula", () => {
  const cell = fc.string({ unit: fc.constantFrom(..."ab\t\n\"'=+1") }).map((text) => text.trim());
  fc.assert(
    fc.property(fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1 }), (rows) => {
      expect(parseTsv(printTsv(rows))).toEqual(rows);
    }),
    { seed: 1 },
  );
  expect(printTsv([["=1+1"]])).toBe("'=1+1\n");
});

test("a column of numbers fills downward, with decimal commas", () => {
  const pasted = paste(ENTRY_SHEET, "0,5\r\n$d\r\n", 1, 2);
  expect(cellsOf(ENTRY_SHEET, pasted).map((row) => row[2])).toEqual(["0", "0.5", "$d"]);
  expect(pasted.parameters).toEqual([{ name: "$d", value: 0.2 }]);
});

test("named rows find their entries, and add those that are new with their tasks", () => {
  const pasted = paste(ENTRY_SHEET, "Demand (s)\tEntry\tTask\n3\tbrowse\t\n4\tquery\tdb");
  expect(cellsOf(ENTRY_SHEET, pasted).map((row) => row.slice(0, 3).join())).toEqual([
    "users,users,0",
    "buy,web,0.1",
    "browse,web,3",
    "query,db,4",
  ]);
  expect(findElement(pasted, { kind: "processor", name: "db_cpu" })).toBeDefined();
});

test("calls are added or changed by their ends", () => {
  expect(cellsOf(CALL_SHEET, paste(CALL_SHEET, "users\tbuy\t2\nusers\tbrowse\t3\tAsynchronous\t2"))).toEqual([
    ["users", "buy", "2", "sync", "1"],
    ["users", "browse", "3", "async", "2"],
  ]);
});

test("pasting a table over itself changes nothing", () => {
  for (const sheet of [ENTRY_SHEET, CALL_SHEET]) {
    expect(paste(sheet, printTsv([sheet.columns.map(({ label }) => label), ...cellsOf(sheet, shop)]))).toBe(shop);
  }
});

test("a block with faults is refused whole, with each place and cause", () => {
  expect(() => paste(ENTRY_SHEET, "1\n-2\n1,500\n4", 0, 2)).toThrow(
    /Row 2, Demand: It must be 0 or more.*Row 3, Demand: The comma.*Row 4: The table has no more rows/,
  );
});
