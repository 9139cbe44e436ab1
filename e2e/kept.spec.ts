import { readFileSync } from "node:fs";
import { downloaded, expect, runCommand, selectInOutline, setField, showTab, solved, start, test } from "./support";
import { boxOf } from "./support/canvas";
import { keptKinds, store } from "./support/storage";

const curve = (page) => page.locator(".chart .recharts-line-curve");
const changes = (page) => page.getByText("Changes from the baseline");

async function pickLastPoint(page) {
  const { x, y, width } = await boxOf(curve(page));
  await page.mouse.click(x + width, y);
}

test("runs and the baseline outlast a reload, stay with their model, and go when they are discarded", async ({
  page,
}) => {
  const csv = () =>
    downloaded(page, async () => {
      await page.getByRole("button", { name: "Export the chart" }).click();
      await page.getByRole("menuitem", { name: "CSV" }).click();
    });
  await start(page);
  // The first example is not stored until it has something to keep.
  await runCommand(page, "Pin these results");
  await expect.poll(() => keptKinds(page)).toEqual(["baseline"]);
  await selectInOutline(page, "WebServer");
  await setField(page, "Threads", "4");
  await selectInOutline(page, "Customers");
  await page.getByRole("button", { name: "Options for Users" }).click();
  await page.getByRole("menuitem", { name: "Sweep this" }).click();
  await expect.poll(() => keptKinds(page)).toEqual(["baseline", "run"]);
  await page.keyboard.press("Escape");
  await solved(page);
  const [points, change] = [await csv(), await page.locator("[data-element='task:Customers']").first().textContent()];
  expect(change).toMatch(/X \+[\d.]+%/);

  await page.reload();
  await expect(page.locator("[data-element='task:Customers']").first()).toHaveText(change);
  expect(await csv()).toBe(points);
  await pickLastPoint(page);
  await expect(page.getByText("The diagram shows $customers = 180")).toBeVisible();

  await runCommand(page, "New model");
  await expect(page.getByTestId("status")).toHaveText("Empty model");
  await runCommand(page, "Your models");
  await page.getByRole("button", { name: /^Web shop/ }).click();
  await expect(changes(page)).toBeVisible();
  await expect(page.getByLabel("Run", { exact: true }).locator("option")).toHaveCount(1);

  await page.getByRole("button", { name: "Discard this run" }).click();
  await runCommand(page, "Unpin the baseline");
  await expect.poll(() => keptKinds(page)).toEqual([]);
});

test("a run, its measurements and a baseline of the first stored form still open", async ({ page }) => {
  await start(page);
  await showTab(page, "Runs");
  await store(page, JSON.parse(readFileSync("e2e/fixtures/kept-1.json", "utf8")));
  await start(page);
  await expect(page.getByLabel("Run", { exact: true })).toHaveText("Run 3: Sweep of job demand");
  await expect(page.getByTestId("run-progress")).toHaveAttribute("data-rows", "3");
  await expect(page.getByRole("region", { name: "Errors against the measurements" })).toContainText("error 0.5");
  // One user thinks for 1. The demand was 1 in the baseline, and is 3.
  await expect(page.getByTestId("throughput")).toHaveText(/0\.25.*−50%/);
  await pickLastPoint(page);
  await expect(page.locator("[data-element='entry:job']").first()).toContainText("[4]");
});
