import type { Page } from "@playwright/test";
import { writeModel } from "../src/formats";
import type { Model } from "../src/model/model";
import { entry, sketch, task, users } from "../src/testing/sketch";
import { expect, openFile, runCommand, selectInOutline, setField, start, test, WITH_IDLE_CHECK } from "./support";
import { expectNoLongTask } from "./support/long-tasks";

const open = (page: Page, model: Model): Promise<void> =>
  openFile(page, { name: "model.lqnx", text: writeModel(model, "lqnx").text });

async function setOption(page: Page, name: string, text: string): Promise<void> {
  const field = page.locator(".simulation").getByRole("textbox", { name, exact: true });
  await field.fill(text);
  await field.press("Enter");
}

const widthOf = async (page: Page): Promise<number> =>
  Number(/±([\d.]+)%/.exec((await page.getByTestId("simulation-progress").textContent()) ?? "")?.[1] ?? Infinity);

test("the model is edited during a long simulation, with no long task; intervals narrow, and Stop keeps them", async ({
  page,
}) => {
  await start(page);
  await selectInOutline(page, "WebServer");
  await page.getByRole("tab", { name: "Simulation" }).click();
  await setOption(page, "Precision", "0.001");
  await page.getByRole("button", { name: "Simulate", exact: true }).click();
  const progress = page.getByTestId("simulation-progress");
  await expect(progress).toContainText("±");
  const first = await widthOf(page);
  await expect.poll(() => widthOf(page)).toBeLessThan(0.8 * first);

  await expectNoLongTask(page, async () => {
    for (const threads of ["3", "4", "5"]) {
      await setField(page, "Threads", threads);
      await expect.poll(() => page.getByTestId("status").getAttribute("data-state")).toBe("solved");
    }
  });

  await expect(progress).toHaveAttribute("data-ended", "running");
  await expect(page.getByText("before your last changes")).toBeVisible();
  await page.getByRole("button", { name: "Stop", exact: true }).click();
  await expect(progress).toHaveAttribute("data-ended", "stopped");
});

test(
  "M/M/1: the idle check confirms the solver, and percentiles follow the formula",
  WITH_IDLE_CHECK,
  async ({ page }) => {
    await start(page);
    await open(page, sketch([task("Queue", [entry("job", 1, {}, { arrivalRate: 0.5 })])]));
    await expect(page.getByTestId("check-status")).toHaveText("Confirmed");
    await expect(page.getByRole("img", { name: /^Confirmed by simulation/ }).first()).toBeVisible();
    await page.getByTestId("check-status").click();
    const number = async (id: string): Promise<number> =>
      Number.parseFloat((await page.getByTestId(id).textContent()) ?? "");
    expect(Math.abs((await number("simulated 95th percentile")) / (2 * Math.log(20)) - 1)).toBeLessThan(0.03);
    await setOption(page, "Limit", "2");
    expect(Math.abs((await number("over-limit")) - 100 / Math.E)).toBeLessThan(1);
    await page.getByRole("checkbox", { name: "Check the solver when idle" }).uncheck();
    await expect(page.getByTestId("check-status")).toHaveCount(0);
  },
);

test("a model that the solver refuses is simulated with one click", async ({ page }) => {
  const endless = { scheduling: "inf" } as const;
  const tasks = [task("A", [entry("a", 1, { b: 1 })], endless), task("B", [entry("b", 1, { a: 0.2 })], endless)];
  await start(page);
  await open(page, sketch([users("u", 1, 1, { a: 1 }), ...tasks], { pragmas: [{ name: "cycles", value: "yes" }] }));
  await expect(page.getByText("but the simulator can run it")).toBeVisible();
  await page.getByRole("button", { name: "Simulate", exact: true }).click();
  await expect(page.getByTestId("simulation-progress")).toHaveAttribute("data-ended", "precision");
  await expect(page.locator(".simulation .pane-body")).toHaveAttribute("aria-busy", "false");
  // Each of a and b is visited 1.25 times, and nothing queues.
  expect(
    Math.abs(Number.parseFloat((await page.getByTestId("simulated Mean").textContent()) ?? "") - 2.5),
  ).toBeLessThan(0.06);
});

test("the animation steps, plays and pauses, and keeps still when asked to", async ({ page }) => {
  await start(page);
  await runCommand(page, "Step to the next event");
  await expect(page.getByText("A user begins visit #1.")).toBeVisible();
  const time = async (): Promise<number> => Number(await page.getByTestId("animation-clock").getAttribute("data-time"));
  await page.getByRole("combobox", { name: "Speed" }).selectOption("16");
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await expect(page.getByTestId("timeline")).toBeVisible();
  await expect(page.locator('[data-testid=performance] [data-doing="queued"]').first()).toBeAttached();
  const dot = page.locator(".flight circle").last();
  await expect(dot).toHaveCSS("animation-name", "fly");
  await page.getByRole("button", { name: "Pause", exact: true }).click();
  const paused = await time();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect(dot).toHaveCSS("display", "none");
  expect(await time()).toBe(paused);
  await page.getByRole("button", { name: "Step", exact: true }).click();
  await expect.poll(time).toBeGreaterThan(paused);
});
