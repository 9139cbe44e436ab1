import { describe, expect, it } from "vitest";
import { readModel, writeModel } from "..";

const file = ({ head = "", tasks = "", entries = "", tail = "" } = {}) => `${head}
P 0
p cpu f
-1
T 0
t users r think -1 cpu m 5
t server n serve -1 cpu ${tasks}
-1
E 0
s think 0 1 -1
y think serve 0 2 -1
s serve 0.5 0 0 -1 ${entries}
-1
${tail}`;

it("takes a zero for no phase and no call, as lqns does", () => {
  const [users, server] = readModel(file()).model.tasks;
  expect(users.entries[0].phases).toEqual([{ phase: 2, demand: 1, calls: [{ kind: "sync", to: "serve", mean: 2 }] }]);
  expect(server.entries[0].phases).toEqual([{ phase: 1, demand: 0.5, calls: [] }]);
});

it("reads fans on entries as those on tasks", () => {
  const old = readModel(file({ entries: "i think serve 2 -1 o think serve 3 -1" })).model;
  expect(old).toEqual(readModel(file({ tasks: "I users server 2 O users server 3" })).model);
  expect(old.tasks[1].fanIn).toEqual([{ task: "users", count: 2 }]);
});

it("reads the activity after a loop in any place", () => {
  const read = (fork) =>
    readModel(file({ tail: `A server s a 1 s b 1 s c 1 s d 1 : a -> ${fork} -1` })).model.tasks[1].precedences;
  const to = [
    { activity: "b", weight: 2 },
    { activity: "c", weight: "$n" },
  ];
  expect(read("2 * b, $n * c, d")).toEqual([{ join: "single", from: ["a"], fork: "loop", to, end: "d" }]);
  expect(read("2*b, d, $n*c")).toEqual(read("2 * b, $n * c, d"));
});

describe("SPEX", () => {
  it("lands a statement to a line, with its observations and its first point as the defaults", () => {
    const { model } = readModel(
      file({
        head: "$m = [2:8,2] $z = $m / 4 # pause",
        tasks: "m $m %u1 95 $u $du",
        entries: "Z serve {$z * 2} -1 %s1 $r",
        tail: "R 0 $m $r-1 $t = max($u, 1) -1",
      }),
    );
    expect(model.spex).toEqual({
      parameters: "$m = [2:8,2]\n$z = $m / 4 # pause",
      results: "$m\n$r-1\n$t = max($u, 1)",
    });
    expect(model.parameters).toEqual([
      { name: "$m", value: 2 },
      { name: "$z", value: 0.5 },
    ]);
    expect(model.tasks[1].observations).toEqual([
      { result: "phase1-utilization", variable: "$u", confidence: { level: 95, variable: "$du" } },
    ]);
    expect(model.tasks[1].entries[0].phases[0]).toMatchObject({
      thinkTime: "$z * 2",
      observations: [{ result: "service-time", variable: "$r" }],
    });
  });

  it("that only sets numbers is the model's parameters", () => {
    const { model } = readModel(file({ head: "$m = 3", tasks: "m $m" }));
    expect([model.spex, model.parameters]).toEqual([undefined, [{ name: "$m", value: 3 }]]);
  });

  it("with a syntax fault, from another format, survives the classic text", () => {
    const model = { ...readModel(file()).model, spex: { parameters: "$m = [1, 2", results: "$m\n-1" } };
    expect(readModel(writeModel(model, "lqn").text).model).toEqual(model);
  });
});

describe("faults", () => {
  const faults = (text) =>
    readModel(text).diagnostics.map(({ place, message }) => `${place.line}:${place.column} ${message}`);

  it("of syntax are all reported, and give no model", () => {
    const text = file({ entries: "\ns serve 1 2 3 4 -1\nq serve 1 -1" }).replace("p cpu f", "p cpu x");
    expect(readModel(text).model).toBeUndefined();
    expect(faults(text)).toEqual([
      expect.stringMatching(/^3:7 Expected the processor's scheduling, but found "x". Write one of f \(fcfs\)/),
      '13:15 Expected -1, but found "4". An entry has at most three phases.',
      expect.stringMatching(/^14:1 Expected a line of the entry section/),
    ]);
  });

  it("of a missing -1 are reported once", () => {
    expect(faults(file().replace("f\n-1", "f"))).toEqual([
      '4:1 Expected -1 at the end of the processor section, but found "T".',
    ]);
  });

  it("of names suggest the name that is meant", () => {
    expect(faults(file({ entries: "\nZ sevre 1 -1" }))).toEqual([
      '13:3 There is no entry "sevre". Did you mean "serve"?',
    ]);
  });

  it("of an unfinished assignment give no model", () => {
    expect(readModel(file({ head: "$m =" })).model).toBeUndefined();
  });
});
