import { gzipSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import {
  expect,
  exportedLqnx,
  inspectorField,
  runCommand,
  selectInOutline,
  setField,
  solved,
  start,
  test,
  WITH_IDLE_CHECK,
} from "./support";
import { drag, restingPlaceOf } from "./support/canvas";

test("a model is built by keyboard alone", async ({ page }) => {
  const { keyboard } = page;
  const tabTo = async (name: string) => {
    const target = page
      .getByRole("region", { name: "Inspector" })
      .locator(`[aria-label="${name}"], button:text-is("${name}"), button:has(> :text-is("${name}"))`);
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses, `Tab reaches ${name}`).toBeLessThan(25);
      await keyboard.press("Tab");
    }
  };
  const type = async (label: string, text: string) => {
    await tabTo(label);
    await keyboard.type(`${text}\n`);
  };
  const add = async (key: string, name: string) => {
    for (const press of ["Escape", key, "F2"]) await keyboard.press(press);
    await type("Name", name);
  };
  await start(page);
  await keyboard.press("Alt+n");
  await expect(page.getByTestId("status")).toHaveText("Empty model");

  await add("t", "web");
  await tabTo("web_entry");
  await keyboard.press("Enter");
  await type("Demand", "0,5");
  await add("u", "people");
  await type("Users", "2");
  await tabTo("people_entry");
  await keyboard.press("Enter");
  await tabTo("Add call");
  await keyboard.press("Enter");
  await keyboard.type("web\n");

  await solved(page);
  // Exact MVA: two users who think for 1 and need 0.5 see a response of 2/3, so they complete 2 / (1 + 2/3).
  await expect(page.getByTestId("result Throughput")).toHaveText("1.2 /s");
});

test("fifty mixed edits undo to the start, one by one, and redo to the end", async ({ page }) => {
  await start(page);
  const first = await exportedLqnx(page);
  const button = (name: string) =>
    page.getByRole("region", { name: "Inspector" }).getByRole("button", { name, exact: true });
  const key = async (pressed: string) => {
    await page.keyboard.press("Escape");
    await page.keyboard.press(pressed);
  };
  const move = async (key: string) => {
    await selectInOutline(page, "Customers");
    const from = await restingPlaceOf(page, key);
    await drag(page, from, { x: from.x + 30, y: from.y + 20 }, 3);
  };
  let edits = 0;
  for (let round = 1; round <= 5; round++) {
    for (const step of [
      () => key("t"),
      () => setField(page, "Name", `cache${round}`),
      () => setField(page, "Threads", `$threads${round}`),
      () => page.getByRole("combobox", { name: "Processor" }).selectOption("db_cpu"),
      () => button("Add entry").click(),
      () => button("Add phase 2").click(),
      () => button("Convert to activities").click(),
      () => key("Delete"),
      () => move("task:Customers"),
      () => selectInOutline(page, "Database").then(() => page.keyboard.press("ControlOrMeta+d")),
    ]) {
      await step();
      edits++;
    }
  }
  const last = await exportedLqnx(page);
  const undo = page.getByRole("button", { name: "Undo" });
  for (let count = 1; count < edits; count++) await page.keyboard.press("ControlOrMeta+z");
  await expect(undo).toBeEnabled();
  await undo.click();
  await expect(undo).toBeDisabled();
  expect([edits, await exportedLqnx(page)]).toEqual([50, first]);
  for (let count = 0; count < edits; count++) await page.keyboard.press("ControlOrMeta+Shift+z");
  expect(await exportedLqnx(page)).toBe(last);
});

async function seriousFaults(page, within = "body") {
  // Axe is large, and would be sent to the page anew for each look.
  const axeSource = (await page.evaluate(() => "axe" in window)) ? ";" : undefined;
  const { violations } = await new AxeBuilder({ page, axeSource })
    .include(within)
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
}

test(
  "axe finds nothing serious in the page, the inspector or the dialogs, in either theme",
  WITH_IDLE_CHECK,
  async ({ page }) => {
    await start(page);
    for (const [theme, element, dialog] of [
      ["light", "buy", "Keyboard shortcuts"],
      ["dark", "WebServer", "Find a command"],
    ] as const) {
      await page.emulateMedia({ colorScheme: theme });
      await selectInOutline(page, element);
      await expect(inspectorField(page, "Name")).toHaveValue(element);
      expect.soft(await seriousFaults(page), theme).toEqual([]);
      await runCommand(page, dialog);
      await page.getByRole("dialog").waitFor();
      expect.soft(await seriousFaults(page, "[role=dialog]"), dialog).toEqual([]);
      await page.keyboard.press("Escape");
    }
  },
);

test("axe finds nothing serious in any pane", WITH_IDLE_CHECK, async ({ page }) => {
  await start(page);
  for (const area of ["Left panel", "Bottom panel", "Side panel"]) {
    if (area === "Side panel") await runCommand(page, "Show Text");
    const region = page.getByRole("region", { name: area });
    const tabs = region.getByRole("tablist", { name: area }).getByRole("tab");
    await tabs.first().waitFor();
    for (const tab of await tabs.all()) {
      await tab.click();
      await expect(region.getByText("Loading…")).toHaveCount(0);
      expect.soft(await seriousFaults(page, `section[aria-label="${area}"]`), await tab.innerText()).toEqual([]);
    }
  }
});

test(
  "the first diagram needs under 400 kB of gzipped script, and nothing comes from another host",
  WITH_IDLE_CHECK,
  async ({ page, baseURL }) => {
    const urls = [];
    page.context().on("request", (request) => urls.push(request.url()));
    await page.addInitScript(() => {
      new MutationObserver((_, observer) => {
        if (!document.querySelector("[data-element]")) return;
        Object.assign(window, { loadedFirst: performance.getEntriesByType("resource").map(({ name }) => name) });
        observer.disconnect();
      }).observe(document, { childList: true, subtree: true });
    });
    await start(page);
    const scripts = (await page.evaluate<string[]>("loadedFirst")).filter((url) => url.endsWith(".js"));
    const sizes = await Promise.all(scripts.map(async (url) => gzipSync(await (await fetch(url)).text()).length));
    const total = sizes.reduce((sum, size) => sum + size);
    expect(total).toBeGreaterThan(100_000);
    expect(total).toBeLessThan(400_000);
    expect(urls.filter((url) => !url.startsWith(baseURL))).toEqual([]);
  },
);
