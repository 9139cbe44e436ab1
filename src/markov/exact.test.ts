import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { solveExactly } from "../engine/exact";
import { simulate } from "../engine/simulate";
import { readModel } from "../formats";
import { bindModel } from "../model/bind";
import { indexResults } from "../model/results";
import { corpusPath, hasCorpus } from "../testing/corpus";
import { calls, entry, phase, sketch, task, users } from "../testing/sketch";
import { estimateStates, solveChain } from ".";
import { balance } from "./chain/balance";
import { Transitions } from "./chain/generator";
import { longRun, steadyState } from "./chain/steady-state";

function exact(model) {
  const { results, diagnostics } = solveExactly(model);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(results.converged).toBe(true);
  return { ...indexResults(results), results };
}

const refusalOf = (model) => solveExactly(model).diagnostics.find(({ severity }) => severity === "error");
const statesOf = ({ method }) => Number(/[\d,]+/.exec(method)[0].replaceAll(",", ""));
const delay = (name) => ({ name, scheduling: "inf" });
const activity = (name, demand, rest = {}) => ({ name, demand, calls: [], ...rest });
const link = (from, to, rest = {}) => ({
  join: "single",
  from,
  fork: "single",
  to: to.map((name) => ({ activity: name })),
  ...rest,
});
const inOrder = (name, demand, means) =>
  entry(name, 0, {}, { phases: [phase(1, demand, means, { callOrder: "deterministic" })] });
const caller = (name, count, think, means) =>
  task(name, [inOrder(name, 0, means)], { scheduling: "ref", multiplicity: count, thinkTime: think });

function forking(demands, rest = {}, join = {}) {
  const branches = demands.map((_, i) => `branch${i}`);
  return task("server", [{ name: "job", phases: [], forwards: [], start: "split" }], {
    activities: [
      activity("split", 0),
      ...branches.map((name, i) => activity(name, demands[i])),
      activity("merge", 0, { replies: ["job"] }),
    ],
    precedences: [link(["split"], branches, { fork: "and" }), link(branches, ["merge"], { join: "and", ...join })],
    ...rest,
  });
}

describe("closed forms", () => {
  it("like users and threads share states, and give the machine-repair model", () => {
    const model = sketch([caller("users", 40, 20, { job: 1 }), task("pool", [entry("job", 1)], { multiplicity: 3 })], {
      processors: [delay("pool_cpu")],
    });
    const weights = [1];
    for (let n = 1; n <= 40; n++) weights.push((weights[n - 1] * (41 - n)) / 20 / Math.min(n, 3));
    const total = weights.reduce((a, b) => a + b);
    const { results, task: taskResult } = exact(model);
    expect(statesOf(results)).toBe(41);
    for (const busy of [0, 1, 2]) expect(taskResult("pool").busyThreads[busy]).toBeCloseTo(weights[busy] / total, 12);
  });

  it.each([0.25, 0.4, 1, 5])(
    "an open queue with a squared coefficient of variation of %d obeys Pollaczek-Khinchine",
    (cvSquared) => {
      const job = exact(
        sketch([
          task("server", [entry("job", 0, {}, { arrivalRate: 0.25, phases: [phase(1, 2, {}, { cvSquared })] })]),
        ]),
      ).entry("job");
      expect(job.openWait.value).toBeCloseTo(1 + cvSquared, 4);
      expect(job.cvSquared.value).toBeCloseTo(cvSquared, 6);
    },
  );

  it("gives the histogram and the share over a limit that a phase asks for", () => {
    const timed = phase(1, 2, {}, { maxServiceTime: 3, histogram: { min: 1, max: 5, bins: 2 } });
    const { exceeded, histogram } = exact(
      sketch([users("users", 1, 1, { job: 1 }), task("server", [entry("job", 0, {}, { phases: [timed] })])]),
    ).entry("job").phases[0];
    expect(exceeded.value).toBeCloseTo(Math.exp(-1.5), 9);
    expect(histogram.map(({ begin }) => begin)).toEqual([0, 1, 3, 5]);
    for (const { begin, end, probability } of histogram)
      expect(probability.value).toBeCloseTo(Math.exp(-begin / 2) - Math.exp(-end / 2), 9);
  });

  it("a buffer loses what M/M/1/K loses", () => {
    const job = exact(sketch([task("server", [entry("job", 1, {}, { arrivalRate: 2 })], { queueLength: 4 })])).entry(
      "job",
    );
    expect(job.openLoss.value).toBeCloseTo(16 / 31, 12);
  });

  it("a geometric number of calls has the variance of a random sum", () => {
    const client = task("client", [entry("cycle", 4, { job: 3 })], { scheduling: "ref" });
    const { serviceTime, serviceVariance } = exact(sketch([client, task("server", [entry("job", 2)])])).entry("cycle")
      .phases[0];
    expect(serviceTime.value).toBeCloseTo(10, 10);
    expect(serviceVariance.value).toBeCloseTo(1 + 3 * (1 + 4) + 12 * 9, 6);
  });

  it("a lone user overtakes its own second phase", () => {
    const server = task("server", [entry("job", 0, {}, { phases: [phase(1, 1), phase(2, 3)] })]);
    const { results } = exact(sketch([caller("users", 1, 2, { job: 1 }), server]));
    expect(results.calls[0].wait.value).toBeCloseTo(3 * (3 / 5), 10);
  });

  it("forwarding frees the first server", () => {
    const front = task("front", [entry("job", 1, {}, { forwards: [{ to: "rest", probability: 0.25 }] })]);
    const index = exact(sketch([caller("users", 1, 1, { job: 1 }), front, task("back", [entry("rest", 8)])]));
    expect(index.entry("job").serviceTime.value).toBeCloseTo(1, 10);
    expect(index.entry("job").responseTime.value).toBeCloseTo(3, 10);
    expect(index.task("users").throughput.value).toBeCloseTo(0.25, 10);
  });

  it("a join waits for the slowest branch, and a quorum for fewer", () => {
    const joined = (quorum) =>
      exact(
        sketch([caller("users", 1, 1, { job: 1 }), forking([1, 1, 1], {}, { quorum })], {
          processors: [delay("server_cpu")],
        }),
      );
    expect(joined(0).join("server", 1).delay.value).toBeCloseTo(1 / 3 + 1 / 2 + 1, 10);
    expect(joined(0).entry("job").phases[0].serviceVariance.value).toBeCloseTo(1 / 9 + 1 / 4 + 1, 7);
    expect(
      joined(2)
        .entry("job")
        .phases.map(({ serviceTime }) => serviceTime.value),
    ).toEqual([expect.closeTo(5 / 6, 10), expect.closeTo(1, 10)]);
  });

  it("threads that fork share states", () => {
    const { results, entry: entryResult } = exact(
      sketch([caller("users", 6, 1, { job: 1 }), forking([1, 2], { multiplicity: 6 })], {
        processors: [delay("server_cpu")],
      }),
    );
    expect(statesOf(results)).toBe((9 * 8 * 7) / 6);
    expect(entryResult("job").serviceTime.value).toBeCloseTo(3 - 2 / 3, 9);
  });

  it("priorities obey Cobham's formulas", () => {
    const source = (name, priority) =>
      task(name, [entry(name, 1, {}, { arrivalRate: 0.2 })], { scheduling: "inf", processor: "cpu", priority });
    const waits = (scheduling) =>
      exact(
        sketch([source("high", 2), source("low", 1)], { processors: [{ name: "cpu", scheduling }] }),
      ).results.entries.map(({ phases }) => phases[0].processorWait.value);
    expect(waits("hol")).toEqual([expect.closeTo(0.4 / 0.8, 5), expect.closeTo(0.4 / 0.8 / 0.6, 5)]);
    expect(waits("pri")).toEqual([expect.closeTo(0.2 / 0.8, 5), expect.closeTo(0.4 / 0.8 / 0.6 + 0.25, 5)]);
  });

  it("an abort turns away what Engset's formula does", () => {
    const model = sketch([caller("users", 5, 2, { job: 1 }), task("pool", [entry("job", 1)], { multiplicity: 2 })], {
      processors: [delay("pool_cpu")],
      decisions: [{ name: "guard", type: "abort", resource: "job" }],
    });
    expect(exact(model).decision("guard").successProbability.value).toBeCloseTo(1 - 1.5 / (1 + 2 + 1.5), 10);
  });

  it("work that takes no time may loop", () => {
    const index = exact(
      sketch([
        users("users", 2, 4, { nothing: 3, void: 2 }),
        task("a", [entry("nothing", 0)]),
        task("b", [entry("void", 0)]),
      ]),
    );
    expect(index.entry("nothing").throughput.value).toBeCloseTo(1.5, 6);
  });
});

const lock = (name, scheduling, roles, rest = {}) =>
  task(
    name,
    roles.map((role) => entry(`${name}_${role}`, 0.1, {}, { lock: role })),
    { scheduling, ...rest },
  );

describe("beside the simulator", () => {
  const worker = task("worker", [entry("work", 0.5)], { multiplicity: 4 });
  const sharedHost = task(
    "server",
    [
      entry(
        "job",
        0,
        {},
        { phases: [phase(1, 0.4, { work: 1 }), { ...phase(2, 0.6), calls: calls({ log: 0.5 }, "async") }] },
      ),
    ],
    { processor: "worker_cpu" },
  );
  const models = {
    "a semaphore": sketch([
      caller("users", 3, 1, { gate_wait: 1, work: 1, gate_signal: 1 }),
      lock("gate", "semaphore", ["wait", "signal"], { multiplicity: 2 }),
      worker,
    ]),
    "a read-write lock": sketch([
      caller("readers", 2, 1, { "table_r-lock": 1, work: 1, "table_r-unlock": 1 }),
      caller("writers", 2, 3, { "table_w-lock": 1, work: 1, "table_w-unlock": 1 }),
      lock("table", "rwlock", ["r-lock", "r-unlock", "w-lock", "w-unlock"], { multiplicity: 2 }),
      worker,
    ]),
    "second phases, messages and a buffer": sketch([
      users("users", 2, 2, { job: 1 }),
      sharedHost,
      worker,
      task("logger", [entry("log", 2)], { queueLength: 2 }),
    ]),
  };

  it.each(Object.entries(models))("%s", (_, model) => {
    const index = exact({ ...model, pragmas: [{ name: "ties", value: "lqsim" }] });
    for (const simulated of simulate(model, { seed: 3, precision: 0.7 }).results.entries) {
      const own = index.entry(simulated.name);
      for (const figure of ["throughput", "responseTime"])
        expect(Math.abs(own[figure].value / simulated[figure].value - 1), `${figure} of ${own.name}`).toBeLessThan(
          0.025,
        );
    }
  });
});

describe("refusals", () => {
  const tiers = (count, threads) =>
    sketch([
      users("users", count, 5, { page: 1 }),
      task("web", [entry("page", 1, { a: 1, b: 1 })], { multiplicity: threads }),
      task("db", [entry("a", 1), entry("b", 1)]),
    ]);

  it("a model far too large is refused with its estimate, before any state is built", () => {
    expect(refusalOf(tiers(500, 100))).toMatchObject({
      code: "too-many-states",
      message: expect.stringMatching(/about \d × 10\^\d+ states/),
    });
  });

  it("the estimate ignores rates, and errs upward", () => {
    const network = bindModel(tiers(8, 4));
    const [estimate, states] = [estimateStates(network), statesOf(solveChain(network, { variances: false }))];
    expect(estimate).toBeGreaterThan(0.9 * states);
    expect(estimate).toBeLessThan(10 * states);
    network.activities.demand.set(network.activities.demand.map((demand) => 1000 * demand));
    expect(estimateStates(network)).toBe(estimate);
    expect(() => solveChain(network, { maxStates: states - 1 })).toThrow(/more than/);
  });

  it("progress is reported, and stops the work by throwing", () => {
    const onProgress = ({ states }) => {
      throw new Error(`stopped at ${states}`);
    };
    expect(() => solveChain(bindModel(tiers(30, 12)), { onProgress })).toThrow(/stopped at \d+/);
  });

  it("fixed times, deadlock and overload are named", () => {
    const server = task("server", [entry("job", 1)]);
    const constant = task("server", [entry("job", 0, {}, { phases: [phase(1, 1, {}, { cvSquared: 0 })] })]);
    const timeout = { name: "guard", type: "timeout", resource: "job", timeout: 1 };
    const crossed = [
      caller("one", 1, 1, { a_wait: 1, b_wait: 1, b_signal: 1, a_signal: 1 }),
      caller("other", 1, 1, { b_wait: 1, a_wait: 1, a_signal: 1, b_signal: 1 }),
      ...["a", "b"].map((name) => lock(name, "semaphore", ["wait", "signal"])),
    ];
    expect(refusalOf(sketch([users("users", 2, 1, { job: 1 }), constant])).message).toMatch(
      /phase 1 of entry "job" is constant/,
    );
    expect(refusalOf(sketch([users("users", 2, 1, { job: 1 }), server], { decisions: [timeout] })).message).toMatch(
      /"guard" has a timeout/,
    );
    expect(refusalOf(sketch(crossed)).code).toBe("deadlock");
    expect(refusalOf(sketch([task("server", [entry("job", 1, {}, { arrivalRate: 1.5 })])])).code).toBe("overloaded");
  });
});

it("elimination and iteration agree on a chain with rates far apart", () => {
  const transitions = new Transitions();
  for (let state = 0; state < 60; state++) {
    transitions.add((state + 1) % 60, 10 ** ((state % 7) - 3));
    transitions.add((7 * state + 3) % 60, 1 + (state % 4));
    transitions.endSource();
  }
  const generator = transitions.toGenerator();
  const iterated = new Float64Array(60).fill(1);
  expect(balance(generator, iterated)).toBe(true);
  const total = iterated.reduce((a, b) => a + b);
  for (const [state, chance] of steadyState(generator).probability.entries())
    expect(iterated[state] / total).toBeCloseTo(chance, 10);
});

it("a chain with two closed classes ends in each with its own chance", () => {
  const transitions = new Transitions();
  for (const rates of [{ 1: 1, 3: 3 }, { 2: 1 }, { 1: 4 }, { 0: 1, 4: 1 }, { 4: 1 }]) {
    for (const [target, rate] of Object.entries(rates)) transitions.add(Number(target), rate);
    transitions.endSource();
  }
  const { probability, outcomes } = longRun(transitions.toGenerator(), Float64Array.of(1, 0, 0, 0, 0));
  expect(outcomes).toBe(2);
  expect([...probability]).toEqual([0, 0.32, 0.08, 0, 0.6].map((chance) => expect.closeTo(chance, 10)));
});

describe.skipIf(!hasCorpus)("the corpus", () => {
  const agree = (suite, pattern, ties, tolerance) => {
    const { models } = JSON.parse(readFileSync(corpusPath(suite, "reference.json"), "utf8"));
    const files = Object.keys(models).filter((file) => pattern.test(file));
    expect(files.length).toBeGreaterThan(5);
    for (const file of files) {
      const results = solveChain(bindModel(readModel(readFileSync(corpusPath(suite, file)), file).model), {
        ties,
        variances: false,
      });
      for (const { name, throughput, serviceTime } of results.entries.filter(({ throughput }) => throughput.value)) {
        expect(Math.abs(throughput.value / models[file][`throughput ${name}`][0] - 1), `${file} ${name}`).toBeLessThan(
          tolerance,
        );
        expect(Math.abs(serviceTime.value / models[file][`service ${name}`][0] - 1), `${file} ${name}`).toBeLessThan(
          tolerance,
        );
      }
    }
  };

  it("matches every Petri-net solution to 0.1%", () => agree("petri", /./, "random", 0.001));
  it("matches lqsim on locks, quorums and joins across entries", () =>
    agree("locks-and-joins", /^(6[0-69]|8[0-389])/, "lqsim", 0.01));
  it("matches lqsim where pools, forwarding and second phases share a processor", () =>
    agree("carleton", /^(09|1[0-356])/, "lqsim", 0.01));
});
