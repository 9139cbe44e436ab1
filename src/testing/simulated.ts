import { expect } from "vitest";
import { type SimulationOptions, simulate } from "../engine/simulate";
import type { Entry, Model, Processor, Task } from "../model/model";
import { type Figure, indexResults, type ResultIndex } from "../model/results";
import { entry, sketch, task } from "./sketch";

/** For tests of the simulator against formulas. */

export function simulated(model: Model, options: SimulationOptions = { precision: 1.5 }): ResultIndex {
  const { results, diagnostics } = simulate(model, options);
  if (!results) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return indexResults(results);
}

/**
 * Expects the truth within twice the 95% interval, which chance misses once in a thousand,
 * and the interval within `widest` of the truth, so that the test says something.
 */
export function expectNear(figure: Figure | undefined, truth: number, widest = 0.06): void {
  const { value = Number.NaN, interval = Number.NaN } = figure ?? {};
  expect(Math.abs(value - truth), `${value} ± ${interval} against ${truth}`).toBeLessThanOrEqual(2 * interval + 1e-9);
  expect(interval, `the interval of ${value}`).toBeLessThanOrEqual(widest * truth + 1e-9);
}

/** Poisson arrivals at the entry "job" of the task "queue", whose mean demand is 1. */
export function openQueue(
  rate: number,
  own: Partial<Task> = {},
  host: Partial<Processor> = {},
  rest: Partial<Entry> = {},
): Model {
  return sketch([task("queue", [entry("job", 1, {}, { arrivalRate: rate, ...rest })], { processor: "cpu", ...own })], {
    processors: [{ name: "cpu", scheduling: "fcfs", ...host }],
  });
}
