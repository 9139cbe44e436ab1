import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { simulate } from "../engine/simulate";
import { solve } from "../engine/solve";
import { readModel } from "../formats";
import { corpusPath, hasCorpus } from "../testing/corpus";
import { transcribe } from "../testing/program";
import { entry, sketch, task, users } from "../testing/sketch";

const open = (path) => readModel(readFileSync(path), path).model;
const example = (name) => open(`public/examples/${name}.lqnx`);
const printed = (name) => transcribe(example(name)).rows.flatMap(({ table, cells }) => (table ? [] : [cells]));
const EXAMPLES =
  "sweep-users factorial-design csma-cd sensitivity capacity-search dps-abort dps-timeout dps-retry dps-fair-share";

test.each(EXAMPLES.split(" "))("%s solves as it opens, and runs without a warning", (name) => {
  expect(solve(example(name)).results.converged).toBe(true);
  const { diagnostics, unconverged, rows } = transcribe(example(name));
  expect([diagnostics, unconverged]).toEqual([[], 0]);
  expect(rows.length).toBeGreaterThan(3);
});

test("CSMA/CD tends to the efficiency of a saturated cable, which loses e - 1 slots for each frame", () => {
  expect(printed("csma-cd").at(-1).efficiency).toBeCloseTo(0.2 / (0.2 + 0.0512 * (Math.E - 1)), 1.7);
});

describe("parameter substitution comes near the decision that it stands for", () => {
  const guarded = (count, think, decision) => {
    const model = sketch([users("Users", count, think, { hold: 1 }), task("Lock", [entry("hold", 0.1)])]);
    return simulate({ ...model, decisions: [{ name: "guard", resource: "hold", ...decision }] }, { precision: 2 })
      .results.decisions[0];
  };
  const at = (name, count) => printed(name).find((row) => row.users === count);

  test("abort", () => {
    const exact = 1 - guarded(30, 2, { type: "abort", abortDelay: 0.02 }).successProbability.value;
    expect(Math.abs(at("dps-abort", 30)["abort probability"] - exact)).toBeLessThan(0.03);
  });

  test("timeout", () => {
    const exact = 1 - guarded(200, 10, { type: "timeout", timeout: 2 }).successProbability.value;
    expect(Math.abs(at("dps-timeout", 200)["timeout probability"] - exact)).toBeLessThan(0.03);
  });

  test("endless retry", () => {
    const exact = guarded(20, 2, { type: "retry", maxRetries: -1, sleep: 0.5 }).meanRetries.value;
    expect(Math.abs(at("dps-retry", 20)["mean retries"] / exact - 1)).toBeLessThan(0.15);
  });

  test("fair share holds a busy group at its cap", () => {
    const rows = printed("dps-fair-share");
    expect(rows.at(-1).bronze).toBeCloseTo(0.3, 3);
    expect(rows.filter(({ gold, bronze }) => gold > 0.601 || bronze > 0.301)).toEqual([]);
  });
});

test.each([
  ["the example", () => example("sweep-users")],
  ...(hasCorpus ? [["sweep-services", () => open(corpusPath("speed", "sweep-services.lqnx"))]] : []),
])("warm and cold solutions of %s agree", (_, model) => {
  const [warm, cold] = [false, true].map((cold) =>
    transcribe(model(), { cold }).rows.flatMap(({ cells }) => Object.values(cells)),
  );
  expect(warm.length).toBe(cold.length);
  expect(Math.max(...warm.map((value, at) => (value === cold[at] ? 0 : Math.abs(value / cold[at] - 1))))).toBeLessThan(
    1e-3,
  );
});
