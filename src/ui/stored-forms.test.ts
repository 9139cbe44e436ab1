import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { readModel } from "../formats";
import { readLesson } from "../lessons/read";
import { PANES } from "./panes";
import { contentOf } from "./share/content";
import { unpack } from "./share/packing";

/** Opens the frozen samples that need no browser. docs/architecture.md lists them all. */

const frozen = (name) => readFileSync(`e2e/fixtures/${name}`, "utf8");
const follow = async (name) => contentOf(await unpack(frozen(name).trim().replace("#share=", "")));

test("links of version 1 give their model and view, or their lesson", async () => {
  const { model, view } = await follow("link-1.txt");
  expect(readModel(model).model.name).toBe("Bücher & Co");
  expect(view.panes).toContain("insights");
  expect(PANES.map(({ id }) => id)).toEqual(expect.arrayContaining(view.panes));
  expect(readLesson((await follow("link-lesson-1.txt")).lesson).title).toBe("A frozen lesson");
});

test("preferences and text drafts of version 1 are taken up", async () => {
  const stored = JSON.parse(frozen("preferences-1.json"));
  vi.stubGlobal("localStorage", { getItem: (key) => JSON.stringify(stored[key] ?? null) });
  vi.stubGlobal("matchMedia", () => ({ matches: false, addEventListener() {} }));
  vi.stubGlobal("document", { documentElement: { dataset: {} } });
  vi.doMock("./documents/session", () => ({ useSession: { getState: () => ({ id: "shop" }) } }));
  // The stores read their preferences as they load.
  vi.resetModules();
  onTestFinished(() => {
    vi.unstubAllGlobals();
    vi.doUnmock("./documents/session");
    vi.resetModules();
  });

  expect((await import("./theme/theme")).useTheme.getState().theme).toBe("dark");
  const layout = (await import("./store/layout")).useLayout.getState();
  expect(layout).toMatchObject(stored["strata:1:layout"]);
  for (const [area, id] of Object.entries(layout.panes))
    expect(PANES).toContainEqual(expect.objectContaining({ area, id }));
  expect((await import("./canvas/state")).useCanvas.getState()).toMatchObject(stored["strata:1:canvas"]);
  expect((await import("./simulation/store")).useSimulation.getState().checksWhenIdle).toBe(false);
  expect((await import("./text/store")).useText.getState().format).toBe("lqnx");
  expect((await import("./text/drafts")).keptDraft()).toMatchObject({ format: "lqn", text: "P 0\np half" });
});
