import { expect, test } from "vitest";
import { readModel, writeModel } from "../../formats";
import { transcribe } from "../../testing/program";

/** One user with no queueing, so the throughput is 1 / demand. */
function experiment(parameters, results, { demand = "$d", convergence = "", observe = "%f $x" } = {}) {
  const text = `${parameters}\nG "title" 1e-5 50 -1\nP 0\np cpu i\n-1\nT 0\nt user r work -1 cpu ${observe}\n-1\nE 0\ns work ${demand} -1 %s1 $s\n-1
${results && `R 0\n${results}\n-1`}\n${convergence && `C 0\n${convergence}\n-1`}\n`;
  const { model, diagnostics } = readModel(text, "model.lqn");
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return model;
}

test.each(["lqn", "lqnx", "json"])(
  "arrays nest, scalars follow in any order, and results are computed: %s",
  (format) => {
    const model = experiment(
      "$d = $half * 2\n$half = $a * $k\n$a = [1, 2]\n$k = [0.5:1,0.5]",
      "$0\n$d\n$x\n$r = $s > 3 ? 1 : 0\n($x + $d)",
    );
    const { output } = transcribe(readModel(writeModel(model, format).text, `m.${format}`).model);
    expect(output).toBe(
      '$0, $d, $x, $r, "(x + $d)"\n1, 1, 1, 0, 2\n2, 2, 0.5, 0, 2.5\n3, 2, 0.5, 0, 2.5\n4, 4, 0.25, 1, 4.25\n',
    );
  },
);

test("without a results section, the arrays and the observations are printed", () => {
  expect(transcribe(experiment("$d = [2]", "")).output).toBe("$d, $s, $x\n2, 2, 0.5\n");
});

test("an indexed array is a table, also inside the model", () => {
  const model = experiment("$i = [0, 1]\n$table = [4, 5]", "$s", { demand: "{$table[$i] * 2}" });
  expect(transcribe(model).output).toBe("$s\n8\n10\n");
});

test("a random scalar is drawn once, unless it names an array", () => {
  const rows = transcribe(experiment("$i = [1:3,1]\n$d = rand()\n$i, $e = rand()", "$d\n$e")).rows;
  expect(["$d", "$e"].map((name) => new Set(rows.map(({ cells }) => cells[name])).size)).toEqual([1, 3]);
});

test("the convergence loop finds a fixed point, or says that it has not", () => {
  const golden = { convergence: "$d = 1 + $x" };
  expect(transcribe(experiment("$d = 1\n$spex_convergence = 1e-7", "$d", golden)).output).toMatch(/\n1\.61803\n$/);
  const cut = transcribe(experiment("$d = 1\n$spex_convergence = 0\n$spex_iteration_limit = 3", "$d", golden));
  expect([cut.solutions, cut.diagnostics.at(-1).message]).toEqual([4, expect.stringContaining("iteration limit")]);
});

test("pragmas steer the convergence loop as its variables do", () => {
  const run = (head) => transcribe(experiment(`${head}\n$d = 1`, "$d", { convergence: "$d = 1 + $x" }));
  for (const [name, value] of Object.entries({ convergence: 1e-7, "iteration-limit": 2, underrelaxation: 0.2 })) {
    const { solutions } = run(`#pragma spex-${name}=${value}`);
    expect(solutions).toBe(run(`$spex_${name.replace("-", "_")} = ${value}`).solutions);
    expect(solutions).not.toBe(run("").solutions);
  }
});

test("plot prints a script for gnuplot, and gives the page its points", () => {
  const { output, rows } = transcribe(experiment("$d = [1, 2]", "plot($d, $x, $s)"));
  expect(output).toContain("$DATA << EOF\n1, 1, 1\n2, 0.5, 2\nEOF\n");
  expect(output).toContain(
    'plot "$DATA" using 1:2 with linespoints title "$x", "$DATA" using 1:3 with linespoints axes x1y2 title "$s"',
  );
  expect(rows.filter(({ table }) => table).map(({ cells }) => cells)).toEqual([
    { $d: 1, $x: 1, $s: 1 },
    { $d: 2, $x: 0.5, $s: 2 },
  ]);
});

test("an interval is observed when simulating", () => {
  const model = experiment("$d = 2\n$seed_value = 5\n$block_time = 2000", "$x\n$w", { observe: "%f 95 $x $w" });
  const [{ cells }] = transcribe(model, { simulate: true }).rows;
  expect(cells.$w).toBeGreaterThan(0);
  expect(Math.abs(cells.$x - 0.5)).toBeLessThan(2 * cells.$w);
});

test.each([
  [{ parameters: "$d = $e\n$e = $d" }, /by way of itself/],
  [{ parameters: "$d = 1\n$d = 2" }, /defined twice/],
  [{ parameters: "$d = [1:3,0]" }, /step of \$d must be above 0/],
  [{ results: "$d\n$xx" }, /\$xx is not defined/],
  [{ results: "1 / ($d - 1)" }, /Division by zero.*In SPEX/],
])("a fault is named: %o", (sections, message) => {
  const model = experiment("$d = [1]", "$x");
  expect(transcribe({ ...model, spex: { ...model.spex, ...sections } }).error.message).toMatch(message);
});
