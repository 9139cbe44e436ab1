import { readModel } from "../src/formats";
import { expect, exportedLqnx, runCommand, solved, start, test } from "./support";

test("a multi-tier model is built from tiers and ASP.NET settings, and solved by MVA-AQL", async ({ page }) => {
  await start(page);
  await runCommand(page, "New multi-tier model");
  const dialog = page.getByRole("dialog");
  const set = async (name, text) => {
    await dialog.getByRole("textbox", { name, exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  await set("minFreeThreads", "40");
  await expect(dialog).toContainText("working threads");
  await expect(dialog.getByRole("button", { name: "Create" })).toBeDisabled();
  await set("minFreeThreads", "15");
  await dialog.getByRole("button", { name: "Remove tier 2" }).click();
  await dialog.getByRole("combobox", { name: "Method" }).selectOption("mva-aql");
  await dialog.getByRole("button", { name: "Create" }).click();

  await expect(page.getByRole("treeitem", { name: "ThreadPool", exact: true })).toBeVisible();
  await solved(page);
  const { model } = readModel(await exportedLqnx(page));
  expect(model.tasks.map(({ name }) => name)).toEqual(["Sessions", "Listener", "ThreadPool", "Web", "Database"]);
  expect(model.tasks[2].multiplicity).toBe(25);
  expect(model.pragmas).toEqual([{ name: "method", value: "mva-aql" }]);
});
