import { expect, test } from "vitest";
import { runProgram } from "../engine/run";
import { REPAIRMAN, transcribe } from "../testing/program";
import { batchingHost } from "./batches";
import { binned, compareMeasured, parseMeasured } from "./measured";
import { Columns, guessView, tableAsCsv } from "./table";

const X = 'task("Users").throughput';

function tableOf(program) {
  const { rows } = transcribe(program);
  const columns = new Columns();
  for (const row of rows) columns.add(row);
  return { rows, names: columns.facts().map(({ name }) => name), view: guessView(columns.facts()) };
}

test("a header line names the columns, and the outer loop gives the series", () => {
  const { rows, names, view } = tableOf(`println("think, users, flow");
    foreach ($z in [1, 2]) foreach ($n in [1, 2, 3]) { solve(); println($z, ", ", $n, ", ", ${X}); }`);
  expect([rows.length, names]).toEqual([6, ["think", "users", "flow"]]);
  expect(view).toEqual({ kind: "line", x: "users", y: ["flow"], series: "think" });
});

test("labelled lines before and after a solution form one row, which knows its solution", () => {
  const { rows, view } = tableOf(`foreach (i, $n in [2, 4]) {
    println(i, ": ", $n); solve(); println("  Flow: ", ${X}); println("  Busy: ", task("Server").utilization); }`);
  expect(rows.map(({ cells, origin }) => [Object.keys(cells), cells.$n, origin.bindings.$n])).toEqual([
    [["i", "$n", "Flow", "Busy"], 2, 2],
    [["i", "$n", "Flow", "Busy"], 4, 4],
  ]);
  expect(view).toMatchObject({ x: "$n", y: ["Flow"] });
});

test.each([
  [`foreach ($n in [1, 2, 3]) { solve(); print(${X}, " "); }`, [X, "$n"]],
  [`foreach ($n in [1, 2, 3]) { solve(); println(str($n, ";", ${X})); }`, [expect.any(String), expect.any(String)]],
  [
    'println("n a b"); foreach ($n in [1, 2, 3]) { solve(); print($n); foreach (t in ["Users", "Server"]) print(" ", task(t).utilization); println(); }',
    ["n", "a", "b"],
  ],
])("other ways of printing give a table too: %s", (program, names) => {
  const table = tableOf(program);
  expect([table.rows.length, table.names]).toEqual([3, names]);
  expect(table.view.y).not.toContain(table.view.x);
});

test("a simulated value brings its interval into the CSV, and text cannot be a formula", () => {
  const { rows } = transcribe(`simulate({"precision" => 5}); x = ${X}; name = "=1+1"; println(name, " ", x);`);
  expect(tableAsCsv(rows)).toMatch(/^name,x,x ±\n'=1\+1,0\.\d{8,},0\.0\d+\n$/);
});

test("plot says how to draw, and a long run comes in batches", () => {
  const lqx =
    'foreach (i in range(1, 5000)) plot(i, i * i, {"series" => "s", "log_y" => true, "labels" => ["x", "y"], "interval" => 2}); splot(1, 2, 3); plot("a", 1, {"title" => "bars"});';
  const batches = [];
  const host = batchingHost({}, (batch) => batches.push(batch));
  runProgram({ ...REPAIRMAN, lqx }, host);
  host.flush();
  expect(batches.length).toBeGreaterThan(2);
  expect(batches.flatMap(({ rows }) => rows)[4999]).toEqual({
    table: "y by x",
    cells: { x: 5000, y: 25e6, series: "s" },
    intervals: { y: 2 },
  });
  expect(batches.flatMap(({ views }) => views.map(([, view]) => view))).toMatchObject([
    { kind: "line", x: "x", y: ["y"], series: "series", logY: true },
    { kind: "heat", x: "x", series: "y", y: ["z"] },
    { kind: "bar" },
  ]);
});

test.each(["x,y\n1,2.5\n3,4", "1\t2,5\r\n3\t4\n", "a;b\n1;2,5\n3;4", "1 2.5\n\n3, 4"])(
  "measurements are read from %j",
  (text) => {
    expect(parseMeasured(text).points).toEqual([
      { x: 1, y: 2.5 },
      { x: 3, y: 4 },
    ]);
  },
);

test("measurements are compared within the curve alone", () => {
  expect(parseMeasured("1 2\n3 x").error).toMatch(/Line 2/);
  const { points: curve } = parseMeasured("0 0\n10 20");
  const { errors, meanAbsolute, meanRelative } = compareMeasured(parseMeasured("0 1\n5 8\n11 0\n-1 0").points, curve);
  expect([errors, meanAbsolute, meanRelative]).toEqual([[-1, 2], 1.5, 0.625]);
  expect(binned(errors, 1).map(({ count }) => count)).toEqual([1, 0, 0, 1]);
});
