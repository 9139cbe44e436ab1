import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simulate } from "../../engine/simulate";
import { prepareSolver, solve } from "../../engine/solve";
import { indexResults } from "../../model/results";
import { calls, entry, phase, sketch, task, users } from "../../testing/sketch";

const own = (processors = "inf") => ({ processors: [{ name: "server_cpu", scheduling: processors }] });
const once = (name, demand, rest = {}) => ({
  ...entry(name, demand),
  phases: [phase(1, demand, { serve: 1 }, { callOrder: "deterministic" })],
  ...rest,
});
const server = (threads, demand = 1, rest = {}) =>
  task("server", [entry("serve", demand)], { multiplicity: threads, ...rest });
const guard = (fields) => [{ name: "guard", type: "abort", resource: "serve", ...fields }];

/** Each thread has a core of its own. */
const closed = (count, think, threads, fields, rest = own()) =>
  sketch([{ ...users("users", count, think, {}), entries: [once("users", 0)] }, server(threads)], {
    ...rest,
    decisions: guard(fields),
  });
const open = (arrivalRate, threads, fields) =>
  sketch([task("source", [once("arrive", 0, { arrivalRate })], { scheduling: "inf" }), server(threads)], {
    ...own(),
    decisions: guard(fields),
  });

function solved(model) {
  const { results, diagnostics } = solve(model, { method: "layered" });
  expect(results?.converged, diagnostics[0]?.message).toBe(true);
  return { ...results, ...indexResults(results), guard: results.decisions[0] };
}
const failure = (model) => 1 - solved(model).guard.successProbability.value;
const expectNear = (value, truth, share) =>
  expect(Math.abs(value / truth - 1), `${value} for ${truth}`).toBeLessThan(share);

function lastOfBirthDeath(last, ratioInto) {
  let [weight, total] = [1, 1];
  for (let state = 1; state <= last; state++) {
    weight *= ratioInto(state);
    total += weight;
  }
  return weight / total;
}

describe("closed forms", () => {
  test.each([
    [2, 1, 1],
    [10, 3, 4],
    [40, 8, 3],
    [30, 12, 9],
  ])("Engset's loss formula: %d sources, %d threads, think time %d", (sources, threads, think) => {
    const engset = lastOfBirthDeath(threads, (busy) => (sources - busy) / (think * busy));
    expectNear(failure(closed(sources, think, threads, {})), engset, 1e-4);
  });

  test("Erlang's loss formula, with 500 threads", () => {
    expectNear(
      failure(open(480, 500, {})),
      lastOfBirthDeath(500, (busy) => 480 / busy),
      0.01,
    );
  });

  test.each([
    [0.5, 4],
    [1, 5],
    [3, 2],
    [0.1, 9],
  ])("M/M/1/K at load %d with K = %d, as a queue limit and as a buffer", (load, room) => {
    const loss = lastOfBirthDeath(room, () => load);
    let present = 0;
    for (let state = 1; state <= room; state++) present += state * loss * load ** (state - room);
    const wait = present / (load * (1 - loss)) - 1;

    const limited = solved(open(load, 1, { queueLimit: room - 1 }));
    expectNear(1 - limited.guard.successProbability.value, loss, 1e-4);
    expectNear(limited.calls[0].wait.value, wait, 1e-4);

    const buffered = solved(
      sketch([task("server", [entry("serve", 1, {}, { arrivalRate: load })], { queueLength: room })]),
    );
    expectNear(buffered.entries[0].openLoss.value, loss, 1e-4);
    expectNear(buffered.entries[0].openWait.value, wait, 1e-4);
    expectNear(buffered.entries[0].throughput.value, load * (1 - loss), 1e-4);
  });

  test("a buffer loses asynchronous calls too", () => {
    const sender = entry(
      "send",
      0,
      {},
      {
        arrivalRate: 2,
        phases: [phase(1, 0, {}, { calls: calls({ serve: 1 }, "async"), callOrder: "deterministic" })],
      },
    );
    const results = solved(sketch([task("sender", [sender], { scheduling: "inf" }), server(1, 1, { queueLength: 3 })]));
    expectNear(results.calls[0].loss.value, 8 / 15, 1e-4);
  });

  test.each([
    [0.5, 1],
    [0.9, 6],
    [2, 3],
    [0.5, 40],
    [0.99, 300],
  ])("Barrer's M/M/1 with a fixed patience, at load %d and timeout %d", (load, timeout) => {
    const tail = load * Math.exp((load - 1) * timeout);
    expectNear(
      failure(open(load, 1, { type: "timeout", timeout })),
      ((1 - load) * tail) / (1 - load * tail),
      timeout > 10 ? 0.05 : 1e-3,
    );
  });

  test("a timeout on the response of a task that never queues", () => {
    const { guard, entry } = solved(
      open(2, Infinity, {
        type: "timeout",
        timeoutOn: "response",
        timeout: 1.5,
        maxRetries: 1,
        sleep: 2,
        abortDelay: 3,
      }),
    );
    const late = Math.exp(-1.5);
    expectNear(guard.successProbability.value, 1 - late ** 2, 1e-4);
    expectNear(guard.meanRetries.value, late, 1e-4);
    expectNear(guard.retriesOfSuccessful.value, late / (1 + late), 1e-4);
    expectNear(guard.wastedShare.value, 2.5 * late, 1e-4);
    expectNear(guard.abortTime.value, 1.5 + 2 + 1.5 + 3, 1e-9);
    expectNear(guard.successTime.value, 1 - (1.5 * late) / (1 - late) + (3.5 * late) / (1 + late), 1e-4);
    expectNear(entry("serve").throughput.value, 2 * (1 + late), 1e-4);
  });

  test("endless retries after a very short sleep are an ordinary queue", () => {
    expectNear(
      solved(open(0.7, 1, { type: "retry", maxRetries: -1, sleep: 1e-5 })).guard.successTime.value,
      1 / 0.3,
      0.01,
    );
  });

  test("retries without a sleep all fail", () => {
    const { guard } = solved(open(1, 1, { type: "retry", maxRetries: 3 }));
    expect([guard.successProbability.value, guard.meanRetries.value]).toEqual([
      expect.closeTo(0.5, 5),
      expect.closeTo(1.5, 5),
    ]);
  });
});

describe("against the simulator", () => {
  test.each([
    { type: "retry", maxRetries: 2, sleep: 0.7 },
    { type: "retry", maxRetries: -1, sleep: 2 },
    { type: "retry", maxRetries: 4, sleep: 0.4, backoff: 2, jitter: 0.5, queueLimit: 1 },
    { type: "timeout", timeout: 0.8, maxRetries: 1, abortDelay: 1 },
    { type: "timeout", timeoutOn: "response", timeout: 2.5, maxRetries: 2, sleep: 1 },
  ])("%j", (fields) => {
    const model = closed(20, 10, 2, fields);
    const truth = simulate(model, { events: 1e6 }).results;
    const { guard, entries } = solved(model);
    expect(Math.abs(guard.successProbability.value - truth.decisions[0].successProbability.value)).toBeLessThan(0.04);
    expectNear(guard.meanRetries.value + 1, truth.decisions[0].meanRetries.value + 1, 0.08);
    expectNear(guard.successTime.value, truth.decisions[0].successTime.value, 0.1);
    for (const at of [0, 1]) expectNear(entries[at].throughput.value, truth.entries[at].throughput.value, 0.04);
  });
});

describe("curves", () => {
  const failuresOver = (model, values) => {
    const { solve: at } = prepareSolver(model, { method: "layered" });
    return values.map(($x) => {
      const { results } = at({ $x });
      expect(results.converged).toBe(true);
      return Math.log(1 - results.decisions[0].successProbability.value);
    });
  };
  const steps = (values) => values.slice(1).map((value, index) => value - values[index]);

  test.each([{}, { timeoutOn: "response" }, { maxRetries: 1, sleep: 1 }])(
    "fall smoothly with the timeout, to one in a billion: %j",
    (fields) => {
      const timeouts = Array.from({ length: 50 }, (_, step) => 1 + 0.45 * step);
      const logs = failuresOver(closed(30, 25, 2, { type: "timeout", timeout: "$x", ...fields }), timeouts).filter(
        (log) => log > -26,
      );
      expect(logs.at(-1)).toBeLessThan(Math.log(1e-9));
      expect(Math.max(...steps(logs))).toBeLessThan(0);
      expect(Math.max(...steps(steps(logs)).map(Math.abs))).toBeLessThan(0.08);
    },
  );

  test("rise smoothly through the knee, from 300 to 700 users", () => {
    const counts = Array.from({ length: 41 }, (_, step) => 300 + 10 * step);
    const rises = steps(failuresOver(closed("$x", 500, 1, { type: "timeout", timeout: 50 }), counts));
    expect(Math.min(...rises)).toBeGreaterThan(0);
    expect(Math.max(...steps(rises))).toBeLessThan(0.01);
  });
});

describe("retry storms", () => {
  const model = (arrivalRate, maxRetries) =>
    open(arrivalRate, 1, { type: "timeout", timeoutOn: "response", timeout: 15, maxRetries, sleep: 1 });
  const storms = (...given) => solved(model(...given)).diagnostics.filter(({ code }) => code === "retry-storm");

  test("are warned of where retries can keep up an overload that the first attempts cannot", () => {
    expect(storms(0.4, 50)).toMatchObject([{ severity: "warning", element: { kind: "decision", name: "guard" } }]);
  });

  test("are not where the retries are too few, or the overload is there anyway", () => {
    expect(storms(0.4, 1)).toEqual([]);
    expect(storms(3, 50)).toEqual([]);
  });
});

test("a guarded task with priorities is refused by name", () => {
  const ranked = task("server", [entry("serve", 1), entry("urgent", 1, {}, { priority: 1 })], { scheduling: "hol" });
  const model = sketch([users("users", 5, 1, { serve: 1, urgent: 1 }), ranked], { decisions: guard({}) });
  expect(solve(model, { method: "layered" }).diagnostics).toMatchObject([
    { code: "needs-simulation", element: { name: "server" } },
  ]);
});

test("any decision converges to figures that keep flow balance and the limits of threads", () => {
  const time = fc.constantFrom(0, 1e-3, 0.3, 2, 50, 1e4);
  const decisions = fc.record({
    type: fc.constantFrom("abort", "retry", "timeout"),
    timeoutOn: fc.constantFrom("wait", "response"),
    timeout: time,
    sleep: time,
    abortDelay: time,
    maxRetries: fc.constantFrom(0, 1, 5, 1000, -1),
    backoff: fc.constantFrom(1, 1, 2),
    jitter: fc.constantFrom(0, 1),
    queueLimit: fc.constantFrom(undefined, 0, 3, 5000),
  });
  const sizes = fc.tuple(
    fc.constantFrom(1, 2, 25, 3000, 1e6),
    fc.constantFrom(0.01, 0.8, 1.2, 30),
    fc.constantFrom(1, 4, 200),
  );
  const holds = (fields, [count, load, threads], scheduling) => {
    const waits = fields.type === "timeout" && fields.timeout > 0;
    fc.pre(
      fields.maxRetries >= 0 ||
        (waits ? fields.timeoutOn === "wait" || fields.timeout > 1 : fields.sleep > 0 && fields.type !== "timeout"),
    );
    const { guard, tasks } = solved(
      closed(count, count / (load * (scheduling === "inf" ? threads : 1)), threads, fields, own(scheduling)),
    );
    for (const { value } of Object.values(guard).slice(1)) expect(value >= 0 && value < Infinity).toBe(true);
    expect(tasks[1].utilization.value).toBeLessThan(threads * (1 + 1e-4));
    expect(guard.successThroughput.value).toBeLessThan(tasks[1].throughput.value * (1 + 1e-9) + 1e-9);
    expect(guard.successThroughput.value / tasks[0].throughput.value).toBeCloseTo(guard.successProbability.value, 4);
  };
  fc.assert(fc.property(decisions, sizes, fc.constantFrom("inf", "ps"), holds), {
    seed: 6,
    numRuns: 40,
    endOnFailure: true,
  });
});
