import { describe, expect, test } from "vitest";
import { calls, entry, phase, sketch, task, users } from "../../testing/sketch";
import { checkModel, relationChecker } from ".";
import { findCycles } from "./cycles";

const codes = (model, bindings) => checkModel(model, bindings).map(({ severity, code }) => `${severity} ${code}`);
const shoppers = (means = { page: 1 }) => users("shoppers", 5, 1, means);
const shop = (web = {}, rest = {}, demand = 1) => sketch([shoppers(), task("web", [entry("page", demand)], web)], rest);

test("a sound model has no diagnostics", () => {
  expect(checkModel(shop())).toEqual([]);
});

test("a message names the thing, the cause and the way out", () => {
  const model = sketch([
    shoppers({ checkout: 1 }),
    task("web", [entry("checkout", 1, { paymnet: 1 })]),
    task("bank", [entry("payment", 1)]),
  ]);
  expect(checkModel(model)[0]).toEqual({
    severity: "error",
    code: "undefined-name",
    message: 'Entry "checkout" calls "paymnet", which does not exist. Did you mean "payment"?',
    element: { kind: "call", from: { kind: "phase", entry: "checkout", phase: 1 }, to: "paymnet", call: "sync" },
    field: "to",
  });
});

test("a call to a task suggests its entry", () => {
  const model = sketch([shoppers({ web: 1 }), task("web", [entry("page", 1)])]);
  expect(checkModel(model)[0].message).toContain('which is a task. Call one of its entries, such as "page".');
});

test("all faults come at once, errors first", () => {
  const model = shop({ multiplicity: 1.5, group: "none" }, { processors: [{ name: "spare", scheduling: "ps" }] }, -1);
  expect(codes(model)).toEqual(["error undefined-name", "error out-of-range", "error out-of-range", "warning unused"]);
});

describe("parameters", () => {
  const model = (rest) => shop({ multiplicity: "$threads" }, rest);

  test("need a default, a binding or a program that sets them", () => {
    expect(codes(model())).toEqual(["error unbound-value"]);
    expect(codes(model(), { $threads: 2 })).toEqual([]);
    expect(codes(model({ parameters: [{ name: "$threads", value: 2 }] }))).toEqual([]);
    expect(checkModel(model({ parameters: [{ name: "$thread", value: 2 }] }))[0].message).toContain('"$thread"?');
  });

  test.each([
    { lqx: "for ($threads = 0; $threads < 3;) { $threads += 1; solve(); }" },
    { lqx: "foreach (i, $threads in [1, 2]) solve();" },
    { lqx: "read_data(stdin, $other, $threads); solve();" },
    { spex: { parameters: "$threads = [1, 2]" } },
    { spex: { parameters: "$other = 1\n$threads = 0 +\n  $other" } },
  ])("may be set by %j", (program) => {
    expect(codes(model(program))).toEqual([]);
  });

  test("are not set by a comment, a string or a comparison", () => {
    const lqx = '// $threads = 2;\nprintln("$threads = 2"); if ($threads == 2) solve();';
    expect(codes(model({ lqx }))).toEqual(["error unbound-value"]);
  });

  test("are checked when the program sets them to one constant", () => {
    expect(checkModel(model({ lqx: "$threads = 1 - 2; solve();" }))[0].message).toContain("is $threads = -1.");
  });

  test("are checked against each other again in a sweep", () => {
    const forwards = [
      { to: "a", probability: "$p" },
      { to: "b", probability: 0.5 },
    ];
    const check = relationChecker(
      sketch([
        shoppers(),
        task("web", [entry("page", 1, {}, { forwards })]),
        task("back", [entry("a", 1), entry("b", 1)]),
      ]),
    );
    expect(check({ $p: 0.5 })).toEqual([]);
    expect(check({ $p: 0.6 })[0].message).toContain("sum to 1.1");
  });
});

describe("cycles", () => {
  const looped = (rest) =>
    sketch(
      [shoppers(), task("web", [entry("page", 1, { query: 1 })]), task("db", [entry("query", 1, { page: 0.1 })])],
      rest,
    );

  test("of calls are errors unless the pragma allows them", () => {
    expect(checkModel(looped())[0].message).toContain('"page" → "query" → "page"');
    expect(codes(looped({ pragmas: [{ name: "cycles", value: "yes" }] }))).toEqual(["warning deadlock-risk"]);
  });

  test("among tasks alone are a risk of deadlock", () => {
    const web = task("web", [entry("page", 1, { query: 1 }), entry("callback", 1)]);
    expect(codes(sketch([shoppers(), web, task("db", [entry("query", 1, { callback: 1 })])]))).toEqual([
      "warning deadlock-risk",
    ]);
  });

  test("are found once each", () => {
    const next = { a: ["b"], b: ["a", "c"], c: ["a", "d"], d: ["e"], e: ["d"] };
    expect(findCycles(["a"], (node) => next[node])).toEqual([
      ["a", "b"],
      ["d", "e"],
    ]);
  });
});

describe("activity graphs", () => {
  /** Links as "a > b & c", with & for AND and + for OR; "a * b, c" loops over b and goes on to c. */
  function graph(text, replies = {}, starts = { page: "a" }) {
    const kindOf = (side) => (side.includes("&") ? "and" : side.includes("+") ? "or" : "single");
    const namesIn = (side) => side.match(/\w+/g);
    const precedences = text.split(";").map((link) => {
      const [left, right] = link.split(/[>*]/);
      const [from, to] = [namesIn(left), namesIn(right)];
      if (link.includes("*"))
        return { join: "single", from, fork: "loop", to: [{ activity: to[0], weight: 2 }], end: to[1] };
      const weight = kindOf(right) === "or" ? 1 / to.length : undefined;
      return { join: kindOf(left), from, fork: kindOf(right), to: to.map((activity) => ({ activity, weight })) };
    });
    const activities = [...new Set(namesIn(text))].map((name) => ({
      name,
      demand: 1,
      calls: [],
      replies: replies[name],
    }));
    const entries = Object.entries(starts).map(([name, start]) => ({ name, start, phases: [], forwards: [] }));
    const means = Object.fromEntries(entries.map(({ name }) => [name, 1]));
    return sketch([shoppers(means), task("web", entries, { activities, precedences })]);
  }
  const page = ["page"];

  test.each([
    ["implicit replies", "a > b", {}],
    ["nested forks", "a > b & c; b > d + e; d + e > f; c * g, h; f & h > i", { i: page }],
    ["one OR join for two OR forks", "a > b + c; c > d + e; b + d + e > f", { f: page }],
    ["joins that cross their forks", "a > b & c; b > d & e; e & c > f; d & f > g", { g: page }],
    ["an OR join from one AND branch", "a > b + c; b > d & e; d + c > f", { f: page }],
    ["a reply on each OR branch", "a > b + c", { b: page, c: page }],
    ["a reply on one AND branch", "a > b & c; b & c > d", { b: page }],
  ])("may have %s", (_, text, replies) => {
    expect(codes(graph(text, replies)).filter((code) => !code.startsWith("note"))).toEqual([]);
  });

  test("may join across entries, and leave AND branches open", () => {
    const starts = { page: "a", other: "b" };
    expect(codes(graph("a & b > c", { c: ["page", "other"] }, starts))).toEqual([]);
    expect(codes(graph("a + b > c", { c: ["page", "other"] }, starts))).toEqual([]);
    expect(codes(graph("a > b & c", { b: page }))).toEqual(["note fork-without-join"]);
  });

  test.each([
    ["fork-join-mismatch", "a > b + c; b & c > d", {}],
    ["fork-join-mismatch", "a > b & c; b + c > d", {}],
    ["fork-join-mismatch", "a > b & c; c > d + e; b & d > f", {}],
    ["fork-join-mismatch", "a > b & c; b > d + e; c > f + g; d + f > h", {}],
    ["join-from-loop", "a > b & c; c * d, e; b & d > f", {}],
    ["double-reply", "a > b", { a: page, b: page }],
    ["double-reply", "a > b & c", { b: page, c: page }],
    ["double-reply", "a > b + c; b > d", { b: page, d: page }],
    ["missing-reply", "a > b + c", { b: page }],
    ["reply-in-loop", "a * b, c", { b: page }],
    ["activity-cycle", "a + c > b; b > c", {}],
    ["unreachable-activity", "a > b; c > d", {}],
  ])("fail with %s: %s", (code, text, replies) => {
    expect(codes(graph(text, replies))[0]).toBe(`error ${code}`);
  });

  test("may be a sequence of 20,000 activities", () => {
    const text = Array.from({ length: 20_000 }, (_, at) => `a${at} > a${at + 1}`).join(";");
    expect(codes(graph(text, { a20000: page }, { page: "a0" }))).toEqual([]);
  });
});

describe("decisions and groups", () => {
  const guarded = (fields, web) =>
    shop(web, { decisions: [{ name: "guard", resource: "page", type: "abort", ...fields }] });

  test.each([
    [{ type: "timeout" }, {}, "error no-timeout"],
    [{ type: "retry", maxRetries: -1 }, {}, "error endless-instant-retry"],
    [{ jitter: 2 }, {}, "error out-of-range"],
    [{ abortTo: "shoppers" }, {}, "error reference-receives"],
    [{ from: "page" }, {}, "warning unused"],
    [{}, { scheduling: "inf" }, "warning decision-never-fails"],
  ])("%j on %j gives %s", (fields, web, code) => {
    expect(codes(guarded(fields, web))).toEqual([code]);
  });

  test("an entry on an abort path gets requests", () => {
    const tasks = [shoppers(), task("web", [entry("page", 1)]), task("sorry", [entry("apology", 1)])];
    expect(
      codes(sketch(tasks, { decisions: [{ name: "guard", type: "abort", resource: "page", abortTo: "apology" }] })),
    ).toEqual([]);
  });

  test("a group must be on the processor of its tasks", () => {
    const rest = {
      processors: [{ name: "host", scheduling: "cfs" }],
      groups: [{ name: "pod", processor: "host", share: 0.5 }],
    };
    expect(codes(shop({ processor: "host", group: "pod" }, rest))).toEqual([]);
    expect(codes(shop({ group: "pod" }, rest))).toContain("error wrong-group");
  });
});

test("a semaphore may start without tokens, and be signalled asynchronously", () => {
  const locker = {
    ...shoppers(),
    entries: [
      entry(
        "use",
        1,
        {},
        { phases: [phase(1, 1, { take: 1 }), phase(2, 1, {}, { calls: calls({ give: 1 }, "async") })] },
      ),
    ],
  };
  const entries = [entry("take", 1, {}, { lock: "wait" }), entry("give", 1, {}, { lock: "signal" })];
  expect(codes(sketch([locker, task("lock", entries, { scheduling: "semaphore", initially: 0 })]))).toEqual([]);
});

test("a chain of 20,000 tasks is checked without recursion, sound or with a fault in every task", () => {
  const chain = (target) =>
    sketch([
      shoppers({ e0: 1 }),
      ...Array.from({ length: 20_000 }, (_, at) => task(`t${at}`, [entry(`e${at}`, 1, { [target(at)]: 1 })])),
    ]);
  expect(codes(chain((at) => `e${(at + 1) % 20_000}`))).toEqual(["error call-cycle"]);
  expect(codes(chain((at) => `x${at}`)).filter((code) => code === "error undefined-name")).toHaveLength(20_000);
});
