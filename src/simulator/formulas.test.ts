import { describe, expect, test } from "vitest";
import { expectNear, openQueue, simulated } from "../testing/simulated";
import { calls, entry, phase, sketch, task, users } from "../testing/sketch";

const withCv = (cvSquared, rest = {}) => ({ phases: [phase(1, 1, {}, { cvSquared, ...rest })] });
const INFINITE = { scheduling: "inf" };

describe("open queues", () => {
  test("M/M/1: mean, percentiles, histogram and share over a limit", () => {
    const watched = withCv(1, { maxServiceTime: 2, histogram: { min: 0, max: 2, bins: 2 } });
    const results = simulated(openQueue(0.5, {}, {}, watched), { precision: 0.5 });
    const job = results.entry("job");
    expectNear(job.responseTime, 2);
    expectNear(job.openWait, 1);
    expectNear(job.cvSquared, 1);
    expectNear(results.processor("cpu").utilization, 0.5);
    expect(job.responseDistribution.percentiles.map(({ level }) => level)).toEqual([50, 75, 90, 95, 99, 99.9]);
    for (const { level, time } of job.responseDistribution.percentiles)
      expectNear(time, -2 * Math.log(1 - level / 100), 0.1);
    for (const { time, probability } of job.responseDistribution.cdf)
      expect(probability).toBeCloseTo(1 - Math.exp(-time / 2), 1.7);
    expectNear(job.phases[0].exceeded, Math.exp(-2));
    expect(job.phases[0].histogram.map(({ end }) => end)).toEqual([0, 1, 2, Infinity]);
    expectNear(job.phases[0].histogram[2].probability, Math.exp(-1) - Math.exp(-2));
  });

  test.each([0, 0.4, 3])("M/G/1 with cv² %f: Pollaczek and Khinchine", (cvSquared) => {
    expectNear(
      simulated(openQueue(0.4, {}, {}, withCv(cvSquared))).entry("job").openWait,
      (0.4 * (1 + cvSquared)) / 1.2,
    );
  });

  test.each([
    ["threads", { multiplicity: 3 }, INFINITE],
    ["cores", INFINITE, { multiplicity: 3 }],
    ["cores in random order", INFINITE, { multiplicity: 3, scheduling: "rand" }],
    ["shared cores", INFINITE, { multiplicity: 3, scheduling: "ps" }],
  ])("M/M/3 of %s: Erlang's delay formula", (_, own, host) => {
    // With a load of 1.5, an arrival waits with probability 9/38.
    expectNear(simulated(openQueue(1.5, own, host)).entry("job").responseTime, 1 + 9 / 38 / 1.5);
  });

  test("processor sharing depends on the mean demand alone, and follows the speed", () => {
    const model = openQueue(1, INFINITE, { scheduling: "ps", speed: 2 }, withCv(0));
    expectNear(simulated(model).entry("job").responseTime, 1);
  });

  test("round robin lies between first come, first served and processor sharing", () => {
    const response = (quantum) =>
      simulated(openQueue(0.5, INFINITE, { scheduling: "ps", quantum }, withCv(0))).entry("job").responseTime;
    expectNear(response(1), 1.5);
    expect(response(0.25).value).toBeGreaterThan(1.75);
    expect(response(0.25).value).toBeLessThan(1.95);
  });

  test("M/M/1/K loses what the formula says", () => {
    const job = simulated(openQueue(1.5, { queueLength: 3 })).entry("job");
    expectNear(job.openLoss, 1.5 ** 3 / (1 + 1.5 + 1.5 ** 2 + 1.5 ** 3));
  });

  // Two classes of load 0.3 each: Cobham's formulas, and those of preemptive resume.
  test.each([
    ["hol", 1 + 0.6 / 0.7, 1 + 0.6 / (0.7 * 0.4)],
    ["pri", 1 / 0.7, 1 / (0.7 * 0.4)],
    ["ps-pp", 1 / 0.7, 1 / (0.7 * 0.4)],
  ])("priorities on a %s processor", (scheduling, high, low) => {
    const tasks = [1, 0].map((priority) =>
      task(`t${priority}`, [entry(`e${priority}`, 1, {}, { arrivalRate: 0.3 })], {
        ...INFINITE,
        processor: "cpu",
        priority,
      }),
    );
    const results = simulated(sketch(tasks, { processors: [{ name: "cpu", scheduling }] }));
    expectNear(results.entry("e1").responseTime, high);
    expectNear(results.entry("e0").responseTime, low);
  });

  test("priorities among a task's entries", () => {
    const entries = [1, 0].map((priority) => entry(`e${priority}`, 1, {}, { arrivalRate: 0.3, priority }));
    expectNear(simulated(sketch([task("t", entries, { scheduling: "hol" })])).entry("e1").openWait, 0.6 / 0.7);
  });
});

/** Throughput of `count` users who think for `think` and visit one server of demand 1. */
function repairman(count, think) {
  let idle = 1;
  for (let present = 1; present <= count; present++) idle = (think * idle) / (present + think * idle);
  return 1 - idle;
}

describe("layers", () => {
  test("machine repairman, with Little's law for the users", () => {
    const results = simulated(sketch([users("u", 5, 4, { s: 1 }), task("server", [entry("s", 1)])]));
    expectNear(results.entry("u").throughput, repairman(5, 4));
    expectNear(results.task("u").utilization, 5 - 4 * repairman(5, 4));
    expectNear(results.task("server").utilization, repairman(5, 4));
  });

  test("geometric calls are more variable than deterministic ones", () => {
    const variance = (callOrder) => {
      const caller = task("u", [{ name: "u", forwards: [], phases: [phase(1, 0, { s: 2 }, { callOrder })] }], {
        scheduling: "ref",
      });
      return simulated(sketch([caller, task("server", [entry("s", 1)])])).entry("u").phases[0].serviceVariance;
    };
    expectNear(variance("deterministic"), 2);
    expectNear(variance("stochastic"), 2 + 6);
  });

  test("a second phase delays only the next request", () => {
    const server = task("server", [entry("s", 0, {}, { phases: [phase(1, 1), phase(2, 2, {}, { thinkTime: 0 })] })]);
    const caller = task(
      "u",
      [{ name: "u", forwards: [], phases: [phase(1, 0, { s: 1 }, { callOrder: "deterministic" })] }],
      { scheduling: "ref", thinkTime: 2 },
    );
    // The user is back before the second phase ends half of the time.
    expectNear(simulated(sketch([caller, server])).entry("u").responseTime, 1 + 0.5 * 2);
  });

  test("forwarding frees the thread and keeps the caller waiting; asynchronous calls do not", () => {
    const front = entry(
      "a",
      0,
      {},
      {
        forwards: [{ to: "b", probability: 0.5 }],
        phases: [phase(1, 1, {}, { calls: calls({ c: 2 }, "async"), thinkTime: 0.5 })],
      },
    );
    const behind = [task("B", [entry("b", 3)]), task("C", [entry("c", 0.1)])];
    const results = simulated(sketch([users("u", 1, 1, { a: 1 }), task("A", [front]), ...behind]));
    expectNear(results.entry("a").serviceTime, 1.5);
    expectNear(results.entry("a").responseTime, 3);
    expectNear(results.entry("c").throughput, 2 / 4);
  });

  test("each replica behaves as the model that it is a copy of", () => {
    const clients = { ...users("u", 1, 4, { s: 0.5 }), replication: 6, fanOut: [{ task: "server", count: 2 }] };
    const server = task("server", [entry("s", 1)], { replication: 2, fanIn: [{ task: "u", count: 6 }] });
    const processors = [{ name: "server_cpu", scheduling: "fcfs", replication: 2 }];
    const results = simulated(sketch([clients, server], { processors }));
    // Mean value analysis of six users over two like servers, with half a visit to each.
    let [queue, throughput] = [0, 0];
    for (let count = 1; count <= 6; count++) {
      throughput = count / (4 + (1 + queue));
      queue = (throughput * (1 + queue)) / 2;
    }
    expectNear(results.entry("u").throughput, throughput / 6);
    expectNear(results.processor("server_cpu").utilization, throughput / 2);
  });
});
