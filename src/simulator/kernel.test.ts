import { expect, test } from "vitest";
import { beginTrace } from "../engine/trace";
import { expectNear, openQueue, simulated } from "../testing/simulated";
import { entry, phase, sketch, task } from "../testing/sketch";

test.each([
  ["ref", 1, 1],
  ["ref", 0.3, 0.3],
  ["ref", 4, 4],
  ["uniform", 1, 1 / 3],
  ["burst", 0.05, 0.05],
])("slices of a %s task with cv² %f have mean 1 and variance %f", (scheduling, cvSquared, variance) => {
  const model = sketch([task("u", [entry("u", 0, {}, { phases: [phase(1, 1, {}, { cvSquared })] })], { scheduling })]);
  const [{ serviceTime, serviceVariance }] = simulated(model, { time: 1e6 }).entry("u").phases;
  expectNear(serviceTime, 1, 0.01);
  expectNear(serviceVariance, variance, 0.04);
});

test("exponential variates fill bins as they should, far into the tail", () => {
  const phases = [phase(1, 1, {}, { histogram: { min: 0, max: 10, bins: 200 } })];
  const model = sketch([task("u", [entry("u", 0, {}, { phases })], { scheduling: "ref" })]);
  const bins = simulated(model, { time: 4e6 }).entry("u").phases[0].histogram.slice(1);
  const chiSquare = bins.reduce((sum, { begin, end, probability }) => {
    const expected = Math.exp(-begin) - Math.exp(-end);
    return sum + (4e6 * (probability.value - expected) ** 2) / expected;
  }, 0);
  expect(chiSquare).toBeLessThan(268); // The 99.9% point for 200 degrees of freedom.
});

test("with hundreds of events pending and many cancelled, each comes at its time", () => {
  const { tasks, processors } = openQueue(0, { scheduling: "inf" }, { scheduling: "inf" });
  const caller = task("F", [entry("f", 0, { job: 1 }, { arrivalRate: 300 })], { scheduling: "inf", processor: "cpu" });
  const decisions = [{ name: "d", type: "timeout", resource: "job", timeout: 1, timeoutOn: "response" }];
  const { events } = beginTrace(sketch([caller, ...tasks], { processors, decisions })).next(20_000);
  const sentAt = new Map(events.filter(({ kind }) => kind === "sent").map(({ request, time }) => [request, time]));
  const ages = (wanted) => events.filter(wanted).map(({ request, time }) => time - sentAt.get(request));
  const timeouts = ages(({ kind }) => kind === "timed-out");
  expect(events.every(({ time }, at) => at === 0 || time >= events[at - 1].time)).toBe(true);
  expect(timeouts.length).toBeGreaterThan(500);
  expect(timeouts.every((age) => Math.abs(age - 1) < 1e-9)).toBe(true);
  expect(Math.max(...ages(({ kind, to }) => kind === "replied" && to))).toBeLessThan(1);
});
