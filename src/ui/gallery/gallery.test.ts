import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { solve } from "../../engine/solve";
import { findBottleneck } from "../../insight/bottleneck";
import { Calculator } from "../../lessons/calculator";
import { exampleModel } from "../../testing/examples";
import { EXAMPLES } from "./catalogue";

test("the gallery lists every example that is shipped", () => {
  expect(EXAMPLES.map(({ file }) => file).sort()).toEqual(readdirSync("public/examples").sort());
});

test.each(EXAMPLES)("$file has its sentence, marks what it assumes, and solves", ({ file }) => {
  const model = exampleModel(file);
  const { results, diagnostics } = solve(model);
  expect(model.description).toMatch(/\.$/);
  if (!model.lqx) expect(model.diagram.notes?.[0].text).toMatch(/assumed/i);
  expect(diagnostics.filter(({ severity }) => severity !== "note")).toEqual([]);
  expect(results?.converged).toBe(true);
});

test.each([
  ["shop.lqn", "App"],
  ["database-locks.lqn", "TableLock"],
])("the bottleneck of %s is the one that it names", (file, name) => {
  const model = exampleModel(file);
  expect(findBottleneck(model, solve(model).results)?.element.name).toBe(name);
});

test.each([
  ["database-locks.lqn", "utilization(TableLock) > 0.9 and utilization(cpu) < 0.25"],
  // Table 7.1 of the thesis, which is within 1.2% of the caps.
  ["li-fair-share.lqn", "busy(Group1, $share1=0.2) ~ 0.1977 and busy(Group2, $share1=0.2) ~ 0.7957"],
  ["li-fair-share.lqn", "busy(Group1) ~ 0.6003 and busy(Group2) ~ 0.4007"],
  // Engset's formula for one server: an arrival sees the other 99 users.
  ["li-web-abort.lqn", "success(guard) ~ 1 / (1 + 99 * 0.005) within 0.5%"],
  ["li-web-timeout.lqn", "response(requestPage, $users=1000) < 1.02"],
  ["li-web-timeout.lqn", "success(timeout, $users=400) > 0.995 and success(timeout, $users=600) < 0.9"],
  [
    "li-franks-database.lqn",
    "success(wait_for_lock) < 0.95 and throughput(dbabort) ~ throughput(update) - throughput(dblock)",
  ],
  ["li-bookstore.lqn", "250 + throughput(BOMgr_E2) * 500 * (2 + 8) / throughput(maintain) ~ 5250 within 0.1%"],
])("%s: %s", (file, fact) => {
  expect(new Calculator(exampleModel(file)).holds(fact)).toBe(true);
});
