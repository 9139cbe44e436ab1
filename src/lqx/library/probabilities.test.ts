import { expect, test } from "vitest";
import { runInMemory } from "../../engine/run-in-memory";
import { entry, sketch, task } from "../../testing/sketch";

const queues = sketch([
  task("one", [entry("a", 1, {}, { arrivalRate: "$rate" })]),
  task("other", [entry("b", 1, {}, { arrivalRate: 0.25 })]),
]);
const run = (expressions) =>
  runInMemory({ ...queues, lqx: `$rate = 0.5; solve(); println_spaced(" ", ${expressions});` });
const values = (expressions) => run(expressions).output.trim().split(" ").map(Number);
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 3));

test("two M/M/1 queues have geometric and independent states", () => {
  const read =
    'state_probabilities(task("one"), {"count" => "requests"})[2], all_busy(processor("one_cpu")), all_busy(task("one"), task("other"))';
  expect(values(read)).toEqual(near([0.125, 0.5, 0.125]));
});

test("a phase has percentiles, and a task a transient", () => {
  const course = 'transient(task("one"), {"until" => 200, "points" => 1, "load_before" => 0.5})';
  expect(values(`percentile(phase(entry("a"), 1), 90), ${course}[0], ${course}[200]`)).toEqual(
    near([Math.log(10), 1 / 3, 1]),
  );
});

test("a wrong argument is named", () => {
  expect(run('all_busy(entry("a"))').diagnostics[0].message).toMatch(/task\(…\) or processor\(…\)/);
  expect(run('transient(task("one"), {"method" => "guess"})').diagnostics[0].message).toMatch(
    /one of auto, exact, fluid, simulation/,
  );
});
