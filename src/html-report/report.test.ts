import { expect, it } from "vitest";
import { solve } from "../engine/solve";
import { entry, sketch, task, users } from "../testing/sketch";
import { writeReport } from ".";

const NAME = '<b>&"=1+1';
const model = sketch([users("u", 1, 3, { [NAME]: 1 }), task("t", [entry(NAME, 1)], { comment: NAME })], {
  name: NAME,
  description: NAME,
  timeUnit: NAME,
});
const { results } = solve(model);

it("holds the diagram, the results and the inputs", () => {
  const html = writeReport(model, results);
  expect(html).toContain("<figure><svg");
  expect(html).toContain('<td class="name">u</td><td class="name">u_cpu</td><td>0.25</td>');
  expect(html).toContain("at 25% of its capacity");
  expect(html).toContain("<caption>Demands</caption>");
});

it("keeps the user's text as text", () => {
  const html = writeReport(model, results);
  expect(html).not.toContain("<b>");
  expect(html).toContain("<h1>&lt;b&gt;&amp;&quot;=1+1</h1>");
});

it("says when there are no results, or they did not converge", () => {
  expect(writeReport(model)).toContain("has not been solved");
  expect(writeReport(model, { ...results, converged: false })).toMatch(/class="warning">[^<]*NOT CONVERGED/);
});
