import { describe, expect, it } from "vitest";
import { addFork, phasesToActivities } from "../../model/edit";
import { entry, sketch, task, users } from "../../testing/sketch";
import { fieldEdit } from "./field-edits";

const model = sketch([users("users", 5, 1, { work: 2 }), task("server", [entry("work", 0.5)], { scheduling: "inf" })]);
const work = { kind: "entry", name: "work" };
const call = { kind: "call", from: { kind: "phase", entry: "users", phase: 1 }, to: "work", call: "sync" };
const type = (ref, field, text, into = model) => fieldEdit(into, ref, field).make(into, text).model;
const demands = (text) =>
  type(work, "demands", text).tasks[1].entries[0].phases.map(({ phase, demand }) => [phase, demand]);

describe("typing over the diagram", () => {
  it("reads a demand for each phase", () => {
    expect(demands("[1, 0, 3]")).toEqual([
      [1, 1],
      [3, 3],
    ]);
    expect(demands("0,25")).toEqual([[1, 0.25]]);
    expect(demands("max(1, 2), 4")).toEqual([
      [1, "max(1, 2)"],
      [2, 4],
    ]);
    expect(() => demands("1, 2, 3, 4")).toThrow(/three phases/);
    expect(() => demands("-1")).toThrow(/0 or more/);
  });

  it("moves calls between phases", () => {
    const { phases } = type(call, "amount", "(0, 3)").tasks[0].entries[0];
    expect(phases.map(({ calls }) => calls.map(({ mean }) => mean))).toEqual([[], [3]]);
    expect(type(call, "amount", "0").tasks[0].entries[0].phases[0].calls).toMatchObject([{ mean: 0 }]);
  });

  it("declares a new parameter with the value that it replaces", () => {
    expect(type({ kind: "task", name: "users" }, "multiplicity", "$n").parameters).toEqual([{ name: "$n", value: 5 }]);
  });

  it("limits a task that had unlimited threads", () => {
    expect(type({ kind: "task", name: "server" }, "multiplicity", "{4}").tasks[1]).toMatchObject({
      scheduling: "fcfs",
      multiplicity: 4,
    });
  });

  it("gives the other of two branches the rest of the probability", () => {
    const first = phasesToActivities(model, "work");
    const forked = addFork(first.model, first.ref, "or").model;
    const weights = (text) =>
      type(
        { kind: "precedence", task: "server", index: 0 },
        { branch: 1 },
        text,
        forked,
      ).tasks[1].precedences[0].to.map(({ weight }) => weight);
    expect(weights("70%")).toEqual([0.3, 0.7]);
    expect(weights("$hit")).toEqual(["1 - $hit", "$hit"]);
  });
});
