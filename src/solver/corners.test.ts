import { describe, expect, test } from "vitest";
import { prepareSolver, solve } from "../engine/solve";
import { indexResults } from "../model/results";
import { calls, entry, phase, sketch, task, users } from "../testing/sketch";

/** Models at the edges of what users write, which the random generator does not reach. */

function solved(model, method = "layered") {
  const { results, diagnostics } = solve(model, { method });
  expect(results?.converged, diagnostics[0]?.message).toBe(true);
  return indexResults(results);
}

const near = (figure, truth, tolerance = 1e-4) => expect(Math.abs(figure.value / truth - 1)).toBeLessThan(tolerance);
const codes = (model, method) => solve(model, { method }).diagnostics.map(({ code }) => code);
const server = (name, demand, means = {}, rest = {}) => task(name, [entry(name, demand, means)], rest);
const open = (rate, demand, rest = {}) => task("a", [entry("a", demand, {}, { arrivalRate: rate, ...rest })]);

/** Users who call `to` exactly once in each cycle. */
const steadyUsers = (name, multiplicity, thinkTime, to) =>
  task(name, [entry(name, 0, {}, { phases: [phase(1, 0, { [to]: 1 }, { callOrder: "deterministic" })] })], {
    scheduling: "ref",
    multiplicity,
    thinkTime,
  });

/** One user of an entry whose activities take these exponential times. It begins at the first and replies at the last. */
function graphModel(thinkTime, demands, precedences) {
  const names = Object.keys(demands);
  const activities = names.map((name) => ({
    name,
    demand: demands[name],
    calls: [],
    replies: name === names.at(-1) ? ["a"] : [],
  }));
  const start = entry("a", 0, {}, { phases: [], start: names[0] });
  return sketch([steadyUsers("u", 1, thinkTime, "a"), task("a", [start], { activities, precedences })], {
    processors: [{ name: "a_cpu", scheduling: "inf" }],
  });
}

const link = (from, to, rest = {}) => ({
  join: from.length > 1 ? "and" : "single",
  from,
  fork: to.length > 1 ? "and" : "single",
  to: to.map((activity) => ({ activity })),
  ...rest,
});

describe("activity graphs", () => {
  test("a request waits for the branches that its last quorum left running", () => {
    const race = [link(["s"], ["x", "y"]), link(["x", "y"], ["e"], { quorum: 1 })];
    const results = solved(graphModel(1, { s: 0, x: 1, y: 1, e: 0 }, race));
    // The loser outlives the think time half of the time, and then has a mean of 1 to go. The winner takes ½.
    near(results.entry("a").responseTime, 1, 0.05);
    expect(results.task("a").utilization.value).toBeLessThan(1);
  });

  test("what follows the first of two joins in a row is counted once", () => {
    const staged = [link(["s"], ["x", "y", "w"]), link(["x", "y"], ["j"]), link(["j", "w"], ["e"])];
    near(solved(graphModel(1, { s: 0, x: 0, y: 0, w: 0, j: 3, e: 1 }, staged)).entry("a").responseTime, 4);
  });

  test("a reply after a join waits for all of that join's branches, and for no others", () => {
    const pairs = [link(["s"], ["x", "y", "p", "q"]), link(["x", "y"], ["j"]), link(["p", "q"], ["k"])];
    const model = graphModel(1e6, { s: 0, x: 9, y: 9, p: 0, q: 2, j: 0, k: 1 }, pairs);
    near(solved(model).entry("a").responseTime, 3);
  });

  test("a join does not wait for what an inner fork leaves running", () => {
    const dangling = [link(["s"], ["x", "y"]), link(["x"], ["p", "q"]), link(["p", "y"], ["e"])];
    const a = solved(graphModel(1e6, { s: 0, x: 0, y: 0, p: 0, q: 3, e: 1 }, dangling)).entry("a");
    near(a.responseTime, 1);
    near(a.serviceTime, 3 + 1 - 3 / 4);

    const race = link(["p", "q"], ["j"], { quorum: 1 });
    const nested = [link(["s"], ["x", "y"]), link(["x"], ["p", "q"]), race, link(["j", "y"], ["e"])];
    const demands = { s: 0, x: 0, y: 0, p: 1, q: 3, j: 0, e: 1 };
    near(solved(graphModel(1e6, demands, nested)).entry("a").responseTime, 3 / 4 + 1, 1e-3);
  });

  test("calls that a quorum leaves behind can overload their server", () => {
    const racing = (name, to) => ({ name, demand: 0, calls: calls({ [to]: 1 }), callOrder: "deterministic" });
    const activities = [
      { name: "s", demand: 0, calls: [] },
      racing("x", "fast"),
      racing("y", "slow"),
      { name: "e", demand: 0, calls: [], replies: ["a"] },
    ];
    const front = task("a", [entry("a", 0, {}, { phases: [], start: "s" })], {
      scheduling: "inf",
      activities,
      precedences: [link(["s"], ["x", "y"]), link(["x", "y"], ["e"], { quorum: 1 })],
    });
    const model = sketch([steadyUsers("u", 1, 1, "a"), front, server("fast", 0.1), server("slow", 2)]);
    expect(codes(model, "layered")).toEqual(["overloaded"]);
  });

  test("a sweep of the quorum gives what each point gives alone", () => {
    const race = [link(["s"], ["x", "y"]), link(["x", "y"], ["e"], { quorum: "$k" })];
    const model = { ...graphModel(1, { s: 0, x: 1, y: 1, e: 0 }, race), parameters: [{ name: "$k", value: 2 }] };
    const solver = prepareSolver(model, { method: "layered" });
    const response = ($k) => solver.solve({ $k }).results.entries[1].responseTime;
    near(response(2), 1.5);
    near(response(1), 1, 0.05);
    near(response(2), 1.5);
  });

  test("with fixed times, the reply and the end of any graph of forks and joins come at its longest paths", () => {
    let seed = 1;
    const below = (count) => {
      seed = (seed * 16807) % 2147483647;
      return seed % count;
    };
    for (let graph = 0; graph < 150; graph++) {
      const ends = new Map();
      const activities = [];
      const begin = (time) => {
        const activity = { name: `k${activities.length}`, demand: 1 + below(9), cvSquared: 0, calls: [] };
        activities.push(activity);
        ends.set(activity.name, time + activity.demand);
        return activity.name;
      };
      const running = [begin(0)];
      const precedences = Array.from({ length: 2 + below(5) }, () => {
        const inputs = 1 + below(Math.min(3, running.length));
        const from = Array.from({ length: inputs }, () => running.splice(below(running.length), 1)[0]);
        const time = Math.max(...from.map((name) => ends.get(name)));
        const to = Array.from({ length: (inputs > 1 ? 1 : 2) + below(2) }, () => begin(time));
        running.push(...to);
        return link(from, to);
      });
      const replying = Object.assign(activities[below(activities.length)], { replies: ["a"] });
      const front = task("a", [entry("a", 0, {}, { phases: [], start: "k0" })], { activities, precedences });
      const processors = [{ name: "a_cpu", scheduling: "inf" }];
      const a = solved(sketch([steadyUsers("u", 1, 1e8, "a"), front], { processors })).entry("a");
      near(a.responseTime, ends.get(replying.name));
      near(a.serviceTime, Math.max(...ends.values()));
    }
  });

  test("forks whose joins cross count each activity once, and wait for every branch", () => {
    const crossed = [
      link(["s"], ["x", "y"]),
      link(["x"], ["p", "q"]),
      link(["q", "y"], ["k"]),
      link(["p", "k"], ["e"]),
    ];
    const a = solved(graphModel(1, { s: 0, x: 0, y: 5, p: 0, q: 0, k: 0, e: 1 }, crossed)).entry("a");
    near(a.serviceTime, 6);
    near(a.responseTime, 6);
  });
});

test("a reply is forwarded to one of the replicas", () => {
  const front = task("a", [entry("a", 1, {}, { forwards: [{ to: "b", probability: 0.5 }] })], {
    fanOut: [{ task: "b", count: 2 }],
  });
  const results = solved(
    sketch([users("u", 1, 1, { a: 1 }), front, server("b", 4, {}, { replication: 2 })], {
      processors: [{ name: "b_cpu", scheduling: "fcfs", replication: 2 }],
    }),
  );
  near(results.entry("a").responseTime, 3);
  near(results.entry("b").throughput, 0.25 / 4);
});

test.each(["layered", "auto"])("uniform users have uniform demands (%s)", (method) => {
  const model = (scheduling, cvSquared) =>
    sketch(
      [
        task("u", [entry("u", 0, {}, { phases: [phase(1, 1, {}, { cvSquared })] })], {
          scheduling,
          multiplicity: 5,
          thinkTime: 5,
        }),
      ],
      { processors: [{ name: "u_cpu", scheduling: "fcfs" }] },
    );
  const truth = solved(model("ref", 1 / 3)).entry("u").serviceTime.value;
  for (const cvSquared of [1, 5]) near(solved(model("uniform", cvSquared), method).entry("u").serviceTime, truth);
});

describe("extreme numbers", () => {
  const tiers = (thinkTime, front, back) =>
    sketch([users("u", 20, thinkTime, { a: 1 }), server("a", front, { b: 2 }, { multiplicity: 3 }), server("b", back)]);

  test.each([
    [100, 1e-9, 1e-3],
    [1e8, 1e-3, 1e-3],
    [1e9, 1e-9, 1e-3],
  ])("all but idle stations add their demands (think %d, demands %d and %d)", (thinkTime, front, back) => {
    near(solved(tiers(thinkTime, front, back)).entry("u").responseTime, front + 2 * back, 1e-3);
  });

  test.each([100, 1e9])("an all but idle station below a bottleneck of demand %d", (front) => {
    near(solved(tiers(1, front, 1e-9)).entry("u").throughput, 1 / front);
  });

  test("a request with no demand waits as one with very little does", () => {
    const response = (demand) => {
      const both = task("t", [entry("a", demand, { b: 1 }), entry("c", 1)]);
      const model = sketch([steadyUsers("u", 2, 5, "a"), steadyUsers("v", 1, 1, "c"), both, server("b", 0)]);
      return solved(model).entry("a").responseTime;
    };
    expect(response(0).value).toBeGreaterThan(0.35);
    near(response(0), response(1e-6).value, 1e-3);
  });
});

describe.each(["layered", "auto"])("open traffic (%s)", (method) => {
  test("a load of exactly the capacity is an overload", () => {
    expect(codes(sketch([open(1, 1)]), method)).toEqual(["overloaded"]);
    near(solved(sketch([open(0.9999, 1)]), method).entry("a").responseTime, 1e4, 0.01);
  });

  test("so are messages at exactly that rate, though their sender goes on", () => {
    const sending = entry("u", 0, {}, { phases: [phase(1, 0, {}, { calls: calls({ a: 1 }, "async") })] });
    const { results } = solve(sketch([task("u", [sending], { scheduling: "ref", thinkTime: 1 }), server("a", 1)]), {
      method,
    });
    expect(results.diagnostics.map(({ code }) => code)).toEqual(["overloaded"]);
    expect(results.calls[0].wait.value).toBe(Infinity);
    near(results.tasks[0].throughput, 1);
  });

  test("a sweep can start from, and return to, a rate of 0", () => {
    const model = sketch([open("$rate", 1)], { parameters: [{ name: "$rate", value: 0.5 }] });
    const solver = prepareSolver(model, { method });
    for (const $rate of [0, 0.5, 0]) {
      const { results } = solver.solve({ $rate });
      expect(results.processors[0].utilization.value).toBeCloseTo($rate, 4);
    }
  });
});

describe.each(["layered", "auto"])("what is taken otherwise is warned of (%s)", (method) => {
  test("a long quantum", () => {
    const shared = (quantum) =>
      sketch([users("u", 3, 1, { a: 1 }), server("a", 0.5, {}, { multiplicity: 3 })], {
        processors: [{ name: "a_cpu", scheduling: "ps", quantum }],
      });
    expect(codes(shared(1), method)).toEqual(["quantum-ignored"]);
    expect(codes(shared(0.01), method)).toEqual([]);
  });

  test("preemption at a task", () => {
    const model = sketch([users("u", 3, 1, { a: 1 }), server("a", 0.5, {}, { scheduling: "pri" })]);
    expect(codes(model, method)).toEqual(["no-task-preemption"]);
  });

  test("forwarding of requests that nobody waits for", () => {
    const model = sketch([open(0.5, 1, { forwards: [{ to: "b", probability: 1 }] }), server("b", 1)]);
    expect(codes(model, method)).toContain("not-forwarded");
  });
});

describe("sizes", () => {
  test("a trillion users keep to the bound of their one server", () => {
    const results = solved(sketch([users("u", 1e12, 1, { a: 1 }), server("a", 2)]));
    near(results.entry("u").throughput, 0.5);
    near(results.entry("u").serviceTime, 2e12);
  });

  test("a pool with threads to spare gets its queue when a sweep fills it", () => {
    const pool = task("a", [entry("a", 1, {}, { arrivalRate: "$rate" })], { multiplicity: 2 });
    const model = sketch([pool], {
      processors: [{ name: "a_cpu", scheduling: "inf" }],
      parameters: [{ name: "$rate", value: 1 }],
    });
    const solver = prepareSolver(model, { method: "layered" });
    // M/M/2 waits ρ² / (1 − ρ²).
    for (const rate of [1e-4, 0.01, 1.6, 1e-4]) {
      const wait = indexResults(solver.solve({ $rate: rate }).results).entry("a").openWait.value;
      expect(wait).toBeCloseTo((rate / 2) ** 2 / (1 - (rate / 2) ** 2), 5);
    }
  });
});

test.each(["auto", "layered"])("an entry that nothing calls has the times that a request would meet: %s", (method) => {
  const model = sketch([open(0.5, 1), server("idle", 2, { a: 1 })]);
  const idle = solved(model, method).entry("idle");
  expect(idle.throughput.value).toBe(0);
  // M/M/1 at half its capacity responds in 2.
  near(idle.serviceTime, 4);
});

test("two users with second phases on shared processors converge", () => {
  const phased = (name, demands, made = []) =>
    entry(name, 0, {}, { phases: demands.map((demand, index) => phase(index + 1, demand, made[index])) });
  for (const demand of [0.6, 0.8, 1, 1.2, 1.4]) {
    const on = (processor, scheduling = "fcfs") => ({ processor, scheduling });
    const tasks = [
      task("u", [phased("u", [0, 2], [{}, { a: 1.5, b: 3 }])], on("p", "ref")),
      task("v", [phased("v", [0, 0.3], [{}, { b: 3, c: 4 }])], on("q", "ref")),
      task("a", [phased("a", [0.2, 1.5])], on("p")),
      task("b", [phased("b", [demand, demand], [{ c: 0.5 }, { c: 1.7 }])], on("p")),
      task("c", [phased("c", [1, 2])], on("q")),
    ];
    solved(sketch(tasks, { processors: ["p", "q"].map((name) => ({ name, scheduling: "fcfs" })) }));
  }
});

describe("buffers with less room than threads", () => {
  test.each([2, Infinity])("one place and %f threads lose as Erlang's one server", (multiplicity) => {
    const buffered = { ...open(3, 1), multiplicity, queueLength: 1 };
    const results = solved(sketch([buffered]));
    near(results.entry("a").throughput, 3 / (1 + 3));
    near(results.entry("a").serviceTime, 1);
  });

  test("second phases take the other threads, so more is served than by one, and less than the one place allows", () => {
    for (const rate of [0.2, 1, 5]) {
      const buffered = {
        ...open(rate, 0, { phases: [phase(1, 0.5), phase(2, 0.5)] }),
        multiplicity: 2,
        queueLength: 1,
      };
      const model = sketch([buffered], { processors: [{ name: "a_cpu", scheduling: "inf" }] });
      const { value } = solved(model).entry("a").throughput;
      expect(value).toBeGreaterThan(rate / (1 + rate));
      expect(value).toBeLessThan(Math.min(rate, 1 / 0.5));
    }
  });
});
