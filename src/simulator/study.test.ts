import { describe, expect, test } from "vitest";
import { Runner, simulate, simulateOn } from "../engine/simulate";
import { bindModel } from "../model/bind";
import { expectNear, openQueue, simulated } from "../testing/simulated";
import { calls, entry, phase, sketch, task, users } from "../testing/sketch";
import { studentT } from "./estimate";
import { Kernel } from "./instance";
import { Replication } from "./replication";
import { setUp } from "./runner";
import { simulateTransient } from "./transient";

const shop = sketch([
  users("u", 5, 4, { a: 1 }),
  task("A", [entry("a", 0.3, { b: 2 })], { multiplicity: 2 }),
  task("B", [entry("b", 0.2)]),
]);
const errorOf = (model, options) => simulate(model, options).diagnostics.find(({ severity }) => severity === "error");

describe("intervals", () => {
  test("Student's t", () => {
    expect([1, 4, 5, 15, 120].map((degrees) => Number(studentT(degrees).toFixed(2)))).toEqual([
      12.71, 2.78, 2.57, 2.13, 1.98,
    ]);
  });

  // With a true coverage of 95%, fewer than 180 of 200 happens once in a thousand times, and all 200 more rarely still.
  test.each([
    ["a given time", { time: 30_000 }],
    ["a given precision", { precision: 3.5 }],
  ])(
    "cover the truth of M/M/1 19 times in 20 over 200 seeds, for %s",
    (_, options) => {
      const covered = [0, 0, 0];
      for (let seed = 1; seed <= 200; seed++) {
        const job = simulated(openQueue(0.6), { ...options, seed }).entry("job");
        const figures = [job.responseTime, job.throughput, job.responseDistribution.percentiles[2].time];
        [2.5, 0.6, 2.5 * Math.log(10)].forEach((truth, at) => {
          covered[at] += Math.abs(figures[at].value - truth) <= figures[at].interval;
        });
      }
      for (const count of covered) expect(count, String(covered)).toBeGreaterThanOrEqual(180);
      for (const count of covered) expect(count, String(covered)).toBeLessThan(200);
    },
    60_000,
  );

  test("the warm-up is dropped, however short the time asked for", () => {
    // All start by thinking; it takes some 2,000 units for the queue to reach its 100.
    const { results } = simulate(sketch([users("u", 600, 500, { s: 1 }), task("S", [entry("s", 1)])]), { time: 4000 });
    expect(results.simulation.time).toBeCloseTo(4000, 6);
    expect(results.simulation.warmUp / 16).toBeGreaterThan(1000);
    expectNear(results.tasks[0].utilization, 100, 0.2);
  });
});

describe("a run", () => {
  test("says whether precision or budget ended it", () => {
    const precise = simulate(shop, { precision: 2 }).results;
    expect([precise.simulation.ended, precise.converged]).toEqual(["precision", true]);
    expect(precise.simulation.precision).toBeLessThanOrEqual(2);
    const short = simulate(shop, { precision: 0.01, events: 1e5 }).results;
    expect([short.simulation.ended, short.converged]).toEqual(["budget", false]);
    expect(short.diagnostics.map(({ code }) => code)).toContain("imprecise");
  });

  test("gives the same results on any number of threads, and others with another seed", async () => {
    const options = { seed: 7, precision: 3 };
    const alone = simulate(shop, options);
    for (const count of [2, 5]) {
      expect(
        await simulateOn(
          Array.from({ length: count }, () => new Runner()),
          shop,
          options,
        ),
      ).toEqual(alone);
    }
    expect(simulate(shop, { ...options, seed: 8 }).results.entries).not.toEqual(alone.results.entries);
  });

  test("can be stopped, and keeps what it has", async () => {
    let rounds = 0;
    const { results } = await simulateOn(
      [new Runner()],
      shop,
      { precision: 0.001 },
      ({ stop }) => void (++rounds === 4 && stop()),
    );
    expect([results.simulation.ended, results.converged, rounds]).toEqual(["stopped", false, 4]);
  });

  test("takes no more memory for being longer", () => {
    const { blueprint, settings } = setUp(shop, {});
    const replication = new Replication(new Kernel(), blueprint, settings, 0);
    const sizeAfter = (events) => {
      replication.measure({ duration: Infinity, events });
      // The kernel never frees, so the address of a new cell is all that it has allocated.
      return replication.kernel.api.newCells(1);
    };
    const early = sizeAfter(1e5);
    expect(sizeAfter(3e6) - early).toBeLessThan(1000);
  });
});

describe("what cannot be simulated is named", () => {
  test.each([
    [1.5, {}, { kind: "task", name: "queue" }],
    [1.03, {}, { kind: "task", name: "queue" }],
    [1.5, { scheduling: "inf" }, { kind: "processor", name: "cpu" }],
  ])("an overload at rate %f", (rate, own, element) => {
    expect(errorOf(openQueue(rate, own))).toMatchObject({ code: "overloaded", element });
  });

  test("an overload by asynchronous calls, under users who notice nothing", () => {
    const sender = {
      ...users("u", 1, 1, {}),
      entries: [entry("u", 0, {}, { phases: [phase(1, 0, {}, { calls: calls({ s: 1 }, "async") })] })],
    };
    expect(errorOf(sketch([sender, task("S", [entry("s", 1.3)])]), { precision: 10 })).toMatchObject({
      code: "overloaded",
      element: { name: "S" },
    });
  });

  test("a deadlock of threads, with its cycle", () => {
    const tasks = [task("A", [entry("a", 1, { b: 1 }), entry("back", 1)]), task("B", [entry("b", 1, { back: 0.01 })])];
    const error = errorOf(
      sketch([users("u", 2, 1, { a: 1 }), ...tasks], { pragmas: [{ name: "cycles", value: "yes" }] }),
    );
    expect(error.code).toBe("deadlock");
    expect(error.message).toContain('task "A" waits for "B", which waits for "A"');
  });

  test("a cycle that takes no time, and bad options", () => {
    expect(errorOf(sketch([users("u", 1, 0, { s: 1 }), task("S", [entry("s", 0)])]))).toBeDefined();
    for (const options of [{ seed: -1 }, { time: 0 }, { precision: Number.NaN }, { replications: 1 }]) {
      expect(errorOf(shop, options).code).toBe("bad-option");
    }
  });
});

describe("transients", () => {
  const pool = (rate) => bindModel(openQueue(rate, { scheduling: "inf" }, { scheduling: "inf" }));
  const times = [0.5, 1, 3];

  test("M/M/∞ from an empty start, and after a step down", () => {
    const filling = simulateTransient(pool(10), { times });
    const draining = simulateTransient(pool(2), { times, before: pool(10), replications: 300 });
    times.forEach((time, at) => {
      expectNear(filling.tasks[0].requests[at], 10 * (1 - Math.exp(-time)));
      expectNear(filling.processors[0].busyCores[at], 10 * (1 - Math.exp(-time)));
      expectNear(draining.tasks[0].requests[at], 2 + 8 * Math.exp(-time), 0.1);
    });
  });

  test("a step may change the users but not the threads", () => {
    const closed = (count, multiplicity = Infinity) =>
      bindModel(
        sketch([users("u", count, 1, { s: 1 }), task("S", [entry("s", 1)], { multiplicity, processor: "u_cpu" })]),
      );
    expectNear(
      simulateTransient(closed(4), { times: [40], before: closed(20), replications: 200 }).tasks[0].requests[0],
      2,
      0.1,
    );
    expect(() => simulateTransient(closed(4, 2), { times, before: closed(4, 3) })).toThrow("cannot change threads");
  });
});
