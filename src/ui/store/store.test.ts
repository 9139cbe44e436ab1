import { beforeEach, expect, test } from "vitest";
import { deleteElements, setPositions, updateElement } from "../../model/edit";
import { entry, sketch, task, users } from "../../testing/sketch";
import {
  currentModel,
  diagnosticsOf,
  edit,
  endGesture,
  isMisread,
  redo,
  replaceModel,
  resultsView,
  showResults,
  undo,
  useEditor,
  useNotices,
} from ".";

const shop = sketch([users("users", 5, 1, { buy: 1 }), task("web", [entry("buy", 0.1)])]);
const threads = (multiplicity) => (model) => updateElement(model, { kind: "task", name: "web" }, { multiplicity });
const state = () => useEditor.getState();

beforeEach(() => replaceModel(shop));

test("a gesture is one undo step, and the next gesture another", () => {
  for (const count of [2, 3, 4]) edit(threads(count), { gesture: "slide" });
  endGesture();
  edit(threads(5), { gesture: "slide" });
  undo();
  expect(currentModel().tasks[1].multiplicity).toBe(4);
  undo();
  expect(currentModel()).toBe(shop);
  redo();
  expect(currentModel().tasks[1].multiplicity).toBe(4);
});

test("a refused edit changes nothing and says why", () => {
  edit((model) => deleteElements(model, [{ kind: "processor", name: "web_cpu" }]));
  expect(state().past).toEqual([]);
  expect(useNotices.getState().notices.at(-1).message).toMatch(/still runs tasks/);
});

test("results outlast a move on the diagram, but not a change of a number", () => {
  useEditor.setState({ solution: { model: shop, results: { engine: "solver" }, label: "Solver" } });
  showResults({ model: shop, results: { engine: "simulator" }, label: "Simulation" });
  edit((model) => setPositions(model, { "task:web": { x: 1, y: 2 } }));
  expect(resultsView(state())).toMatchObject({ label: "Simulation", stale: false });
  edit(threads(2));
  expect(resultsView(state())).toMatchObject({ label: "Solver", stale: true });
});

test("what the reader could not read stops the solver, and stays a warning after other edits", () => {
  replaceModel(shop, {
    read: [{ severity: "error", code: "bad-keyword", message: "Unknown scheduling." }],
    checked: [],
  });
  expect(isMisread(state())).toBe(true);
  edit(threads(2));
  expect(isMisread(state())).toBe(false);
  expect(diagnosticsOf(state())).toMatchObject([{ severity: "warning", code: "bad-keyword" }]);
});
