import { expect, test } from "vitest";
import { FIELDS } from "../../model/ranges";
import { entry, sketch, task } from "../../testing/sketch";
import { rangesOfParameters, sliderRange } from "../parameters/slider-range";
import { describeDecision } from "./sentences";
import { enterValue, makeParameter, slotsOf } from "./slot";

const model = sketch([task("a", [entry("x", 0.1)], { multiplicity: 4 }), task("b", [entry("y", 0.2)])]);
const threads = slotsOf(
  ["a", "b"].map((name) => ({ kind: "task", name })),
  "multiplicity",
);
const enter = (text) => enterValue(model, threads, text, { range: FIELDS.multiplicity.range, otherwise: 1 });
const say = (fields) => describeDecision({ name: "d", resource: "query", ...fields }, Number, "ms");

test("typed text goes into every selected element, and an empty field is the default", () => {
  expect(enter("inf").tasks.map((one) => one.multiplicity)).toEqual([Infinity, Infinity]);
  expect(enter(" ").tasks[0]).not.toHaveProperty("multiplicity");
  expect(enter("2,5")).toMatch(/must be a whole number/);
  expect(enter("1,500")).toMatch(/decimals or thousands/);
});

test("a new parameter keeps the number that it replaces, and its slider suits the field", () => {
  expect(enter("$n").parameters).toEqual([{ name: "$n", value: 4 }]);
  const made = makeParameter(model, threads.slice(0, 1), "Threads");
  expect(made.name).toBe("$a_threads");
  expect(sliderRange(made.model.parameters[0], rangesOfParameters(made.model).get(made.name))).toEqual({
    min: 1,
    max: 20,
    step: 1,
  });
  expect(sliderRange({ name: "$d", value: 0.04 }, [FIELDS.demand.range])).toEqual({ min: 0, max: 0.2, step: 0.001 });
});

test("a decision says what it will do", () => {
  expect(say({ type: "abort", queueLimit: 5, abortTo: "sorry" })).toBe(
    'Any call to "query" fails at once if no thread is free and 5 requests already wait. The caller then calls "sorry" instead.',
  );
  expect(say({ type: "retry", from: "buy", maxRetries: -1, sleep: 2 })).toBe(
    'A call from "buy" to "query" fails at once if no thread is free. The caller sleeps 2 ms and tries again, until it succeeds.',
  );
  expect(
    say({ type: "timeout", timeout: 50, timeoutOn: "response", maxRetries: 3, sleep: 10, backoff: 2, jitter: 0.5 }),
  ).toBe(
    'Any call to "query" fails if no reply has come after 50 ms. Work that has begun still runs to its end. The caller sleeps 10 ms (multiplied by 2 each time, cut by up to 50% at random) and tries again, up to 3 times. After that it gives up and carries on.',
  );
});
