import type { Page } from "@playwright/test";
import { corpusPath, hasCorpus } from "../src/testing/corpus";
import { expect, openFile, runCommand, solved, start, test, WITH_IDLE_CHECK } from "./support";
import { drag, drawn, placeOf, spot } from "./support/canvas";
import { expectNoLongTask } from "./support/long-tasks";

test.skip(!hasCorpus, "The corpus is not beside the checkout.");

/** The labels as the browser has set them: those that overlap or leave the canvas, and the smallest task name. */
function measureLabels(page: Page) {
  return page.evaluate(() => {
    const frame = document.querySelector(".canvas").getBoundingClientRect();
    const labels = [...document.querySelectorAll(".canvas .drawing text")].map((text) => {
      const { left, right, top, bottom, height } = text.getBoundingClientRect();
      // A line's box is taller than its letters.
      return { text, left, right, top: top + height / 8, bottom: bottom - height / 8, height };
    });
    const flaws = labels.flatMap((a, at) => [
      ...(a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom
        ? [`${a.text.textContent} is out of view`]
        : []),
      ...labels
        .slice(at + 1)
        .filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        .map((b) => `${a.text.textContent} overlaps ${b.text.textContent}`),
    ]);
    const names = labels.filter(({ text }) => text.matches(".font-title"));
    return { flaws, count: labels.length, smallestName: Math.min(...names.map(({ height }) => height)) };
  });
}

for (const [folder, name] of [
  ["carleton", "91-cs3-1"],
  ["bookstore", "b-10"],
]) {
  test(`${name} opens legibly and is solved`, WITH_IDLE_CHECK, async ({ page }) => {
    await start(page);
    await openFile(page, corpusPath(folder, `${name}.lqnx`));
    await solved(page);
    await expect(page.getByTestId("bottleneck")).toBeVisible();
    const overview = await measureLabels(page);
    expect(overview.flaws).toEqual([]);
    expect(overview.smallestName).toBeGreaterThan(8);

    await page.setViewportSize({ width: 2000, height: 1500 });
    await runCommand(page, "Show or hide the bottom panel");
    await expect(page.locator("[data-caption]").first()).toBeVisible();
    await expect.poll(async () => (await measureLabels(page)).flaws).toEqual([]);
    expect((await measureLabels(page)).count).toBeGreaterThanOrEqual(overview.count);
  });
}

test(
  "panning, zooming and dragging 250 tasks never holds the main thread for 100 ms",
  WITH_IDLE_CHECK,
  async ({ page }) => {
    await start(page);
    await openFile(page, corpusPath("speed", "tasks-250.lqnx"));
    await solved(page);
    await expect(page.locator(".react-flow__node")).toHaveCount(254);
    const middle = await spot(page, 0.5, 0.5);
    const wheel = async (times: number, x: number, y: number) => {
      await page.mouse.move(middle.x, middle.y);
      for (let turn = 0; turn < times; turn++) await page.mouse.wheel(x, y);
      // The page takes wheel events a frame or two after they are sent.
      await page.evaluate(async () => {
        for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
      });
    };
    const zoom = async (times: number, y: number) => {
      await page.keyboard.down("Control");
      await wheel(times, 0, y);
      await page.keyboard.up("Control");
    };
    const captions = () => page.locator("[data-caption]").count();
    const dragTask = async (near: boolean) => {
      const key = await page.evaluate(({ x, y }) => {
        const away = (part: Element) =>
          Math.hypot(part.getBoundingClientRect().x - x, part.getBoundingClientRect().y - y);
        return [...document.querySelectorAll(".part[data-element^='task:']")]
          .sort((a, b) => away(a) - away(b))[0]
          .getAttribute("data-element");
      }, middle);
      // Detail comes a moment after the view, and moves the task's name.
      if (near) await page.locator(`[data-id="${key}"] .caller`).first().waitFor();
      const from = await placeOf(page, key);
      await drag(page, from, { x: from.x + 60, y: from.y + 25 }, 8);
      await expect.poll(async () => (await placeOf(page, key)).y).toBeGreaterThan(from.y + 10);
      await expect(drawn(page, key)).toBeVisible();
    };

    await expectNoLongTask(page, async () => {
      await wheel(3, 30, 20);
      await dragTask(false);
      await zoom(8, -200);
      await expect.poll(captions).toBeGreaterThan(0);
      await wheel(6, 240, 80);
      await dragTask(true);
      await zoom(8, 200);
      await expect.poll(captions).toBe(0);
    });
  },
);
