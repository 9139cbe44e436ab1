import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readModel } from "../formats";
import {
  addActivity,
  addDecision,
  addEntry,
  addFork,
  addTask,
  callsOf,
  connect,
  deleteElements,
  duplicateElements,
  phasesToActivities,
  renameElement,
  updateDiagram,
} from "../model/edit";
import { elementKey } from "../model/element";
import { EMPTY_MODEL } from "../model/model";
import { arbitraryModel } from "../testing/arbitrary-model";
import { corpusModels, corpusPath, hasCorpus } from "../testing/corpus";
import { FAMILIES, randomModel } from "../testing/generator";
import { entry, phase, sketch, task, users } from "../testing/sketch";
import { bottomOf, contains, crosses, distance, grown, moved, overlaps, rightOf } from "./geometry";
import { Grid } from "./grid";
import { isText } from "./marks";
import { aligned, pinned, shifted, snapped, withMoves } from "./placing";
import { withActivitiesMoved } from "./placing-activities";
import { arcOf, boxOf, buildScene } from "./scene";

const inside = (inner, outer) =>
  inner.x >= outer.x - 0.6 &&
  inner.y >= outer.y - 0.6 &&
  rightOf(inner) <= rightOf(outer) + 0.6 &&
  bottomOf(inner) <= bottomOf(outer) + 0.6;

const segments = (line) => line.slice(1).map((point, at) => [line[at], point]);

function overlapsAmong(items) {
  const grid = new Grid();
  return items.flatMap(({ name, box }) => {
    const other = grid.hit(grown(box, -0.05));
    grid.add({ ...box, name });
    return other ? [`${name} overlaps ${other.name}`] : [];
  });
}

/** All that is wrong with a drawing: overlaps, clipped labels, and lines through nodes or through a task's own labels. */
function flaws(scene) {
  const found = overlapsAmong([
    ...scene.nodes.map(({ id, solid }) => ({ name: id, box: solid })),
    ...scene.arcs.flatMap(({ id, caption }) => (caption ? [{ name: id, box: caption.box }] : [])),
  ]);
  for (const { id, shape } of scene.nodes) {
    const labels = shape.parts.flatMap(({ ref, marks, slot, box }) =>
      [...marks.filter(isText), ...(slot ? [{ text: "its results", box: slot }] : [])].map((label) => ({
        name: `"${label.text}" of ${elementKey(ref)}`,
        box: label.box,
        frame: ["decision", "precedence"].includes(ref.kind) || label.field === "arrivalRate" ? shape.box : box,
      })),
    );
    const activities = shape.parts
      .filter(({ ref }) => ref.kind === "activity")
      .map(({ ref, box }) => ({ name: elementKey(ref), box }));
    found.push(...overlapsAmong(labels), ...overlapsAmong(activities.filter(({ box }) => box.width > 0)));
    found.push(...labels.filter(({ box, frame }) => !inside(box, frame)).map(({ name }) => `${name} is clipped`));
    found.push(
      ...activities.filter(({ box }) => !inside(box, shape.box)).map(({ name }) => `${name} sticks out of ${id}`),
    );
    for (const [a, b] of [...shape.exits.values()].flatMap(segments)) {
      found.push(
        ...[...labels, ...activities]
          .filter(({ box }) => crosses(a, b, grown(box, -0.1)))
          .map(({ name }) => `a call crosses ${name}`),
      );
    }
  }
  const bodies = new Grid(
    scene.nodes.filter(({ ref }) => ref.kind !== "group").map(({ id, box }) => ({ ...grown(box, -1), id })),
  );
  for (const { id, line, from, to, style } of scene.arcs) {
    // A line ends inside its target's box, and one to a processor starts at a task's slanted side.
    const isEnd = (node, at) =>
      (node.id === to?.node && at === line.length - 2) || (style === "host" && node.id === from.node && at === 0);
    const hit = segments(line).flatMap(([a, b], at) => bodies.crossed(a, b).filter((node) => !isEnd(node, at)));
    found.push(...hit.map((node) => `${id} runs through ${node.id}`));
  }
  for (const frame of scene.nodes.filter(({ ref }) => ref.kind === "group")) {
    const strangers = scene.nodes.filter(
      ({ id, group, box }) =>
        id !== frame.id && (group === frame.id ? !inside(box, frame.box) : overlaps(box, frame.box)),
    );
    found.push(...strangers.map(({ id }) => `${id} is on the wrong side of ${frame.id}`));
  }
  return found;
}

function crossings({ arcs }) {
  const side = (a, b, c) => Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
  const meet = ([a, b], [c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
  return arcs.flatMap((one, at) =>
    arcs.slice(at + 1).filter((other) => segments(one.line).some((s) => segments(other.line).some((t) => meet(s, t)))),
  ).length;
}

const read = (path) => readModel(readFileSync(path), path).model;
const views = (model) => [
  buildScene(model, { results: true }),
  buildScene(updateDiagram(model, { folded: [], processors: "nodes" })),
  buildScene(updateDiagram(model, { folded: model.tasks.map(({ name }) => name), processors: "badges" }), {
    results: true,
  }),
];

const shop = sketch([
  users("users", 10, 1, { browse: 1, buy: 0.2 }),
  task("web", [entry("browse", 0.1, { read: 2 }), entry("buy", 0.2, { write: 1 })], { multiplicity: 4 }),
  task("db", [entry("read", 0.01), entry("write", 0.02)]),
]);
const box = (scene, kind, name) => boxOf(scene, { kind, name });
const texts = (scene) =>
  [...scene.nodes.flatMap(({ shape }) => shape.parts), ...scene.arcs.flatMap(({ caption }) => caption ?? [])].flatMap(
    ({ marks }) => marks.filter(isText).map(({ text }) => text),
  );

describe("layout", () => {
  it.each(Object.keys(FAMILIES))("draws random %s models without a flaw, callers above", (family) => {
    for (let seed = 1; seed <= 4; seed++) {
      const model = randomModel(family, seed);
      for (const scene of views(model)) {
        expect(flaws(scene)).toEqual([]);
        for (const { line, style, id } of scene.arcs)
          if (style !== "host") expect(line.at(-1).y, id).toBeGreaterThan(line[0].y);
      }
    }
  });

  const folders = [
    "carleton",
    "bookstore",
    "field",
    "reads",
    "locks-and-joins",
    "fairshare",
    "decision-several",
    "dialects",
    "petri",
  ];
  it.skipIf(!hasCorpus).each(folders)("draws the corpus folder %s without a flaw", (folder) => {
    for (const path of corpusModels(folder)) expect(views(read(path)).flatMap(flaws), path).toEqual([]);
  });

  it.skipIf(!hasCorpus).each(["tasks-250", "tasks-1000"])("draws %s without a flaw", (name) => {
    expect(flaws(buildScene(read(corpusPath("speed", `${name}.lqnx`)), { results: true }))).toEqual([]);
  });

  it("finds the drawing without crossings of a shuffled tree", () => {
    const names = Array.from({ length: 31 }, (_, at) => ((at * 12) % 31) + 1);
    const tree = sketch(
      names.map((n) => task(`t${n}`, [entry(`e${n}`, 1, n < 16 ? { [`e${2 * n}`]: 1, [`e${2 * n + 1}`]: 1 } : {})])),
    );
    expect(crossings(buildScene(tree))).toBe(0);
  });

  it("orders tasks by the entries that they call", () => {
    const model = sketch([
      users("a", 1, 1, { z: 1 }),
      users("b", 1, 1, { x: 1 }),
      users("c", 1, 1, { y: 1 }),
      task(
        "s",
        ["x", "y", "z"].map((name) => entry(name, 1)),
      ),
    ]);
    expect(crossings(buildScene(model))).toBe(0);
  });

  it("draws any model, however faulty", () => {
    const faulty = sketch([
      task("a", [entry("e", 1, { f: 1, nowhere: 2, e: 1 })]),
      task("b", [entry("f", 1, { e: 1 }), entry("e", 1)]),
      task("b", [], { group: "none" }),
    ]);
    const scene = buildScene(faulty);
    expect(flaws(scene)).toEqual([]);
    expect(new Set(scene.nodes.map(({ id }) => id)).size).toBe(5);
    expect(texts(scene)).toContain("(2) nowhere?");
    expect(buildScene(EMPTY_MODEL).nodes).toEqual([]);
    fc.assert(
      fc.property(arbitraryModel, (model) => {
        for (const { bounds, nodes } of views(model)) {
          expect(Object.values(bounds).every(Number.isFinite)).toBe(true);
          expect(nodes.filter(({ ref }) => ref.kind === "task")).toHaveLength(model.tasks.length);
        }
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});

describe("notation", () => {
  it("puts demands in brackets, calls in parentheses and multiplicities in braces, by phase", () => {
    const server = entry("s", 0, {}, { phases: [phase(1, 0.5), phase(3, "$d", { e: 2 })], arrivalRate: 3 });
    const scene = buildScene(
      sketch([task("t", [server], { multiplicity: Infinity, replication: 2 }), task("u", [entry("e", 1)])], {
        timeUnit: "ms",
      }),
    );
    expect(texts(scene)).toEqual(expect.arrayContaining(["[0.5, 0, $d ms]", "(0, 0, 2)", "{∞}", "<2>", "λ = 3/ms"]));
  });

  it("follows a parameter or an expression with its present value, and draws again only what that changes", () => {
    const tasks = [task("t", [entry("s", "2 * $n", { e: "$n" })], { multiplicity: "$n" }), task("u", [entry("e", 1)])];
    const model = sketch(tasks, { parameters: [{ name: "$n", value: 3 }] });
    const previous = buildScene(model);
    expect(texts(previous)).toEqual(expect.arrayContaining(["{$n = 3}", "[2 * $n = 6]", "($n = 3)"]));
    const next = buildScene({ ...model, parameters: [{ name: "$n", value: 4 }] }, { previous });
    expect(texts(next)).toEqual(expect.arrayContaining(["{$n = 4}", "[2 * $n = 8]", "($n = 4)"]));
    expect(next.nodes[1].shape).toBe(previous.nodes[1].shape);
  });

  it("tells the three kinds of call apart by line and head", () => {
    let model = sketch([
      task("t", [entry("e", 1)]),
      task(
        "u",
        ["sync", "async", "forward"].map((name) => entry(name, 1)),
      ),
    ]);
    const inks = ["sync", "async", "forward"].map((kind) => {
      const made = connect(model, { kind: "entry", name: "e" }, kind, kind);
      model = made.model;
      return arcOf(buildScene(model), made.ref).marks.map(({ ink }) => ink);
    });
    expect(inks).toEqual([["call", "head"], ["call"], ["forward", "head"]]);
  });

  it.each([
    ["abort", "A"],
    ["limit", "A"],
    ["timeout", "T"],
    ["retry", "R"],
    ["persist", "I"],
  ])("letters a %s decision %s, on the success arc", (preset, letter) => {
    const call = callsOf(shop.tasks[1])[0];
    const { model, ref } = addDecision(shop, call, preset);
    const scene = buildScene(model);
    expect(texts(scene)).toContain(letter);
    expect(arcOf(scene, call).to.node).toBe(elementKey(ref));
    expect(scene.arcs.flatMap(({ path }) => path ?? [])).toEqual(letter === "I" ? ["success"] : ["success", "abort"]);
    expect(scene.arcs.find(({ path }) => path === "success").to.port).toBe("entry:read");
  });

  it("shows a folded graph's mean demand and calls", () => {
    const first = phasesToActivities(shop, "browse");
    const choice = addFork(first.model, first.ref, "or");
    const loop = addFork(choice.model, choice.ref, "loop");
    const model = updateDiagram(connect(loop.model, loop.ref, "read", "sync", 3).model, { folded: ["web"] });
    // 0.1, then a half each of two branches of 0.01, one of which repeats 0.01 and three reads twice.
    expect(texts(buildScene(model))).toEqual(expect.arrayContaining(["[Σ 0.12]", "(5)"]));
  });
});

describe("positions", () => {
  const scene = buildScene(shop);
  const fixed = pinned(scene, shop);

  it("stay as they are shown when they are stored", () => {
    for (const model of [shop, randomModel("services", 2), randomModel("forkjoin", 3)]) {
      const drawn = buildScene(model, { results: true });
      const again = buildScene(pinned(drawn, model), { results: true });
      expect(again.nodes.map(({ box }) => box)).toEqual(drawn.nodes.map(({ box }) => box));
      expect(again.arcs.map(({ line }) => line)).toEqual(drawn.arcs.map(({ line }) => line));
    }
  });

  it("make way for what grows or is added", () => {
    const first = phasesToActivities(addEntry(fixed, "web").model, "browse");
    const grownUp = addFork(first.model, first.ref, "and").model;
    const guarded = addDecision(grownUp, callsOf(shop.tasks[0])[0]).model;
    const after = buildScene(connect(addTask(guarded).model, { kind: "entry", name: "buy" }, "server_entry").model);
    expect(flaws(after)).toEqual([]);
    expect(box(after, "task", "users")).toEqual(box(scene, "task", "users"));
    for (const { line, style } of after.arcs) if (style !== "host") expect(line.at(-1).y).toBeGreaterThan(line[0].y);
  });

  it("lead arcs round tasks wherever those are put", () => {
    const point = fc.record({ x: fc.integer({ min: 0, max: 900 }), y: fc.integer({ min: 0, max: 700 }) });
    const model = randomModel("layered", 5);
    fc.assert(
      fc.property(fc.array(point, { minLength: model.tasks.length, maxLength: model.tasks.length }), (points) => {
        const positions = Object.fromEntries(model.tasks.map(({ name }, at) => [`task:${name}`, points[at]]));
        expect(flaws(buildScene(updateDiagram(model, { positions })))).toEqual([]);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it("take a task's own processor along, until that is moved itself", () => {
    const by = { x: 400, y: 16 };
    const move = (from, model, id) => withMoves(from, model, shifted(from, new Set([id]), by));
    expect(box(buildScene(move(scene, shop, "task:db")), "processor", "db_cpu")).toEqual(
      moved(box(scene, "processor", "db_cpu"), by),
    );
    const apart = move(scene, shop, "processor:db_cpu");
    const before = buildScene(apart);
    expect(box(buildScene(move(before, apart, "task:db")), "task", "db").x).toBe(box(scene, "task", "db").x + 400);
    expect(move(before, apart, "task:db").diagram.positions["processor:db_cpu"]).toEqual(
      apart.diagram.positions["processor:db_cpu"],
    );
  });

  it("stay flawless in a large diagram that keeps its untouched arcs", () => {
    const tier = (n) =>
      Array.from({ length: 12 }, (_, at) =>
        task(`t${n}_${at}`, [
          entry(
            `e${n}_${at}`,
            1,
            n < 4 ? { [`e${n + 1}_${(at * 5) % 12}`]: 1, [`e${n + 1}_${(at + 1) % 12}`]: 2 } : {},
          ),
        ]),
      );
    let model = sketch([0, 1, 2, 3, 4].flatMap(tier));
    let previous = buildScene(model);
    for (const [at, id] of ["task:t1_3", "task:t2_7", "task:t3_0"].entries()) {
      model = withMoves(previous, model, shifted(previous, new Set([id]), { x: 90 * at, y: 110 }));
      const next = buildScene(model, { previous });
      expect(flaws(next)).toEqual([]);
      expect(next.arcs.filter(({ line }, index) => line === previous.arcs[index].line).length).toBeGreaterThan(20);
      expect(next.arcs.map(({ line }) => line[0])).toEqual(buildScene(model).arcs.map(({ line }) => line[0]));
      previous = next;
    }
  });

  it("are all that a kept plan may differ in", () => {
    const graph = phasesToActivities(fixed, "browse").model;
    const changes = [
      { folded: ["web"] },
      { processors: "badges" },
      { notes: [{ id: "n", text: "hello", x: -300, y: 0 }] },
    ];
    for (const model of [...changes.map((patch) => updateDiagram(graph, patch)), { ...graph, timeUnit: "ms" }, fixed]) {
      expect(texts(buildScene(model, { previous: buildScene(graph) }))).toEqual(texts(buildScene(model)));
    }
  });

  it("keep a task near where it is dropped in a full row", () => {
    const positions = Object.fromEntries([0, 1, 2, 3, 4, 5].map((at) => [`task:t${at}`, { x: 130 * at, y: 0 }]));
    const tasks = Object.keys(positions).map((_, at) => task(`t${at}`, [entry(`e${at}`, 1)]));
    const diagram = { positions: { ...positions, "task:t0": { x: 90, y: 35 } }, processors: "hidden" };
    const dropped = buildScene(sketch(tasks, { diagram }));
    expect(flaws(dropped)).toEqual([]);
    expect(box(dropped, "task", "t0").x).toBe(90);
  });

  it("align and snap", () => {
    const ids = new Set(["task:users", "task:web", "task:db"]);
    const after = buildScene(withMoves(scene, shop, aligned(scene, ids, "left")));
    expect(new Set(["users", "web", "db"].map((name) => box(after, "task", name).x)).size).toBe(1);
    const [web, db] = ["task:web", "task:db"].map((id) => scene.nodes.find((node) => node.id === id));
    const rise = web.corner.y - db.corner.y;
    const snap = snapped(scene, db, shifted(scene, new Set([db.id]), { x: 0, y: 0 }), { x: 601, y: rise + 4 }, 6);
    expect(snap.by.y).toBe(rise);
    expect((db.corner.x + snap.by.x) % 8).toBe(0);
    expect(contains(grown(web.box, 13), snap.guides[0][0])).toBe(true);
  });
});

describe("activities that are placed by hand", () => {
  const first = phasesToActivities(shop, "browse");
  const forked = addFork(first.model, first.ref, "and").model;
  const activity = (name, task = "web") => ({ kind: "activity", task, name });
  const move = (model, ref, by) => withActivitiesMoved(buildScene(model), model, [ref], by);
  /** Each activity's corner, from that of its task's first entry. */
  const places = (model, at = 1) => {
    const [scene, { name, entries, activities }] = [buildScene(model), model.tasks[at]];
    const origin = box(scene, "entry", entries[0].name);
    const boxes = activities.map((one) => boxOf(scene, activity(one.name, name)));
    return boxes.map(({ x, y }) => [Math.round(x - origin.x), Math.round(y - origin.y)]);
  };
  const placed = move(forked, activity("a1"), { x: -150, y: 20 });

  it("go where they are put, while the rest stays", () => {
    const [before, after] = [buildScene(forked), buildScene(placed, { previous: buildScene(forked) })];
    for (const ref of [{ kind: "entry", name: "buy" }, first.ref, ...["a1", "a2", "a3"].map((one) => activity(one))]) {
      const wanted = moved(boxOf(before, ref), ref.name === "a1" ? { x: -150, y: 20 } : { x: 0, y: 0 });
      expect(distance(boxOf(after, ref), wanted), ref.name).toBeLessThan(1.5);
    }
  });

  it("keep their places through renaming and copying, and lose them when deleted", () => {
    const web = { kind: "task", name: "web" };
    expect(places(renameElement(placed, web, "front:end").model)).toEqual(places(placed));
    expect(places(renameElement(placed, activity("a1"), "b1").model)).toEqual(places(placed));
    expect(places(duplicateElements(placed, [web], { x: 500, y: 40 }).model, 3)).toEqual(places(placed));
    const keys = Object.keys(deleteElements(placed, [activity("a2")]).diagram.positions);
    expect(["a1", "a2"].map((name) => keys.includes(`activity:web:${name}`))).toEqual([true, false]);
  });

  it("make room for one that is added between them", () => {
    const added = addActivity(placed, "web", first.ref.name);
    const scene = buildScene(added.model);
    const tops = [first.ref, added.ref, activity("a2"), activity("a3")].map((ref) => boxOf(scene, ref).y);
    expect(tops).toEqual(tops.toSorted((a, b) => a - b));
    expect(flaws(scene)).toEqual([]);
  });

  it("are drawn without a flaw, wherever they are put", () => {
    const step = fc.record({
      at: fc.nat(),
      x: fc.integer({ min: -300, max: 300 }),
      y: fc.integer({ min: -200, max: 200 }),
    });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 7 }), fc.array(step, { maxLength: 4 }), (seed, steps) => {
        const start = randomModel("forkjoin", seed);
        const refs = start.tasks.flatMap((own) => own.activities.map(({ name }) => activity(name, own.name)));
        const model = steps.reduce((before, { at, ...by }) => move(before, refs[at % refs.length], by), start);
        expect(flaws(buildScene(model))).toEqual([]);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it("come back from the frozen sample", () => {
    expect(places(read("e2e/fixtures/activities-1.lqnx"))).toEqual([
      [-13, 39],
      [-123, 148],
      [27, 133],
      [-8, 227],
    ]);
  });
});
