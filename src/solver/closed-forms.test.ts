import { describe, expect, test } from "vitest";
import { solve } from "../engine/solve";
import { indexResults } from "../model/results";
import { calls, entry, phase, sketch, task, users } from "../testing/sketch";

/** The layered method on its own, against results that are known in closed form. */

function solved(model, method = "layered") {
  const { results, diagnostics } = solve(model, { method });
  expect(results?.converged, diagnostics[0]?.message).toBe(true);
  return { ...indexResults(results), method: results.method, all: results };
}

const near = (figure, truth, tolerance = 1e-4) => expect(Math.abs(figure.value / truth - 1)).toBeLessThan(tolerance);
const delay = (name) => ({ name, scheduling: "inf" });
const open = (name, rate, demand, cvSquared = 1) =>
  entry(name, 0, {}, { arrivalRate: rate, phases: [phase(1, demand, {}, { cvSquared })] });

/** Throughput of the machine-repairman model, from its birth-death chain. */
function repairman(population, think, service, servers) {
  let weight = 1;
  let total = 1;
  let done = 0;
  for (let n = 1; n <= population; n++) {
    weight *= ((population - n + 1) * service) / (think * Math.min(n, servers));
    total += weight;
    done += (weight * Math.min(n, servers)) / service;
  }
  return done / total;
}

describe("one queue", () => {
  test.each([0, 0.5, 1, 4])("M/G/1 with cv² %f has the Pollaczek-Khinchine wait", (cvSquared) => {
    const result = solved(sketch([task("server", [open("work", 0.8, 1, cvSquared)])]));
    near(result.entry("work").openWait, (0.8 * (1 + cvSquared)) / (2 * 0.2));
  });

  test("M/M/3 has Erlang's delay", () => {
    const model = sketch([task("server", [open("work", 2, 1)], { multiplicity: 3 })], {
      processors: [delay("server_cpu")],
    });
    near(solved(model).entry("work").openWait, 4 / 9);
  });

  test("processor sharing is blind to the variance", () => {
    const server = task("server", [open("short", 0.5, 0.2, 4), open("long", 0.25, 2, 0)], { scheduling: "inf" });
    const result = solved(sketch([server], { processors: [{ name: "server_cpu", scheduling: "ps" }] }));
    near(result.entry("short").serviceTime, 0.2 / 0.4);
    near(result.entry("long").serviceTime, 2 / 0.4);
  });

  test.each([
    [1, 1],
    [5, 1],
    [12, 1],
    [20, 3],
  ])("%i users at %i threads are the machine-repairman model", (population, multiplicity) => {
    const model = sketch(
      [users("users", population, 8, { work: 1 }), task("server", [entry("work", 1)], { multiplicity })],
      {
        processors: [delay("server_cpu")],
      },
    );
    near(solved(model).task("users").throughput, repairman(population, 8, 1, multiplicity));
  });

  test.each(["pri", "hol"])("%s scheduling has Cobham's waits", (scheduling) => {
    const at = (name, rate, demand, priority) =>
      task(name, [open(name, rate, demand)], { scheduling: "inf", processor: "cpu", priority });
    const result = solved(
      sketch([at("high", 0.6, 0.5, 2), at("low", 0.2, 2, 1)], { processors: [{ name: "cpu", scheduling }] }),
    );
    const [high, low] = [0.6 * 0.25, 0.2 * 4];
    const lowWait = (high + low) / (0.7 * 0.3);
    near(result.entry("high").serviceTime, 0.5 + (scheduling === "pri" ? high : high + low) / 0.7, 1e-3);
    near(result.entry("low").serviceTime, lowWait + (scheduling === "pri" ? 2 / 0.7 : 2), 1e-3);
  });
});

describe("one user, who never queues", () => {
  test("meets no contention from itself through any interlock", () => {
    const shared = { processor: "cpu" };
    const result = solved(
      sketch([
        users("users", 1, 1, { left: 2, right: 1, store: 0.5 }),
        task("a", [entry("left", 1, { store: 1 })], shared),
        task("b", [entry("right", 2, { store: 3 })], shared),
        task("c", [entry("store", 0.5)], shared),
      ]),
    );
    near(result.entry("users").serviceTime, 2 * 1.5 + 3.5 + 0.25);
  });

  test("a geometric number of calls gives the variance of a compound sum", () => {
    const result = solved(sketch([users("users", 1, 1, { get: 2 }), task("db", [entry("get", 3)])]));
    near(result.entry("users").phases[0].serviceVariance, 2 * 9 + 6 * 9);
    expect(result.entry("users").throughputBound).toBeCloseTo(1 / 7);
  });

  test("forwarding adds the next server's time, and frees the first", () => {
    const front = task("front", [entry("route", 1, {}, { forwards: [{ to: "serve", probability: 0.25 }] })]);
    const result = solved(sketch([users("users", 1, 1, { route: 1 }), front, task("back", [entry("serve", 4)])]));
    near(result.entry("users").serviceTime, 2);
    near(result.entry("route").serviceTime, 1);
    near(result.entry("serve").throughput, 0.25 / 3);
  });

  test("overtakes its own second phase with the odds of two exponentials", () => {
    const caller = task(
      "users",
      [entry("users", 0, {}, { phases: [phase(1, 0, { put: 1 }, { callOrder: "deterministic" })] })],
      {
        scheduling: "ref",
        thinkTime: 3,
      },
    );
    const server = task("log", [entry("put", 0, {}, { phases: [phase(1, 1), phase(2, 1)] })]);
    near(solved(sketch([caller, server])).entry("users").serviceTime, 1 + 1 / 4, 0.04);
  });

  const graph = (activities, precedences) =>
    sketch(
      [
        users("users", 1, 1, { run: 1 }),
        task("job", [{ name: "run", phases: [], forwards: [], start: "first" }], {
          activities: Object.entries(activities).map(([name, demand]) => ({
            name,
            demand,
            calls: [],
            ...(name === "last" && { replies: ["run"] }),
          })),
          precedences,
        }),
      ],
      { processors: [delay("job_cpu")] },
    );
  const to = (weights) => Object.entries(weights).map(([activity, weight]) => ({ activity, weight }));
  const forked = (quorum) =>
    graph({ first: 0, a: 1, b: 1, c: 1, last: 0 }, [
      { join: "single", from: ["first"], fork: "and", to: to({ a: 1, b: 1, c: 1 }) },
      { join: "and", quorum, from: ["a", "b", "c"], fork: "single", to: to({ last: 1 }) },
    ]);

  test("a join of three exponentials takes the harmonic number, and a quorum its first terms", () => {
    near(solved(forked(0)).join("job", 1).delay, 1 + 1 / 2 + 1 / 3, 0.01);
    const quorum = solved(forked(2)).entry("run");
    near(quorum.phases[0].serviceTime, 1 / 3 + 1 / 2, 1e-3);
    near(quorum.serviceTime, 1 + 1 / 2 + 1 / 3, 0.01);
  });

  test("branches and loops weigh their activities", () => {
    const result = solved(
      graph({ first: 1, hit: 2, miss: 4, body: 3, loop: 0, last: 1 }, [
        { join: "single", from: ["first"], fork: "or", to: to({ hit: 0.75, miss: 0.25 }) },
        { join: "or", from: ["hit", "miss"], fork: "single", to: to({ loop: 1 }) },
        { join: "single", from: ["loop"], fork: "loop", to: to({ body: 2 }), end: "last" },
      ]),
    );
    near(result.entry("run").serviceTime, 1 + 2.5 + 6 + 1);
    near(result.activity("job", "body").throughput, 2 / 11.5);
  });
});

describe("layers", () => {
  const tiers = (population, think, web, db) =>
    sketch([
      users("users", population, think, { page: 1 }),
      task("web", [entry("page", 0.1, { query: 2 })], { multiplicity: web }),
      task("db", [entry("query", 0.04)], { multiplicity: db }),
    ]);

  test("a flat product form is solved by exact MVA", () => {
    let queues = [0, 0];
    let throughput = 0;
    for (let n = 1; n <= 10; n++) {
      const residence = [0.1 * (1 + queues[0]), 0.08 * (1 + queues[1])];
      throughput = n / (1 + residence[0] + residence[1]);
      queues = residence.map((time) => time * throughput);
    }
    const model = tiers(10, 1, Infinity, Infinity);
    const result = solved(model, "auto");
    expect(result.method).toBe("exact MVA");
    near(result.task("users").throughput, throughput, 1e-9);
    near(solved(model).task("users").throughput, throughput, 0.005);
  });

  test("a single thread is a software bottleneck over idle processors", () => {
    near(solved(tiers(200, 1, 1, 1)).task("users").throughput, 1 / 0.18);
  });

  test.each([200, 1e6, 1e9])("%i users saturate the busiest processor through any pools", (population) => {
    near(solved(tiers(population, 1, 60, 4)).task("users").throughput, 10, 2e-3);
  });

  test("balanced queues that several single users share are a product form", () => {
    const visits = { a: 1, b: 1, c: 1 };
    const callers = [1, 2, 3, 4].map((number) => users(`user${number}`, 1, 0, visits));
    const model = sketch([...callers, ...Object.keys(visits).map((name) => task(name, [entry(name, 1)]))]);
    near(solved(model).task("a").throughput, 4 / (4 + 3 - 1), 0.02);
  });

  test("replicas give what the copies written out give", () => {
    const server = (name, rest) => task(name, [entry(name, 0.4)], rest);
    const written = sketch([
      ...["u1", "u2", "u3"].map((name) => users(name, 4, 5, { s1: 1, s2: 1 })),
      server("s1"),
      server("s2"),
    ]);
    const replicated = sketch(
      [
        { ...users("u1", 4, 5, { s1: 1 }), replication: 3, fanOut: [{ task: "s1", count: 2 }] },
        server("s1", { replication: 2, fanIn: [{ task: "u1", count: 3 }] }),
      ],
      {
        processors: [
          { ...delay("u1_cpu"), replication: 3 },
          { name: "s1_cpu", scheduling: "fcfs", replication: 2 },
        ],
      },
    );
    const truth = solved(written, "auto");
    expect(truth.method).toBe("exact MVA");
    near(solved(replicated).task("u1").throughput, truth.task("u1").throughput.value, 0.015);
    near(solved(replicated).task("s1").utilization, truth.task("s1").utilization.value, 0.015);
  });
});

describe("overload", () => {
  test("names the saturated processor behind a pool, and the highest stable rate", () => {
    const front = task("front", [entry("arrive", 0.1, { query: 2 }, { arrivalRate: 3 })], { multiplicity: 50 });
    const { results, diagnostics } = solve(sketch([front, task("db", [entry("query", 0.25)], { multiplicity: 8 })]));
    expect(results).toBeUndefined();
    expect(diagnostics.at(-1)).toMatchObject({ code: "overloaded", element: { kind: "processor", name: "db_cpu" } });
    expect(diagnostics.at(-1).message).toContain('about 2 at entry "arrive"');
  });

  test("users who do not wait for an overloaded task keep their figures, under a warning", () => {
    const sender = task(
      "users",
      [entry("users", 0, {}, { phases: [phase(1, 1, {}, { calls: calls({ write: 1 }, "async") })] })],
      { scheduling: "ref" },
    );
    const { results, diagnostics } = solve(sketch([sender, task("log", [entry("write", 4)])]));
    expect(diagnostics.at(-1)).toMatchObject({ severity: "warning", code: "overloaded" });
    expect([results.converged, results.calls[0].wait.value]).toEqual([false, Infinity]);
    near(results.tasks[0].throughput, 1);
    near(results.tasks[1].throughput, 0.25);
  });

  test("a load just under the limit is no overload", () => {
    near(solved(sketch([task("server", [open("work", 0.999, 1)])])).entry("work").openWait, 999, 1e-3);
  });
});
