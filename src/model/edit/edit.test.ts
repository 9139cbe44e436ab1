import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve } from "../../engine/solve";
import { randomModel } from "../../testing/generator";
import { entry, phase, sketch, task, users } from "../../testing/sketch";
import { checkModel } from "../check";
import { ModelError } from "../diagnostic";
import { EMPTY_MODEL } from "../model";
import * as edits from ".";

const ref = (kind, name) => ({ kind, name });
const errors = (model) =>
  checkModel(model)
    .filter(({ severity }) => severity === "error")
    .map(({ message }) => message);
const names = (list) => list.map(({ name }) => name);
const callTo = (from, to, phase = 1) => ({
  kind: "call",
  from: { kind: "phase", entry: from, phase },
  to,
  call: "sync",
});
const throughput = (model) => solve(model).results.tasks[0].throughput.value;

function frozen(value) {
  if (typeof value === "object") Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

const shop = frozen(
  sketch(
    [
      users("users", "$n", 1, { browse: 1, buy: 0.2 }),
      task("web", [entry("browse", "$d", { read: 2 }), entry("buy", "2 * $d + $dd", { write: 1 })]),
      task("db", [entry("read", 0.01), entry("write", 0, {}, { phases: [phase(1, 0.02), phase(2, 0.05)] })]),
    ],
    {
      parameters: [
        { name: "$n", value: 5 },
        { name: "$d", value: 0.1 },
        { name: "$dd", value: 0 },
      ],
      diagram: { positions: { "task:web": { x: 1, y: 2 } } },
    },
  ),
);
const guarded = frozen(edits.addDecision(shop, callTo("browse", "read")).model);

describe("adding", () => {
  it("gives a task an entry and a processor, under free names, in a model that solves", () => {
    let model = edits.addTask(edits.addTask(edits.addTask(EMPTY_MODEL, { users: true }).model).model).model;
    model = edits.connect(model, ref("entry", "users_entry"), "server_entry").model;
    model = edits.connect(model, ref("entry", "server_entry"), "server2_entry").model;
    expect(names(model.processors)).toEqual(["users_cpu", "server_cpu", "server2_cpu"]);
    expect(checkModel(model)).toEqual([]);
    expect(throughput(model)).toBeGreaterThan(9);
  });

  it("refuses calls that make no sense, and says why", () => {
    expect(() => edits.connect(shop, ref("entry", "read"), "users")).toThrow(/accept none/);
    expect(() => edits.connect(shop, ref("entry", "read"), "write")).toThrow(/cannot call itself/);
    expect(() => edits.connect(shop, ref("entry", "users"), "read", "forward")).toThrow(/no request to forward/);
    expect(() => edits.addDecision(guarded, callTo("browse", "read"))).toThrow(/already guards/);
    expect(edits.connect(shop, ref("entry", "browse"), "read").model).toBe(shop);
  });

  it("keeps a fair-share processor valid as tasks come and go", () => {
    const together = edits.moveTask(shop, "db", { processor: "web_cpu" });
    expect(names(together.processors)).toEqual(["users_cpu", "web_cpu"]);
    const grouped = edits.addGroup(together, "web_cpu", { tasks: ["web"] }).model;
    expect(grouped.tasks.map(({ group }) => group)).toEqual([undefined, "group", "others"]);
    const left = edits.leaveGroup(grouped, "db");
    expect(left.tasks[2]).toEqual(shop.tasks[2]);
    for (const model of [grouped, left, edits.moveTask(left, "db", { processor: "web_cpu" })])
      expect(errors(model)).toEqual([]);
  });
});

describe("updating", () => {
  it("adds a missing phase in its place, clears a field, and shares the rest", () => {
    const model = edits.updateElement(shop, { kind: "phase", entry: "read", phase: 3 }, { demand: 1 });
    const both = edits.updateElement(model, { kind: "phase", entry: "read", phase: 2 }, { demand: 2 });
    expect(both.tasks[2].entries[0].phases.map(({ demand }) => demand)).toEqual([0.01, 2, 1]);
    expect(both.tasks[1]).toBe(shop.tasks[1]);
    expect(edits.updateElement(shop, ref("task", "users"), { thinkTime: undefined }).tasks[0]).not.toHaveProperty(
      "thinkTime",
    );
  });
});

describe("renaming", () => {
  it("takes references, positions and the program along", () => {
    const scripted = {
      ...guarded,
      lqx: 'println(entry("read").throughput, task("web").utilization, "read", $d, $dd);',
    };
    let { model } = edits.renameElement(scripted, ref("entry", "read"), "query");
    model = edits.renameElement(model, ref("task", "web"), "front").model;
    model = edits.renameElement(model, ref("parameter", "$d"), "$cost").model;
    expect(errors(model)).toEqual([]);
    expect(model.decisions[0].resource).toBe("query");
    expect(model.diagram.positions).toEqual({ "task:front": { x: 1, y: 2 } });
    expect(model.tasks[1].processor).toBe("front_cpu");
    expect(model.tasks[1].entries[1].phases[0].demand).toBe("2 * $cost + $dd");
    expect(model.lqx).toBe('println(entry("query").throughput, task("front").utilization, "read", $cost, $dd);');
  });

  it("refuses a name that is taken or empty", () => {
    for (const name of ["write", " ", "a\nb"])
      expect(() => edits.renameElement(shop, ref("entry", "read"), name)).toThrow(ModelError);
  });

  it("mends a name that is used twice, and leaves the calls with the other", () => {
    const twice = {
      ...shop,
      tasks: [shop.tasks[0], task("x", [entry("read", 1)], { processor: "db_cpu" }), ...shop.tasks.slice(1)],
    };
    const { model } = edits.renameElement(twice, ref("entry", "read"), "other");
    expect(model.tasks.slice(2)).toEqual(shop.tasks.slice(1));
  });

  it("is undone by renaming back, for every element", () => {
    const model = frozen(randomModel("forkjoin", 2));
    for (const element of elementsOf(model).filter((one) => "name" in one)) {
      const renamed = edits.renameElement(model, element, '<b>&"=1+1');
      expect(errors(renamed.model)).toEqual([]);
      expect(edits.renameElement(renamed.model, renamed.ref, element.name).model).toEqual(model);
    }
  });
});

describe("deleting", () => {
  it("takes the calls to a task, its processor, its position and its decisions", () => {
    const model = edits.deleteElements(guarded, [ref("task", "web")]);
    expect(names(model.processors)).toEqual(["users_cpu", "db_cpu"]);
    expect([model.decisions, edits.callsOf(model.tasks[0]), model.diagram.positions]).toEqual([[], [], {}]);
    expect(edits.deleteElements(guarded, [callTo("browse", "read")]).decisions).toEqual([]);
  });

  it("keeps a processor that still runs tasks", () => {
    expect(() => edits.deleteElements(shop, [ref("processor", "db_cpu")])).toThrow(/still runs tasks/);
  });

  it("puts a parameter's value in its place", () => {
    const model = edits.deleteElements(shop, [ref("parameter", "$d")]);
    expect(model.tasks[1].entries.map(({ phases }) => phases[0].demand)).toEqual([0.1, "2 * 0.1 + $dd"]);
  });
});

describe("reconnecting and moving", () => {
  it("keeps a call's number and its decision", () => {
    const { model, ref: call } = edits.reconnect(guarded, callTo("browse", "read"), { to: "write" });
    expect(edits.findElement(model, call).mean).toBe(2);
    expect(model.decisions).toMatchObject([{ resource: "write", from: "browse" }]);
    expect(edits.findElement(model, callTo("browse", "read"))).toBeUndefined();
  });

  it("moves an entry with its graph, and renames activities that would clash", () => {
    let model = edits.addTask(shop, { name: "other" }).model;
    for (const name of ["browse", "other_entry"]) {
      const first = edits.phasesToActivities(model, name);
      model = edits.addFork(first.model, first.ref, "and").model;
    }
    const after = edits.moveEntry(model, "browse", "other", 0);
    expect(errors(after)).toEqual([]);
    expect(after.tasks[1]).toMatchObject({ activities: [], precedences: [] });
    expect(names(after.tasks[3].entries)).toEqual(["browse", "other_entry"]);
    expect(new Set(names(after.tasks[3].activities)).size).toBe(8);
    expect(() => edits.moveEntry(shop, "read", "web")).toThrow(/would call itself/);
  });
});

describe("activity graphs", () => {
  const first = edits.phasesToActivities(shop, "browse");
  const activity = (name) => ({ kind: "activity", task: "web", name });
  const graph = (model) =>
    model.tasks[1].precedences.map(
      ({ join, from, fork, to }) =>
        `${join} ${from} → ${fork} ${to.map(({ activity, weight }) => activity + (weight ? `:${weight}` : ""))}`,
    );

  it("do the same as the phases that they were made from", () => {
    const model = ["users", "buy", "read", "write"].reduce(
      (sofar, name) => edits.phasesToActivities(sofar, name).model,
      first.model,
    );
    expect(errors(model)).toEqual([]);
    expect(model.tasks[2].activities.map(({ replies }) => replies)).toEqual([["read"], ["write"], undefined]);
    expect(throughput(model)).toBeCloseTo(throughput(shop), 6);
  });

  it.each(["and", "or", "loop"])("stay valid through a fork of kind %s, a branch, and their removal", (kind) => {
    const forked = edits.addFork(first.model, first.ref, kind).model;
    let model = edits.addBranch(forked, { kind: "precedence", task: "web", index: 0 }).model;
    expect([errors(forked), errors(model)]).toEqual([[], []]);
    for (const { name } of model.tasks[1].activities.slice(1)) {
      model = edits.deleteElements(model, [activity(name)]);
      expect(errors(model), name).toEqual([]);
    }
    expect(model.tasks[1]).toEqual(first.model.tasks[1]);
  });

  it("fork at a second successor, and join as they forked", () => {
    let model = first.model;
    for (let count = 0; count < 3; count++) model = edits.addActivity(model, "web").model;
    for (const [from, to] of [
      ["browse_ph1", "a1"],
      ["browse_ph1", "a2"],
      ["a1", "a3"],
      ["a2", "a3"],
    ])
      model = edits.linkActivities(model, activity(from), to, "or");
    expect(graph(model)).toEqual(["single browse_ph1 → or a1:0.5,a2:0.5", "or a1,a2 → single a3"]);
    expect(() => edits.linkActivities(model, activity("a3"), "a1")).toThrow(/add a loop/);
  });
});

describe("copying", () => {
  it("keeps calls among the copies, and those to the rest", () => {
    const { model, refs } = edits.duplicateElements(guarded, [ref("task", "users"), ref("task", "web")]);
    expect(errors(model)).toEqual([]);
    expect(names(refs)).toEqual(["users2", "web2", "users_cpu2", "web_cpu2"]);
    expect(model.tasks.slice(3).map((one) => edits.callsOf(one).map(({ to }) => to))).toEqual([
      ["browse2", "buy2"],
      ["read", "write"],
    ]);
    expect(model.decisions[1]).toMatchObject({ from: "browse2", resource: "read" });
    expect(model.diagram.positions["task:web2"]).toEqual({ x: 33, y: 34 });
  });

  it("brings parameters into another model, and drops calls that lead nowhere there", () => {
    const { model } = edits.pasteElements(EMPTY_MODEL, edits.copyElements(guarded, [ref("task", "web")]));
    expect([names(model.parameters), edits.callsOf(model.tasks[0]), model.decisions]).toEqual([["$d", "$dd"], [], []]);
  });

  it("shares a processor that other tasks share", () => {
    const together = edits.moveTask(shop, "db", { processor: "web_cpu" });
    expect(edits.duplicateElements(together, [ref("processor", "web_cpu")]).refs).toEqual([
      ref("processor", "web_cpu2"),
    ]);
    expect(edits.duplicateElements(together, [ref("task", "db")]).model.processors).toEqual(together.processors);
  });
});

function elementsOf(model) {
  return [
    ...["processor", "group", "task", "decision"].flatMap((kind) =>
      model[`${kind}s`].map(({ name }) => ref(kind, name)),
    ),
    ...model.tasks.flatMap((one) => [
      ...one.entries.map(({ name }) => ref("entry", name)),
      ...edits.workOf(one).map((work) => work.ref),
      ...edits.callsOf(one),
    ]),
  ];
}

it("no run of edits leaves a name that names nothing, or one that is used twice", () => {
  const steps = [
    (model, pick) => edits.deleteElements(model, [pick(), pick()]),
    (model, pick) => edits.duplicateElements(model, [pick(), pick("task")]).model,
    (model, pick) => edits.connect(model, pick("entry"), pick("entry").name).model,
    (model, pick) => edits.reconnect(model, pick("call"), { from: pick("entry"), to: pick("entry").name }).model,
    (model, pick) => edits.moveEntry(model, pick("entry").name, pick("task").name),
    (model, pick) => edits.moveTask(model, pick("task").name, { processor: pick("processor").name }),
    (model, pick) => edits.addGroup(model, pick("processor").name, { tasks: [pick("task").name] }).model,
    (model, pick) => edits.addDecision(model, pick("call")).model,
    (model, pick) => edits.phasesToActivities(model, pick("entry").name).model,
    (model, pick) => edits.addFork(model, pick("activity"), "or").model,
    (model, pick) => edits.linkActivities(model, pick("activity"), pick("activity").name),
  ];
  const dangling = (model) =>
    checkModel(model)
      .filter(({ code }) => /undefined|duplicate|wrong-group/.test(code))
      .map(({ message }) => message);
  expect(dangling({ ...shop, tasks: shop.tasks.slice(0, 2) })).not.toEqual([]);
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 5 }),
      fc.array(fc.array(fc.nat(999), { minLength: 4, maxLength: 4 }), { minLength: 15, maxLength: 15 }),
      (seed, moves) => {
        let model = frozen(randomModel("forkjoin", seed));
        for (const [step, ...dice] of moves) {
          const pick = (kind) => {
            const all = elementsOf(model).filter((one) => !kind || one.kind === kind);
            if (all.length === 0) throw new ModelError([]);
            return all[dice.pop() % all.length];
          };
          try {
            model = frozen(steps[step % steps.length](model, pick));
          } catch (error) {
            if (!(error instanceof ModelError)) throw error;
          }
          expect(dangling(model)).toEqual([]);
        }
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});
