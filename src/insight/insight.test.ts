import { describe, expect, test } from "vitest";
import { solve } from "../engine/solve";
import { calls, entry, phase, sketch, task, users } from "../testing/sketch";
import { findBottleneck } from "./bottleneck";
import { breakdownsOf } from "./breakdown";
import { diagnose } from "./diagnosis";
import { candidatesFor, judge } from "./suggestions";

const solved = (model) => {
  const { results, diagnostics } = solve(model);
  expect(results, diagnostics[0]?.message).toBeDefined();
  return results;
};
const states = (model) =>
  Object.fromEntries(diagnose(model, solved(model)).findings.map(({ element, state }) => [element.name, state]));
const partsOf = (model, name) =>
  Object.fromEntries(
    breakdownsOf(model, solved(model))
      .response(name)
      .parts.map((part) => [`${part.name} ${part.cause}`, part.time]),
  );
const near = (parts) => Object.fromEntries(Object.entries(parts).map(([key, time]) => [key, expect.closeTo(time, 4)]));

const tiers = (threads, webDemand, dbDemand, population = 200) =>
  sketch([
    users("users", population, 1, { page: 1 }),
    task("web", [entry("page", webDemand, { query: 1 })], { multiplicity: threads }),
    task("db", [entry("query", dbDemand)], { multiplicity: 4 }),
  ]);

describe("the bottleneck", () => {
  test("is the processor when full pools above it only wait for it", () => {
    const model = tiers(20, 0.001, 0.1);
    expect(states(model)).toEqual({ db_cpu: "bottleneck", db: "blocked", web: "blocked", web_cpu: "spare" });
    const web = diagnose(model, solved(model)).findings.find(({ element }) => element.name === "web");
    expect(web.below.element.name).toBe("db_cpu");
  });

  test("is the pool when everything below it has room", () => {
    const model = tiers(1, 0.04, 0.06);
    expect(states(model)).toEqual({ web: "bottleneck", db: "spare", db_cpu: "spare", web_cpu: "spare" });
    expect(diagnose(model, solved(model)).bottleneck.blockedShare).toBeCloseTo(0.6, 3);
  });

  test("is not called saturated under light load", () => {
    const model = tiers(20, 0.001, 0.1, 2);
    expect(findBottleneck(model, solved(model))).toMatchObject({ element: { name: "db_cpu" }, saturated: false });
  });

  test("does not excuse a pool that hardly visits it", () => {
    const model = sketch(
      [
        users("batch", 50, 0.1, { query: 1 }),
        users("people", 50, 0.1, { page: 1 }),
        task("web", [entry("page", 0, { query: 0.001, remote: 1 })]),
        task("far", [entry("remote", 1)], { scheduling: "inf" }),
        task("db", [entry("query", 0.1)], { scheduling: "inf" }),
      ],
      { processors: [{ name: "far_cpu", scheduling: "inf" }] },
    );
    expect(states(model).web).toMatch(/saturated|bottleneck/);
    expect(states(model).db_cpu).toMatch(/saturated|bottleneck/);
  });
});

describe("a response time", () => {
  test("of one user is its demands, through calls, forwarding and processor speed", () => {
    const model = sketch(
      [
        users("users", 1, 5, { page: 2 }),
        task("web", [
          entry(
            "page",
            0,
            {},
            {
              phases: [phase(1, 0.2, { query: 3 }, { thinkTime: 0.5 })],
              forwards: [{ to: "render", probability: 0.5 }],
            },
          ),
        ]),
        task("db", [entry("query", 0.1)]),
        task("view", [entry("render", 0.3)]),
      ],
      { processors: [{ name: "db_cpu", scheduling: "fcfs", speed: 2 }] },
    );
    expect(partsOf(model, "users")).toEqual(
      near({ "web running": 0.4, "web delay": 1, "db running": 0.3, "view running": 0.3 }),
    );
  });

  test("of M/M/1 is its service and its queue", () => {
    const model = sketch([task("server", [entry("serve", 0.5, {}, { arrivalRate: 1.5 })])]);
    expect(partsOf(model, "serve")).toEqual(near({ "server running": 0.5, "server thread-queue": 1.5 }));
  });

  test("weighs branches and loops, and leaves out what follows the reply", () => {
    const activity = (name, demand, rest = {}) => ({ name, demand, calls: [], ...rest });
    const link = (join, from, fork, to, end?) => ({
      join,
      from,
      fork,
      to: Object.entries(to).map(([name, weight]) => ({ activity: name, weight })),
      end,
    });
    const model = sketch([
      users("users", 1, 1e6, { go: 1 }),
      task("app", [entry("go", 0, {}, { phases: [], start: "a" })], {
        activities: [
          activity("a", 1),
          activity("hit", 2),
          activity("miss", 0, { calls: calls({ query: 1 }) }),
          activity("b", 0),
          activity("body", 1),
          activity("done", 0, { replies: ["go"] }),
          activity("log", 0, { thinkTime: 7 }),
        ],
        precedences: [
          link("single", ["a"], "or", { hit: 0.75, miss: 0.25 }),
          link("or", ["hit", "miss"], "single", { b: undefined }),
          link("single", ["b"], "loop", { body: 3 }, "done"),
          link("single", ["done"], "single", { log: undefined }),
        ],
      }),
      task("db", [entry("query", 4)]),
    ]);
    // Half of the calls follow a reply at once, and wait for the 7 that come after it.
    expect(partsOf(model, "go")).toEqual(near({ "app running": 5.5, "db running": 1, "app thread-queue": 3.5 }));
  });
});

describe("suggestions", () => {
  const suggest = (model) => {
    const results = solved(model);
    return candidatesFor(model, results)
      .flatMap((candidate) => judge(candidate, model, results, solved(candidate.change(model))) ?? [])
      .sort((one, other) => other.gain - one.gain);
  };

  test("add cores, and not threads, where the pools are only blocked", () => {
    const suggestions = suggest(tiers(20, 0.001, 0.1));
    expect(suggestions.map(({ title }) => title)).toEqual(["db_cpu: cores 1 → 2", "query: demand 0.1 → 0.075"]);
    expect(suggestions[0].after.throughput).toBeCloseTo(20, 0);
  });

  test("cut the demand that holds a thread longest, even below it", () => {
    const titles = suggest(tiers(1, 0.02, 0.1)).map(({ title }) => title);
    expect(titles.filter((title) => title.includes("demand"))).toEqual([
      "query: demand 0.1 → 0.075",
      "page: demand 0.02 → 0.015",
    ]);
  });

  test("keep a parameter a parameter", () => {
    const model = { ...tiers("$threads", 0.04, 0.06), parameters: [{ name: "$threads", value: 1 }] };
    const changed = suggest(model)[0].change(model);
    expect([changed.tasks[1].multiplicity, changed.parameters[0].value]).toEqual(["$threads", 2]);
  });

  test("never rest on figures that did not converge", () => {
    const model = tiers(1, 0.04, 0.06);
    const results = solved(model);
    const [candidate] = candidatesFor(model, results);
    const better = solved(candidate.change(model));
    expect(judge(candidate, model, results, better)).toBeDefined();
    expect(judge(candidate, model, results, { ...better, converged: false })).toBeUndefined();
  });
});
