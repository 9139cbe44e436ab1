import { expect, test } from "vitest";
import { Runner } from "../../engine/simulate";
import { beginTrace } from "../../engine/trace";
import { setUp } from "../../simulator/runner";
import { CallCell, DecisionCell } from "../../simulator/terms";
import { calls, entry, phase, sketch, task, users } from "../../testing/sketch";
import { narrate } from "./narration";
import { Theatre } from "./theatre";

const activity = (name, rest = {}) => ({ name, demand: 0.1, calls: [], ...rest });
const model = sketch(
  [
    users("u", 6, 1, { page: 1 }),
    task(
      "Web",
      [
        entry(
          "page",
          0,
          {},
          { phases: [phase(1, 0.1, { query: 1 }), phase(2, 0.2, {}, { calls: calls({ log: 1 }, "async") })] },
        ),
      ],
      { multiplicity: 4 },
    ),
    task("Db", [entry("query", 0.4, {}, { forwards: [{ to: "scan", probability: 0.3 }] })]),
    task("Disk", [{ name: "scan", phases: [], forwards: [], start: "a" }], {
      activities: [activity("a"), activity("x"), activity("y"), activity("z", { replies: ["scan"] })],
      precedences: [
        { join: "single", from: ["a"], fork: "and", to: [{ activity: "x" }, { activity: "y" }] },
        { join: "and", from: ["x", "y"], fork: "single", to: [{ activity: "z" }] },
      ],
    }),
    task("Log", [entry("log", 0.6)], { queueLength: 2 }),
    task("Sorry", [entry("sorry", 0.05)]),
  ],
  {
    decisions: [
      {
        name: "d",
        type: "timeout",
        resource: "query",
        timeout: 0.6,
        timeoutOn: "response",
        maxRetries: 1,
        sleep: 0.1,
        abortTo: "sorry",
      },
    ],
  },
);

function played(seed, until, onInstant = () => {}) {
  const trace = beginTrace(model, { seed });
  const theatre = new Theatre(trace.legend);
  for (;;) {
    for (const event of trace.next(1).events) {
      if (event.time >= until) return theatre;
      theatre.apply(event);
      expect(narrate(event, trace.legend) ?? "").not.toContain("undefined");
    }
    onInstant(theatre);
  }
}

test.each([1, 42])("the animation's counts are those of the simulation with seed %i", (seed) => {
  const setup = setUp(model, { seed });
  const [{ tally }] = new Runner(setup).measure({ duration: 300, events: Infinity });
  const { layout, network } = setup.blueprint;
  const theatre = played(seed, 300);
  expect(theatre.completed).toEqual(layout.entry.map((slot) => tally[slot]));
  expect(Math.min(...theatre.completed)).toBeGreaterThan(20);
  const lost = tally[layout.call[network.calls.kind.indexOf("async")] + CallCell.Lost];
  expect([theatre.lost[network.entries.name.indexOf("log")], lost > 0]).toEqual([lost, true]);
  // The tally counts an abort once its path has been run.
  const onAbortPath = [...theatre.actors.values()].filter(({ via }) => via === "abort").length;
  expect(theatre.aborts[0] - onAbortPath).toBe(tally[layout.decision[0] + DecisionCell.Aborts]);
});

test("no task shows more threads than it has, or a queue beside an idle thread", () => {
  played(3, 100, (theatre) =>
    theatre.census().forEach(({ queued, threads }, task) => {
      const most = theatre.legend.tasks[task].threads;
      if (queued > 0 ? threads.size !== most : threads.size > most)
        throw new Error(`Task ${task}: ${threads.size} threads`);
    }),
  );
});

test("a timeline has no gaps, and shows the reply before the second phase", () => {
  const pages = played(5, 100).stories.flatMap(({ first }) => first.children);
  expect(pages.length).toBeGreaterThan(3);
  for (const { spans, repliedAt } of pages) {
    expect(spans.slice(1).map(({ from }) => from)).toEqual(spans.slice(0, -1).map(({ to }) => to));
    expect(repliedAt).toBeLessThan(spans.at(-1).to);
  }
});
