import { expect, test } from "vitest";
import { simulate } from "../../engine/simulate";
import { solve } from "../../engine/solve";
import { indexResults } from "../../model/results";
import { exampleModel } from "../../testing/examples";
import { entry, phase, sketch, task, users } from "../../testing/sketch";
import { EXAMPLES } from "../gallery/catalogue";
import { measuresOf } from "../results/figures";
import { tablesOf } from "../results/tables";
import { explain } from "./explain";

function explainAll(model, results) {
  const index = indexResults(results);
  return tablesOf(model, results).flatMap(({ kind, rows }) =>
    rows.flatMap(({ ref, names }) =>
      measuresOf(kind).flatMap(({ label, of }) => {
        const figure = of(index, ref, model);
        if (!figure || !Number.isFinite(figure.value)) return [];
        return [{ name: `${kind} ${names[0]}: ${label}`, ...explain(model, index, ref, label, figure) }];
      }),
    ),
  );
}

const shop = sketch(
  [
    users("users", 8, 1, { page: 1 }),
    task("web", [entry("page", 0.02, { query: 2 }, { forwards: [{ to: "render", probability: 0.5 }] })], {
      multiplicity: 2,
    }),
    task("db", [entry("query", 0, {}, { phases: [phase(1, 0.02), phase(2, 0.01)], arrivalRate: 3 })]),
    task("view", [entry("render", 0.05)]),
  ],
  { processors: [{ name: "web_cpu", scheduling: "fcfs", speed: 2 }] },
);

test("every kind of result has a definition", () => {
  const index = indexResults(solve(shop).results);
  const refs = ["task", "entry", "processor", "group", "decision", "activity", "precedence"].map((kind) => ({
    kind,
    name: "x",
    task: "x",
  }));
  const work = { kind: "phase", entry: "page", phase: 1 };
  for (const ref of [
    ...refs,
    work,
    { kind: "call", from: work, to: "query", call: "sync" },
    { kind: "forward", from: "page", to: "render" },
  ])
    for (const { label } of measuresOf(ref.kind))
      expect(explain(shop, index, ref, label, { value: 1 })?.definition, `${ref.kind}: ${label}`).toMatch(/\.$/);
});

test.each(EXAMPLES)("every result of $file has a law that comes to it", ({ file }) => {
  const model = exampleModel(file);
  const lawless = explainAll(model, solve(model).results).filter(({ law }) => !law);
  expect(lawless.map(({ name }) => name)).toEqual([]);
});

test.each([
  ["solver", () => solve(shop)],
  ["simulator", () => simulate(shop, { seed: 1, precision: 2 })],
])("the %s's results are explained by the laws that tell most", (_, run) => {
  const laws = Object.fromEntries(explainAll(shop, run().results).map(({ name, law }) => [name, law?.name]));
  expect(laws).toMatchObject({
    "entry users: Throughput": "Response time law",
    "entry users: Response time": "Response time law",
    "entry users: Service time": "Layered service",
    "entry page: Service time": "Layered service",
    "entry page: Response time": "Waiting and service",
    "entry query: Throughput": "Forced flow law",
    "entry query: Service time": "Phases",
    "entry render: Throughput": "Forced flow law",
    "task web: Busy threads": "Little's law",
    "processor web_cpu: Utilization": "Utilization law",
  });
});

test("a law that does not come to the figure is not shown", () => {
  const index = indexResults(solve(shop).results);
  const ref = { kind: "processor", name: "view_cpu" };
  const { value } = index.processor("view_cpu").utilization;
  expect(explain(shop, index, ref, "Busy cores", { value }).law.working).toMatchObject([{ label: "render" }]);
  expect(explain(shop, index, ref, "Busy cores", { value: 1.1 * value }).law).toBeUndefined();
});
