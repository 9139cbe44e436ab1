import { expect, test } from "vitest";
import { ConsoleText } from "./console-text";
import { curvesOf } from "./curves";
import { Run } from "./run";

test("the console finds any line, however the text arrived", () => {
  const lines = Array.from({ length: 30_000 }, (_, index) => (index % 7 === 0 ? "" : `line ${index}`));
  const whole = lines.join("\n");
  const text = new ConsoleText();
  for (let at = 0; at < whole.length; at += 9973) text.append(whole.slice(at, at + 9973));
  expect(text.lineCount).toBe(lines.length);
  for (let first = 0; first < lines.length; first += 997)
    expect(text.lines(first, 1000)).toEqual(lines.slice(first, first + 1000));
  expect(text.pieces().join("")).toBe(whole);
});

test("the batches of shards end up in the program's order, also when the run is stopped", () => {
  const run = new Run(1, {});
  run.workers = 3;
  const give = (shard, x) =>
    run.absorb(
      { text: `${x}\n`, rows: [{ table: "", cells: { x } }], views: [], diagnostics: [], writes: [], solved: 1 },
      shard,
    );
  give(2, 5);
  give(1, 3);
  give(0, 1);
  run.shardEnded(0);
  give(1, 4);
  expect(run.console.pieces().join("")).toBe("1\n3\n4\n");
  run.end("stopped");
  expect(run.console.pieces().join("")).toBe("1\n3\n4\n5\n");
  expect(run.tables.get("").rows.map(({ cells }) => cells.x)).toEqual([1, 3, 4, 5]);
});

test("curves are split by parameter and engine, and several results for one x are not joined", () => {
  const row = (x, k, engine) => ({ table: "", cells: { x, y: x * k }, origin: { engine, bindings: { $k: k } } });
  const rows = [row(2, 1, "solver"), row(1, 1, "solver"), row(1, 2, "solver"), row(1, 1, "simulator")];
  const drawn = (series) => curvesOf([{ name: "Run 1", rows }], { kind: "line", x: "x", y: ["y"], series }).curves;
  expect(drawn("$k").map(({ name, colour, points }) => [name, colour, points.map(({ x }) => x)])).toEqual([
    ["$k = 1, solved", 0, [1, 2]],
    ["$k = 2, solved", 1, [1]],
    ["$k = 1, simulated", 0, [1]],
  ]);
  expect(drawn(undefined)[0].style).toBe("points");
});
