import { expect, test } from "vitest";
import { simulate } from "../../engine/simulate";
import { solve } from "../../engine/solve";
import { indexResults } from "../../model/results";
import { entry, sketch, task, users } from "../../testing/sketch";
import { availableCores } from "./division";

/** Each load is [group, users, think time, calls, threads] and has a server of its own with a demand of 1. */
function shared(groups, loads, cores = 1) {
  const tasks = loads.flatMap(([group, count, think, mean = 1, threads = 1], at) => [
    users(`users${at}`, count, think, { [`work${at}`]: mean }),
    task(`server${at}`, [entry(`work${at}`, 1)], { processor: "host", group: `g${group}`, multiplicity: threads }),
  ]);
  return sketch(tasks, {
    processors: [{ name: "host", scheduling: "cfs", multiplicity: cores }],
    groups: groups.map(([share, cap], at) => ({ name: `g${at}`, processor: "host", share, cap })),
  });
}

function solved(model) {
  const { results } = solve(model, { method: "layered" });
  expect(results.converged).toBe(true);
  return { ...results, ...indexResults(results), uses: results.groups.map(({ utilization }) => utilization.value) };
}

const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));

test.each([
  [0.2, [0.1977, 0.7957, 0.4058, 0.3898]],
  [0.4, [0.3969, 0.5941, 0.3007, 0.2934]],
  [0.6, [0.6003, 0.4007, 0.2014, 0.1993]],
  [0.8, [0.8001, 0.2008, 0.1006, 0.1002]],
])("Tables 7.1 and 7.3 of Li's thesis, with a first share of %d", (share, published) => {
  for (const cap of [true, false]) {
    const results = solved(
      shared(
        [
          [share, cap],
          [1 - share, cap],
        ],
        [
          [0, 4, 0.5, 1],
          [1, 3, 1, 1.2],
          [1, 2, 1.2, 1.5],
        ],
      ),
    );
    const found = [
      ...results.uses,
      ...["server1", "server2"].map((name) => results.task(name).processorUtilization.value),
    ];
    found.forEach((value, at) => void expect(Math.abs(value / published[at] - 1)).toBeLessThan(at < 2 ? 0.02 : 0.03));
  }
});

test("a cap slows a thread even on an idle processor, and a guarantee does not", () => {
  const serviceUnder = (cap) =>
    solved(
      shared(
        [[0.25, cap], [0.75]],
        [
          [0, 1, 1],
          [1, 1, 1e9],
        ],
      ),
    ).entry("work0").serviceTime.value;
  expect([serviceUnder(true), serviceUnder(false)]).toEqual(near([4, 1], 5));
});

test("guarantees divide what a cap and a light group leave, in proportion to their shares", () => {
  const busy = (group) => [group, 50, 0.1, 1, 50];
  const { uses } = solved(shared([[0.1], [0.3], [0.2, true], [0.4]], [busy(0), busy(1), busy(2), [3, 1, 1e6]], 4));
  expect(uses).toEqual(near([0.8, 2.4, 0.8, 0]));
});

test("shares are normalized by equations 7.1 and 7.2", () => {
  const sharesOf = (groups) =>
    solved(
      shared(
        groups,
        groups.map((_, group) => [group, 1, 1]),
        2,
      ),
    ).groups.map(({ share }) => share);
  expect(sharesOf([[0.9, true], [0.6]])).toEqual(near([1.2, 0.8], 9));
  expect(sharesOf([[0.2, true], [0.1], [0.3]])).toEqual(near([0.4, 0.4, 1.2], 9));
});

test("two equal groups of one thread each are processor sharing, exactly", () => {
  expect(
    solved(
      shared(
        [[0.5], [0.5]],
        [
          [0, 1, 1],
          [1, 1, 1],
        ],
      ),
    ).uses,
  ).toEqual(near([0.4, 0.4], 4));
});

test("groups that one user calls in turn never meet", () => {
  const model = shared(
    [[0.5], [0.5]],
    [
      [0, 1, 1],
      [1, 1, 1],
    ],
  );
  const tasks = [users("user", 1, 1, { work0: 1, work1: 1 }), model.tasks[1], model.tasks[3]];
  expect(solved(sketch(tasks, { processors: model.processors.slice(0, 1), groups: model.groups })).uses).toEqual(
    near([1 / 3, 1 / 3], 4),
  );
});

test("no thread uses more than one core", () => {
  const rival = { entitled: 3, isCapped: false, wanted: [{ value: 1, probability: 1 }] };
  expect(
    availableCores({ entitled: 1, isCapped: false }, [rival], 4).find(({ probability }) => probability > 0).value,
  ).toBeCloseTo(3, 9);
});

test.each([1, 4])("three groups on %d cores agree with the simulator", (cores) => {
  const loads = [
    [0, 4 * cores, 9, 1, 4],
    [1, 3 * cores, 6, 1, 2],
    [1, 2, 8],
    [2, 5 * cores, 12, 1, 8],
  ];
  const model = shared([[0.2], [0.3, true], [0.5]], loads, cores);
  const truth = simulate(model, { events: 1e6 }).results.groups;
  solved(model).uses.forEach(
    (use, at) => void expect(Math.abs(use / truth[at].utilization.value - 1)).toBeLessThan(0.06),
  );
});

test("twenty busy groups get their shares", () => {
  const groups = Array.from({ length: 20 }, (_, at) => [(at + 1) / 210]);
  const { uses } = solved(
    shared(
      groups,
      groups.map((_, group) => [group, 20, 0.1]),
    ),
  );
  expect(uses).toEqual(near(groups.flat(), 4));
});

test("open arrivals beyond a cap are an overload that names the group", () => {
  const server = task("server", [entry("work", 1, {}, { arrivalRate: 0.5 })], {
    processor: "host",
    group: "g0",
    multiplicity: 4,
  });
  const { diagnostics } = solve({ ...shared([[0.3, true]], []), tasks: [server] });
  expect(diagnostics.at(-1).message).toMatch(/about 0\.3 .* raise the cap of group "g0"/);
});
