import {
  downloaded,
  expect,
  runCommand,
  selectInOutline,
  setField,
  solved,
  start,
  test,
  WITH_IDLE_CHECK,
} from "./support";
import { boxOf } from "./support/canvas";
import { expectNoLongTask } from "./support/long-tasks";

const progress = (page) => page.getByTestId("run-progress");
const done = (page) => expect(progress(page)).toHaveAttribute("data-state", "done");
const rows = async (page) => Number(await progress(page).getAttribute("data-rows"));
const curves = (page) => page.locator(".chart .recharts-line-curve");
const builder = (page) => page.getByRole("tabpanel", { name: "Experiment" });

async function fill(page, label, text) {
  await page.getByRole("textbox", { name: label, exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

async function add(page, button, choice) {
  await builder(page).getByRole("button", { name: button }).click();
  await page.getByRole("option", { name: choice }).click();
}

async function build(page, kind) {
  await runCommand(page, "Build an experiment");
  await page.getByLabel("Kind of experiment").selectOption({ label: kind });
}

async function run(page) {
  await builder(page).getByRole("button", { name: "Run" }).click();
  await done(page);
}

test("Sweep this gives a curve in two clicks, whose points can be shown, compared and exported", async ({ page }) => {
  await start(page);
  await selectInOutline(page, "Customers");
  await page.getByRole("button", { name: "Options for Users" }).click();
  await page.getByRole("menuitem", { name: "Sweep this" }).click();
  await done(page);
  await expect(curves(page)).toHaveCount(1);

  const save = (format) =>
    downloaded(page, async () => {
      await page.getByRole("button", { name: "Export the chart" }).click();
      await page.getByRole("menuitem", { name: format }).click();
    });
  const [head, ...lines] = (await save("CSV")).trim().split("\n");
  expect([head, lines.length]).toEqual(["$customers,visit response time (s)", 60]);
  const svg = await save("SVG");
  expect(svg).toContain("visit response time");
  expect(svg).not.toContain("var(");
  expect(await save("PNG")).toContain("PNG");

  const [x, y] = lines[9].split(",").map(Number);
  await page.getByRole("button", { name: "Measured values" }).click();
  await page.getByRole("textbox", { name: "Measured values" }).fill(`users\ttime\n${x}\t${y + 0.25}\n9999\t1`);
  await page.getByRole("button", { name: "Overlay" }).click();
  const errors = page.getByRole("region", { name: "Errors against the measurements" });
  await expect(errors).toContainText("Mean absolute error 0.25");
  await expect(errors).toContainText("1 of 2 values lie outside");
  await expect(errors.locator(".recharts-bar-rectangle path")).toHaveCount(1);

  const curve = await boxOf(curves(page));
  await page.mouse.click(curve.x + curve.width, curve.y);
  await expect(page.getByText("The diagram shows $customers = 180")).toBeVisible();
  await solved(page);
  await expect(page.locator("[data-element='task:Customers']").first()).toContainText("{$customers = 180}");

  await selectInOutline(page, "WebServer");
  await setField(page, "Threads", "4");
  await build(page, "Sweep");
  await run(page);
  await page.getByRole("checkbox", { name: /^Run 1/ }).check();
  await expect(curves(page)).toHaveCount(2);
  await page.getByRole("checkbox", { name: "Log Y" }).check();
  await expect(page.locator(".recharts-yAxis-tick-labels").first()).toContainText("0.1");
});

test(
  "the chart grows during 10,000 points while a task is dragged, and Stop keeps the points",
  WITH_IDLE_CHECK,
  async ({ page }) => {
    await start(page);
    await build(page, "Sweep");
    await run(page);
    // An idle loop slows each point, so that the run outlasts the drag on any machine.
    await page.getByRole("button", { name: "Edit as LQX" }).click();
    await page.getByRole("button", { name: "Run", exact: true }).waitFor();
    await page.locator(".view-lines").click();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(
      'foreach (n in range(1, 10000)) { $customers = 1 + n % 100; solve(); for (i = 0; i < 100000; i += 1); plot(n, task("Customers").throughput); }',
    );
    await page.keyboard.press("ControlOrMeta+Enter");
    await expect(progress(page)).toHaveAttribute("data-state", "running");
    await expect(curves(page)).toHaveCount(1);
    await solved(page);

    const [early, earlyCurve] = [await rows(page), await curves(page).getAttribute("d")];
    const task = page.locator("[data-element='task:Database']").first();
    const from = await task.boundingBox();
    await expectNoLongTask(page, async () => {
      await page.mouse.move(from.x + from.width / 2, from.y + from.height - 6);
      await page.mouse.down();
      await page.mouse.move(from.x + from.width / 2 + 60, from.y + from.height + 20, { steps: 30 });
      await page.mouse.up();
      await expect.poll(() => rows(page)).toBeGreaterThan(early + 50);
      await expect.poll(() => curves(page).getAttribute("d")).not.toBe(earlyCurve);
    });
    expect((await task.boundingBox()).x).toBeGreaterThan(from.x + 30);

    await expect(progress(page)).toHaveAttribute("data-state", "running");
    await page.getByRole("button", { name: "Stop" }).last().click();
    await expect(progress(page)).toHaveAttribute("data-state", "stopped");
    const kept = await rows(page);
    expect(kept).toBeGreaterThan(early + 50);
    expect(kept).toBeLessThan(10_000);
    await page.waitForTimeout(400);
    expect(await rows(page)).toBe(kept);
    await expect(curves(page)).toHaveCount(1);
  },
);

test("two factors give curves and a heat map, and the simulator is drawn over the solver", async ({ page }) => {
  await start(page);
  await build(page, "Sweep");
  await add(page, "Add a factor", "WebServer threads");
  await run(page);
  await expect(curves(page)).toHaveCount(3);
  await page.getByLabel("Kind of chart").selectOption("heat");
  await expect(page.locator(".chart-cells path").nth(10)).toBeVisible();

  await page.getByRole("button", { name: "Remove WebServer threads" }).click();
  await fill(page, "$customers points", "3");
  await page.getByRole("button", { name: "Both" }).click();
  await run(page);
  await expect(page.locator(".chart-legend li")).toHaveText(["solved", "simulated"]);
  await expect(page.locator(".recharts-area-area")).toHaveCount(1);
});

test("the builder runs the other four kinds, and each as LQX", async ({ page }) => {
  await start(page);
  const messages = page.getByRole("list", { name: "Messages of the run" });
  const firstBar = page.locator(".recharts-yAxis-tick-labels title").first();
  await build(page, "Factorial design");
  await run(page);
  await expect(firstBar).toHaveText("WebServer threads");
  await build(page, "Sensitivity");
  await run(page);
  await expect(firstBar).toHaveText(/^(browse|read) demand$/);
  await build(page, "Model iteration");
  await run(page);
  await expect(messages).toContainText("Settled: Customers think time =");
  await build(page, "Search");
  await run(page);
  await expect(messages).toContainText(/The most with visit response time ≤ [\d.]+: \$customers = \d+/);

  const answer = await messages.textContent();
  await page.getByRole("button", { name: "Edit as LQX" }).click();
  await expect(page.locator(".view-lines")).toContainText("function meets");
  await runCommand(page, "Run the program");
  await expect(page.getByLabel("Run", { exact: true })).toHaveValue("5");
  await done(page);
  await page.getByRole("button", { name: "Console" }).click();
  await expect(page.getByRole("log")).toContainText(answer.trim());
});
