import type { Page } from "@playwright/test";
import { readModel } from "../src/formats";
import { downloaded, expect, exportedLqnx, openFile, runCommand, setField, solved, start, test } from "./support";
import { choose, click, dotOf, drag, drawn, placeOf, retype, spot } from "./support/canvas";

async function startEmpty(page: Page): Promise<void> {
  await start(page);
  await runCommand(page, "New model");
  await expect(page.locator(".canvas .part")).toHaveCount(0);
}

const exported = async (page: Page) => readModel(await exportedLqnx(page)).model;
const throughput = async (page: Page) => Number.parseFloat(await page.getByTestId("result Throughput").innerText());

/** Exact mean value analysis of one class of users and some queues. */
function exactThroughput(users: number, think: number, demands: number[]): number {
  let queues = demands.map(() => 0);
  let flow = 0;
  for (let population = 1; population <= users; population++) {
    const times = demands.map((demand, at) => demand * (1 + queues[at]));
    flow = population / times.reduce((sum, time) => sum + time, think);
    queues = times.map((time) => time * flow);
  }
  return flow;
}

test("users, a web server and a database are drawn, solved, exported and opened again", async ({ page }) => {
  await startEmpty(page);
  await choose(page, await spot(page, 0.35, 0.12), "Add users");
  await choose(page, await spot(page, 0.35, 0.42), "Add task");
  await retype(page, "task:server", "server", "web");
  await setField(page, "Threads", "inf");
  await drag(page, "entry:users_entry", "entry:web_entry");
  await drag(page, "entry:web_entry", await spot(page, 0.35, 0.7));
  await retype(page, "task:server", "server", "database");
  await setField(page, "Threads", "inf");
  await retype(page, "entry:web_entry", "[", "0.1");
  await retype(page, "entry:database_entry", "[", "0.04");
  await retype(page, "sync:phase:web_entry:1:database_entry", "(", "2");
  await solved(page);
  await click(page, "task:users");
  const exact = exactThroughput(10, 1, [0.1, 0.08]);
  expect(await throughput(page)).toBe(Number(exact.toPrecision(4)));
  await expect(drawn(page, "task:users")).toContainText(`X ${exact.toPrecision(3)}`);

  const text = await exportedLqnx(page);
  await page.reload();
  await solved(page);
  expect(await exportedLqnx(page)).toBe(text);
  await runCommand(page, "New model");
  await openFile(page, { name: "drawn.lqnx", text });
  await solved(page);
  await click(page, "task:users");
  expect(await throughput(page)).toBe(Number(exact.toPrecision(4)));
  expect({ ...(await exported(page)), name: "" }).toEqual({ ...readModel(text).model, name: "" });
});

test("a fork and its join are built with the mouse", async ({ page }) => {
  await startEmpty(page);
  await runCommand(page, "Show or hide the bottom panel");
  await choose(page, await spot(page, 0.4, 0.08), "Add users");
  await retype(page, "task:users", "{", "1");
  await drag(page, "entry:users_entry", await spot(page, 0.4, 0.26));
  await choose(page, "entry:server_entry", "Convert phases to activities");
  await retype(page, "activity:server:server_entry_ph1", "server_entry_ph1", "begin");
  await choose(page, "activity:server:begin", "Add parallel branches (&)");
  await retype(page, "activity:server:begin", "[", "0");
  for (const branch of ["a1", "a2"]) await retype(page, `activity:server:${branch}`, "[", "1");
  await click(page, "processor:server_cpu");
  await setField(page, "Cores", "2");
  await solved(page);
  await click(page, "task:users");
  // The longer of two exponential branches of mean 1 takes 1.5, and the user thinks for 1.
  expect(await throughput(page)).toBeCloseTo(1 / 2.5, 2);

  // A third branch by dragging: out of the first activity, and into the last.
  await drag(page, await dotOf(page, "activity:server:begin"), "task:server");
  await drag(page, "activity:server:a4", "activity:server:a3");
  await drag(page, await dotOf(page, "activity:server:a4"), await spot(page, 0.8, 0.85));
  const { tasks } = await exported(page);
  expect(tasks[1].precedences).toMatchObject([
    { from: ["begin"], fork: "and", to: [{ activity: "a1" }, { activity: "a2" }, { activity: "a4" }] },
    { join: "and", from: ["a1", "a2", "a4"], to: [{ activity: "a3" }] },
  ]);
  expect(tasks[1].activities.at(-1).calls).toMatchObject([{ to: "server2_entry" }]);

  // Held by its body, an activity moves, and the rest stays. So it does with the keys.
  const [held, other] = [await placeOf(page, "activity:server:a1"), await placeOf(page, "activity:server:a2")];
  const offsets = async () => [
    Math.round(((await placeOf(page, "activity:server:a1")).x - held.x) / 10),
    Math.abs(Math.round(((await placeOf(page, "activity:server:a2")).x - other.x) / 10)),
  ];
  await drag(page, held, { x: held.x - 124, y: held.y });
  await expect.poll(offsets).toEqual([-12, 0]);
  await page.keyboard.press("Shift+ArrowLeft");
  await expect.poll(offsets).toEqual([-13, 0]);
  expect((await exported(page)).diagram.positions).toHaveProperty("activity:server:a1");
  for (const _ of ["keys", "drag"]) await runCommand(page, "Undo");
  expect(await placeOf(page, "activity:server:a1")).toEqual(held);

  await choose(page, "task:server", "Fold activities");
  await expect(drawn(page, "activity:server:a1")).toHaveCount(0);
  await expect(drawn(page, "entry:server_entry")).toContainText("[Σ 2.01 s]");
});

test("calls, entries and tasks are moved by dragging, and each gesture is one undo step", async ({ page }) => {
  await start(page);
  const before = await exportedLqnx(page);
  const handle = async (kind: string) => {
    const { x, y, width, height } = await page.locator(`[data-handle=${kind}]`).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  await click(page, "sync:phase:browse:1:read");
  await drag(page, await handle("head"), "entry:write");
  await expect(drawn(page, "sync:phase:browse:1:write")).toContainText("(2)");
  await drag(page, "task:Database", "processor:web_cpu");
  await click(page, "entry:read");
  await drag(page, await handle("entry"), await spot(page, 0.1, 0.7));
  const goal = await spot(page, 0.2, 0.2);
  await drag(page, "task:Customers", goal);
  expect(Math.abs((await placeOf(page, "task:Customers")).x - goal.x)).toBeLessThan(12);
  const { tasks } = await exported(page);
  expect(
    Object.fromEntries(
      tasks.map(({ name, processor, entries }) => [name, [processor, ...entries.map((entry) => entry.name)]]),
    ),
  ).toMatchObject({
    Database: ["web_cpu", "write"],
    server: ["server_cpu", "read"],
  });
  for (let step = 0; step < 4; step++) await page.keyboard.press("ControlOrMeta+z");
  expect(await exportedLqnx(page)).toBe(before);

  await drag(page, "entry:read", "entry:visit");
  await expect(page.getByText("who make calls and accept none")).toBeVisible();
  await retype(page, "entry:read", "[", "fast");
  await expect(page.getByRole("alert").filter({ hasText: "is not a number" })).toBeVisible();
  await page.keyboard.press("Escape");
  expect(await exportedLqnx(page)).toBe(before);
});

test("a box selects, and the selection is aligned, and pasted into another tab", async ({ page, context }) => {
  await start(page);
  const top = (await placeOf(page, "entry:browse")).y - 45;
  await drag(page, { x: (await spot(page, 0.03, 0)).x, y: top }, await spot(page, 0.9, 0.99));
  await page.keyboard.press("ControlOrMeta+c");
  await choose(page, "task:Database", "Align", "Align left");
  const { positions } = (await exported(page)).diagram;
  expect(positions["task:Database"].x).toBe(positions["task:WebServer"].x);

  const other = await context.newPage();
  await startEmpty(other);
  await click(other, await spot(other, 0.5, 0.2));
  await other.keyboard.press("ControlOrMeta+v");
  await expect(drawn(other, "sync:phase:buy:1:write")).toBeVisible();
  expect((await exported(other)).tasks.map(({ name }) => name)).toEqual(["WebServer", "Database"]);
  await click(other, "task:Database");
  await other.keyboard.press("ControlOrMeta+d");
  await expect(drawn(other, "entry:read2")).toBeVisible();
  await other.keyboard.press("Delete");
  await expect(drawn(other, "entry:read2")).toHaveCount(0);
});

test("a task that is dragged into a capped group stops at the cap, and is free again outside it", async ({ page }) => {
  await start(page);
  // Without room of its own, the frame would push the task out of view.
  for (const _ of [1, 2]) await page.getByRole("button", { name: "Zoom out" }).click();
  await choose(page, await spot(page, 0.02, 0.62), "Add group");
  await retype(page, "group:group", "share", "20%");
  await choose(page, "group:group", "Its share is a cap");
  const caption = await placeOf(page, "group:group");
  const home = await placeOf(page, "task:Database");
  await drag(page, "task:Database", { x: caption.x + 100, y: caption.y + 55 });
  await solved(page);
  await expect(drawn(page, "group:group")).toContainText("cap 20%");
  const use = Number(/uses ([\d.]+)%/.exec((await drawn(page, "group:group").textContent()) ?? "")?.[1]);
  expect(use).toBeGreaterThan(19);
  expect(use).toBeLessThanOrEqual(20);

  await drag(page, "task:Database", { x: home.x + 160, y: home.y });
  await solved(page);
  expect((await exported(page)).tasks.find(({ name }) => name === "Database")).not.toHaveProperty("group");
});

test("a timeout is added to a call, and success falls in both engines as it is shortened", async ({ page }) => {
  await start(page);
  await choose(page, "sync:phase:visit:1:browse", "Add decision", "Timeout");
  const success = async (): Promise<number> => {
    const label = page.locator("[data-caption][data-element='decision:timeout']", { hasText: /success[\d>]/ });
    return Number(
      /success>?([\d.]+)%$/.exec(
        (await label.filter({ has: page.locator("text", { hasText: /^success$/ }) }).textContent()) ?? "",
      )?.[1],
    );
  };
  const menu = await page.getByRole("button", { name: 'Menu of decision "timeout"' }).boundingBox();
  expect(menu.x + menu.width, "its menu covers none of it").toBeLessThan(
    (await page.locator(".part[data-element='decision:timeout']").boundingBox()).x,
  );
  const figures: number[][] = [];
  for (const timeout of ["0.5", "0.1"]) {
    await retype(page, "decision:timeout", "wait", timeout);
    await solved(page);
    const analytic = await success();
    await runCommand(page, "Simulate");
    await expect(page.getByTestId("simulation-progress")).toHaveAttribute("data-ended", /precision|budget/);
    await expect(page.getByTestId("result Success")).toContainText("±");
    figures.push([analytic, await success()]);
  }
  for (const engine of [0, 1]) expect(figures[1][engine]).toBeLessThan(figures[0][engine] - 5);
  for (const [analytic, simulated] of figures) expect(Math.abs(analytic - simulated)).toBeLessThan(5);
});

test("a fault is marked on its element, and the old numbers are struck out", async ({ page }) => {
  await start(page);
  await expect(page.getByTestId("bottleneck")).toContainText("bottleneck");
  await drag(page, "entry:read", "entry:browse");
  await expect(page.locator(".sign.error").first()).toBeVisible();
  await expect(page.getByText("Results are out of date")).toBeVisible();
  await expect(page.locator(".canvas .font-result").first()).toHaveCSS("text-decoration-line", "line-through");
  await expect(page.getByTestId("bottleneck")).toHaveCount(0);
});

test("the keys select, rename and move, and a request's path is highlighted", async ({ page }) => {
  await start(page);
  await page.getByRole("application", { name: "Diagram" }).focus();
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await page.keyboard.type("arrive");
  await page.keyboard.press("Tab");
  await page.keyboard.type("0.5");
  await page.keyboard.press("Enter");
  await expect(drawn(page, "entry:arrive")).toContainText("[0.5 s]");
  const before = await placeOf(page, "entry:arrive");
  await page.keyboard.press("Shift+ArrowLeft");
  await expect.poll(async () => (await placeOf(page, "entry:arrive")).x).toBeLessThan(before.x);

  await click(page, "entry:browse");
  await page.keyboard.press("h");
  await expect(drawn(page, "entry:write")).toHaveClass(/dimmed/);
  await expect(drawn(page, "entry:read")).not.toHaveClass(/dimmed/);
});

test.describe("on a tablet", () => {
  test.use({ hasTouch: true, viewport: { width: 1024, height: 768 } });

  test("a finger draws a call, moves a task and opens a menu", async ({ page, context }) => {
    await start(page);
    const session = await context.newCDPSession(page);
    const swipe = async (from: { x: number; y: number }, to: { x: number; y: number }) => {
      await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [from] });
      for (const share of [0.2, 0.5, 1]) {
        const touchPoints = [{ x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share }];
        await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints });
      }
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    await swipe(await placeOf(page, "entry:browse"), await placeOf(page, "entry:write"));
    await expect(drawn(page, "sync:phase:browse:1:write")).toBeVisible();
    const before = await placeOf(page, "task:Database");
    await swipe(before, { x: before.x - 120, y: before.y });
    await expect.poll(async () => (await placeOf(page, "task:Database")).x).toBeLessThan(before.x - 60);
    await page.getByRole("button", { name: 'Menu of task "Database"' }).tap();
    await page.getByRole("menuitem", { name: "Add entry" }).tap();
    await expect(drawn(page, "entry:Database_entry")).toBeVisible();
  });
});

test("a hostile name stays text on the canvas and in the SVG, and the PNG is a picture", async ({ page }) => {
  const name = '<b>&"=1+1';
  await start(page);
  await retype(page, "task:Database", "Database", name);
  await solved(page);
  await expect(drawn(page, `task:${name}`)).toContainText(name);
  await expect(page.locator(".canvas b")).toHaveCount(0);

  await runCommand(page, "Export diagram as SVG");
  const svg = await downloaded(page, () => page.getByRole("button", { name: "Download SVG" }).click());
  const parsed = await page.evaluate((text) => {
    const figure = new DOMParser().parseFromString(text, "image/svg+xml");
    return {
      odd: figure.querySelectorAll("parsererror, b, image, foreignObject").length,
      texts: [...figure.querySelectorAll("text")].map((one) => one.textContent),
    };
  }, svg);
  expect(parsed.odd).toBe(0);
  expect(parsed.texts).toEqual(
    expect.arrayContaining([name, ...(await page.locator(".canvas .part text").allTextContents())]),
  );

  await runCommand(page, "Export diagram as PNG");
  const png = await downloaded(page, () => page.getByRole("button", { name: "Download PNG" }).click());
  expect(png.slice(1, 4)).toBe("PNG");
  expect(png.length).toBeGreaterThan(20_000);
});
