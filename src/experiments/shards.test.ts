import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readModel } from "../formats";
import { transcribe } from "../testing/program";

const SWEEP = `
  function show(x) { return str(x, "!"); }
  println("users, flow");
  foreach ($n in range(1, 7)) {
    $z = 1 + rand();
    println("before ", $n);
    if (!solve()) break;
    x = task("Users").throughput;
    if (x > 0.9) { word = "busy"; println("note"); } else word = "idle";
    println("  ", show(max(x, 0)), " ", word, " flow: ", x);
  }
  println("end");`;

test.each([1, 2, 3, 7, 10])("%d shards join to the whole output and the whole table", (count) => {
  const whole = transcribe(SWEEP, { cold: true });
  const shards = Array.from({ length: count }, (_, index) =>
    transcribe(SWEEP, { cold: true, shard: { index: index + 1, count } }),
  );
  expect(whole.output).toMatch(/idle[\s\S]*busy/);
  expect(shards.map(({ output }) => output).join("")).toBe(whole.output);
  expect(shards.flatMap(({ rows }) => rows)).toEqual(
    whole.rows.map((row) => ({ ...row, cells: { ...row.cells, flow: expect.closeTo(row.cells.flow, 12) } })),
  );
});

test("warm shards join to the last bit, on a model that the solver must iterate", () => {
  const { model } = readModel(readFileSync("public/examples/sweep-users.lqnx"));
  const lqx = 'foreach ($users in range(1, 300)) { solve(); println(entry("visit").response_time); }';
  const shards = [1, 2, 3, 4, 5].map((index) => transcribe({ ...model, lqx }, { shard: { index, count: 5 } }));
  expect(shards.flatMap(({ rows }) => rows)).toEqual(transcribe({ ...model, lqx }).rows);
});

const X = 'task("Users").throughput';

test.each([
  [`foreach (i in [1, 2]) { solve(); $d = ${X}; }`, /\$d is computed from an earlier result/],
  [`sum = 0; foreach ($n in [1, 2]) { solve(); sum += ${X}; } println(sum);`, /after it has begun another solution/],
  [
    `all = []; foreach ($n in [1, 2]) { solve(); array_append(all, ${X}); } println(all);`,
    /after it has begun another/,
  ],
  [`foreach ($n in [1, 2]) { solve(); if (${X} > 1) break; }`, /a result decides what the program does next/],
  [`foreach (i in [1, 2]) { solve(); if (${X} > 1) $n = 2; }`, /\$n is computed from an earlier result/],
  [`do { solve(); } while (${X} > 9);`, /a result decides/],
  ['file_open(f, "out", write); solve();', /every shard would write the same file/],
])("a program whose points depend on each other is refused before it solves: %s", (program, message) => {
  const { error, output } = transcribe(program, { shard: { index: 1, count: 2 } });
  expect([error.message, output]).toEqual([expect.stringMatching(message), ""]);
  expect(error.place.line).toBe(1);
});
