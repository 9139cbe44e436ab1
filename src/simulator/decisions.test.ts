import { describe, expect, test } from "vitest";
import { simulate } from "../engine/simulate";
import { expectNear, simulated } from "../testing/simulated";
import { entry, phase, sketch, task, users } from "../testing/sketch";

const once = (name, to, rest = {}) => ({
  name,
  forwards: [],
  phases: [phase(1, 0, { [to]: 1 }, { callOrder: "deterministic" })],
  ...rest,
});
const processors = [{ name: "many", scheduling: "inf" }];
const resource = (threads = 1, rest = {}) =>
  task("R", [entry("r", 1, {}, rest)], { multiplicity: threads, processor: "many" });
const guarded = (tasks, decision) =>
  sketch(tasks, { processors, decisions: [{ name: "d", resource: "r", ...decision }] });
const front = (arrivalRate) => task("F", [once("f", "r", { arrivalRate })], { scheduling: "inf", processor: "many" });
const sources = (count, thinkTime) =>
  task("u", [once("u", "r")], { scheduling: "ref", multiplicity: count, thinkTime });

describe("decisions", () => {
  test("abort: Engset's loss formula", () => {
    // Four other sources offer 0.5 each to two threads: C(4,2)/4 over 1 + 4/2 + C(4,2)/4.
    expectNear(
      simulated(guarded([sources(5, 2), resource(2)], { type: "abort" })).decision("d").successProbability,
      1 - 1.5 / 4.5,
    );
  });

  test("queue limit: M/M/1/K, with an entry or a delay on the abort path", () => {
    const model = (path) =>
      guarded([front(1), resource(), task("C", [entry("c", 3)], { scheduling: "inf", processor: "many" })], {
        type: "abort",
        queueLimit: 2,
        ...path,
      });
    const { successProbability, successTime, abortTime, successThroughput } = simulated(
      model({ abortTo: "c" }),
    ).decision("d");
    expectNear(successProbability, 3 / 4);
    expectNear(successThroughput, 3 / 4);
    expectNear(successTime, 2);
    expectNear(abortTime, 3);
    expectNear(simulated(model({ abortDelay: 0.5 })).decision("d").abortTime, 0.5);
  });

  test("timeout on the wait: Barrer's formula for M/M/1", () => {
    const [load, decay] = [0.8, Math.exp(-0.2 * 1.5)];
    const { successProbability, abortTime, wastedShare } = simulated(
      guarded([front(load), resource()], { type: "timeout", timeout: 1.5 }),
    ).decision("d");
    expectNear(successProbability, 1 - ((1 - load) * load * decay) / (1 - load * load * decay));
    expect(abortTime.value).toBeCloseTo(1.5, 6);
    expect(wastedShare.value).toBe(0);
  });

  test("timeout on the response: late work runs on and is wasted", () => {
    const results = simulated(
      guarded([front(1), resource(Infinity)], { type: "timeout", timeout: 1, timeoutOn: "response", maxRetries: 1 }),
    );
    const late = Math.exp(-1);
    expectNear(results.decision("d").successProbability, 1 - late * late);
    expectNear(results.decision("d").meanRetries, late);
    expectNear(results.decision("d").retriesOfSuccessful, late / (1 + late));
    expectNear(results.decision("d").wastedShare, 2 * late);
    expectNear(results.entry("r").throughput, 1 + late);
  });

  test("a timeout on the response outlasts forwarding", () => {
    const passer = task("R", [entry("r", 0, {}, { forwards: [{ to: "s", probability: 1 }] })], { processor: "many" });
    const behind = task("S", [entry("s", 1)], { scheduling: "inf", processor: "many" });
    const model = guarded([front(1), passer, behind], { type: "timeout", timeout: 1, timeoutOn: "response" });
    expectNear(simulated(model).decision("d").successProbability, 1 - Math.exp(-1));
  });

  test("sleeps grow by the backoff and shrink by the jitter", () => {
    const never = resource(Infinity, { phases: [phase(1, 5, {}, { cvSquared: 0 })] });
    const decision = {
      type: "timeout",
      timeout: 1,
      timeoutOn: "response",
      maxRetries: 3,
      sleep: 1,
      backoff: 2,
      jitter: 0.5,
    };
    const { abortTime, meanRetries } = simulated(guarded([front(1), never], decision)).decision("d");
    expect(meanRetries.value).toBe(3);
    expectNear(abortTime, 4 + 0.75 * (1 + 2 + 4), 0.005);
  });

  test("endless retries all succeed, and without a sleep are refused by name", () => {
    const model = (sleep) => guarded([sources(3, 2), resource()], { type: "retry", maxRetries: -1, sleep });
    expect(simulated(model(0.5)).decision("d").successProbability.value).toBe(1);
    expect(simulate(model(0)).diagnostics.find(({ severity }) => severity === "error").element).toEqual({
      kind: "decision",
      name: "d",
    });
  });
});

describe("fair share", () => {
  /** Each group has one task whose threads are always ready. */
  function use(cores, groups) {
    const tasks = groups.map(({ threads = 1 }, at) =>
      task(`t${at}`, [entry(`e${at}`, 1)], {
        scheduling: "ref",
        multiplicity: threads,
        processor: "cpu",
        group: `g${at}`,
      }),
    );
    const model = sketch(tasks, {
      processors: [{ name: "cpu", scheduling: "cfs", multiplicity: cores, quantum: 0.1 }],
      groups: groups.map(({ share, cap }, at) => ({ name: `g${at}`, processor: "cpu", share, cap })),
    });
    const results = simulated(model);
    return groups.map((_, at) => Number(results.group(`g${at}`).utilization.value.toFixed(2)));
  }

  test("caps hold, and guarantees divide the rest", () => {
    expect(
      use(1, [
        { share: 0.2, cap: true },
        { share: 0.3, cap: true },
      ]),
    ).toEqual([0.2, 0.3]);
    expect(use(1, [{ share: 0.2, cap: true }, { share: 0.1 }, { share: 0.3 }])).toEqual([0.2, 0.2, 0.6]);
    expect(use(1, [{ share: 0.9, cap: true }, { share: 0.6 }])).toEqual([0.6, 0.4]);
  });

  test("on several cores, what a group's threads cannot use goes to the others", () => {
    expect(
      use(4, [
        { share: 0.6 },
        { share: 0.1, threads: 9 },
        { share: 0.2, threads: 9 },
        { share: 0.1, cap: true, threads: 9 },
      ]),
    ).toEqual([1, 0.87, 1.73, 0.4]);
  });

  test.each([
    [0.2, 0.1977, 0.7957],
    [0.4, 0.3969, 0.5941],
    [0.6, 0.6003, 0.4007],
    [0.8, 0.8001, 0.2008],
  ])("Table 7.1 of Li's thesis, with a first cap of %f", (share, first, second) => {
    const clients = [
      [4, 0.5, 1],
      [3, 1, 1.2],
      [2, 1.2, 1.5],
    ].map(([count, demand, visits], at) => ({
      ...users(`c${at}`, count, 0, {}),
      entries: [entry(`c${at}`, demand, { [`s${at}`]: visits })],
    }));
    const servers = [1, 2, 2].map((group, at) =>
      task(`s${at}`, [entry(`s${at}`, 1)], { processor: "cpu", group: `g${group}` }),
    );
    const groups = [share, 1 - share].map((own, at) => ({
      name: `g${at + 1}`,
      processor: "cpu",
      share: own,
      cap: true,
    }));
    const results = simulated(
      sketch([...clients, ...servers], { groups, processors: [{ name: "cpu", scheduling: "cfs", quantum: 0.1 }] }),
      { precision: 5 },
    );
    expect(Math.abs(results.group("g1").utilization.value / first - 1)).toBeLessThan(0.02);
    expect(Math.abs(results.group("g2").utilization.value / second - 1)).toBeLessThan(0.02);
  });
});
