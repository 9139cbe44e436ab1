import { describe, expect, test } from "vitest";
import { simulate } from "../engine/simulate";
import { expectNear, simulated } from "../testing/simulated";
import { calls, entry, phase, sketch, task } from "../testing/sketch";

const activity = (name, demand, rest = {}) => ({ name, demand, calls: [], ...rest });
const link = (from, to, rest = {}) => ({
  join: from.length > 1 ? "and" : "single",
  fork: to.length > 1 ? "and" : "single",
  from,
  to: to.map((name) => ({ activity: name })),
  ...rest,
});
const graphOf = (activities, precedences) =>
  sketch([
    task("u", [{ name: "u", phases: [], forwards: [], start: "a" }], { scheduling: "ref", activities, precedences }),
  ]);
const inOrder = (name, demand, means, rest = {}) => ({
  name,
  forwards: [],
  phases: [phase(1, demand, means, { callOrder: "deterministic" })],
  ...rest,
});

describe("activity graphs", () => {
  const branches = ["x", "y", "z"];
  const fork = (quorum) =>
    graphOf(
      [activity("a", 0), ...branches.map((name) => activity(name, 1)), activity("end", 0)],
      [link(["a"], branches), link(branches, ["end"], { quorum })],
    );

  test("a join waits for the slowest branch", () => {
    expectNear(simulated(fork(0)).join("u", 1).delay, 1 + 1 / 2 + 1 / 3);
  });

  test("a quorum waits for the quickest, and the rest hold the thread", () => {
    const results = simulated(fork(2));
    expectNear(results.join("u", 1).delay, 1 / 2 + 1 / 3);
    expectNear(results.entry("u").serviceTime, 1 + 1 / 2 + 1 / 3);
  });

  test("branches by chance, and loops that hold a fork", () => {
    const results = simulated(
      graphOf(
        [
          activity("a", 1),
          activity("p", 4),
          activity("q", 0),
          activity("body", 0),
          activity("x", 1),
          activity("y", 1),
          activity("end", 2),
        ],
        [
          {
            join: "single",
            from: ["a"],
            fork: "or",
            to: [
              { activity: "p", weight: 0.25 },
              { activity: "q", weight: 0.75 },
            ],
          },
          { join: "or", from: ["p", "q"], fork: "loop", to: [{ activity: "body", weight: 3 }], end: "end" },
          link(["body"], ["x", "y"]),
          link(["x", "y"], []),
        ],
      ),
    );
    expectNear(results.entry("u").serviceTime, 1 + 1 + 3 * 1.5 + 2);
  });

  test("joins that are not nested follow the longest path", () => {
    const demands = { a: 1, b1: 1, b2: 1, c1: 10, c2: 1, d: 5 };
    const activities = Object.entries(demands).map(([name, demand]) => activity(name, demand, { cvSquared: 0 }));
    const model = graphOf(activities, [
      link(["a"], ["b1", "b2"]),
      link(["b1"], ["c1", "c2"]),
      link(["c2", "b2"], ["d"]),
    ]);
    // d starts at 3, beside c1, which ends at 12. Waiting for c1 first would give 17.
    expect(simulated(model).entry("u").serviceTime.value).toBeCloseTo(12, 6);
  });

  test("a join across entries pairs their requests", () => {
    const meeting = task(
      "meet",
      ["l", "r"].map((name) => ({ name, phases: [], forwards: [], start: `${name}1` })),
      {
        activities: [activity("l1", 0), activity("r1", 0), activity("both", 1, { replies: ["l", "r"] })],
        precedences: [link(["l1", "r1"], ["both"])],
      },
    );
    const sides = ["l", "r"].map((to) =>
      task(`${to}u`, [inOrder(`${to}u`, 0, { [to]: 1 })], { scheduling: "ref", thinkTime: 1 }),
    );
    expectNear(simulated(sketch([...sides, meeting])).entry("lu").throughput, 1 / (1.5 + 1));
  });
});

describe("locks", () => {
  const lock = (name, scheduling, roles, rest = {}) =>
    task(
      name,
      roles.map((role) => entry(`${name}-${role}`, 0, {}, { lock: role })),
      { scheduling, ...rest },
    );
  const holder = (name, count, order) =>
    task(name, [inOrder(name, 0, Object.fromEntries(order.map((to) => [to, 1])))], {
      scheduling: "ref",
      multiplicity: count,
      thinkTime: 1,
    });
  const work = (name = "work") => task(name, [entry(name, 1)], { scheduling: "inf", processor: "many" });
  const processors = [{ name: "many", scheduling: "inf" }];
  // Three users who think for 1 and then hold one of two tokens for 1: states 0 to 3 weigh 1, 3, 3 and 1.5.
  const TWO_TOKENS = (3 + 2 * 3 + 2 * 1.5) / 8.5;

  test("a semaphore is a pool of tokens", () => {
    const tasks = [
      holder("u", 3, ["s-wait", "work", "s-signal"]),
      work(),
      lock("s", "semaphore", ["wait", "signal"], { multiplicity: 2 }),
    ];
    const { semaphore, throughput } = simulated(sketch(tasks, { processors })).task("s");
    expectNear(throughput, TWO_TOKENS);
    expectNear(semaphore.utilization, TWO_TOKENS);
    expectNear(semaphore.holding, 1);
  });

  test.each([
    ["r", TWO_TOKENS],
    ["w", 15 / 16],
  ])("a read-write lock taken as %s", (role, throughput) => {
    const rw = lock("k", "rwlock", ["r-lock", "r-unlock", "w-lock", "w-unlock"], { multiplicity: 2 });
    const model = sketch([holder("u", 3, [`k-${role}-lock`, "work", `k-${role}-unlock`]), work(), rw], { processors });
    expectNear(simulated(model).entry("u").throughput, throughput);
  });

  test("locks taken in opposite orders deadlock, while other users carry on", () => {
    const locks = ["p", "q"].map((name) => lock(name, "semaphore", ["wait", "signal"]));
    const tasks = [
      holder("one", 1, ["p-wait", "work", "q-wait", "q-signal", "p-signal"]),
      holder("two", 1, ["q-wait", "work", "p-wait", "p-signal", "q-signal"]),
      holder("bystander", 1, ["work"]),
    ];
    const { results, diagnostics } = simulate(sketch([...tasks, work(), ...locks], { processors }));
    expect(results).toBeUndefined();
    expect(diagnostics.at(-1).code).toBe("deadlock");
    for (const name of ["one", "two", "p", "q"]) expect(diagnostics.at(-1).message).toContain(`"${name}"`);
    expect(diagnostics.at(-1).message).not.toContain("bystander");
  });

  test("a buffer of semaphores passes every item on", () => {
    const side = (name, wait, signal) =>
      task(
        name,
        [
          {
            name,
            forwards: [],
            phases: [
              phase(
                1,
                0,
                {},
                { callOrder: "deterministic", calls: [...calls({ [wait]: 1 }), ...calls({ [signal]: 1 }, "async")] },
              ),
            ],
          },
        ],
        { scheduling: "ref", thinkTime: 1 },
      );
    const locks = [
      lock("room", "semaphore", ["wait", "signal"]),
      lock("item", "semaphore", ["wait", "signal"], { initially: 0 }),
    ];
    const model = sketch([
      side("maker", "room-wait", "item-signal"),
      side("taker", "item-wait", "room-signal"),
      ...locks,
    ]);
    // The maker is 1 behind to 2 ahead of the taker, each as likely, and blocked in the last case.
    expectNear(simulated(model).entry("taker").throughput, 3 / 4);
  });
});
