import { expect, setField, solved, start, test, WITH_IDLE_CHECK } from "./support";
import { click, drag, drawn, restingPlaceOf, spot } from "./support/canvas";

test("the tutorial can be followed word for word, beside the editor", WITH_IDLE_CHECK, async ({ page }) => {
  const choose = async (menu, item) => {
    await page.getByRole("menuitem", { name: menu, exact: true }).click();
    await page
      .getByRole("menu")
      .getByRole("menuitem", { name: new RegExp(`^${item}`) })
      .click();
  };
  const fill = async (fields) => {
    for (const [label, text] of Object.entries(fields)) await setField(page, label, text);
  };
  const fromMenuOfThreads = async (item) => {
    await page.getByRole("button", { name: "Options for Threads" }).click();
    await page.getByRole("menuitem", { name: item }).click();
  };
  const responseTime = async () => Number.parseFloat(await page.getByTestId("response-time").innerText());
  const deselect = async () => click(page, await spot(page, 0.02, 0.5));
  // The diagram lays itself out after each edit.
  const atRest = (key) => restingPlaceOf(page, key);
  const manual = page.getByRole("region", { name: "Manual" });
  await start(page);
  await choose("Help", "Tutorial");
  await expect(manual).toContainText("Add the customers");

  await choose("File", "New model");
  await expect(page.getByTestId("status")).toHaveText("Empty model");
  await choose("Insert", "Add users");
  await fill({ Name: "Customers", Users: "60", "Think time": "3" });
  for (const [task, Name, Demand] of [
    ["Web", "page", "0.02"],
    ["Database", "query", "0.01"],
    ["Payments", "charge", "0.2"],
  ]) {
    await choose("Insert", "Add task");
    await fill({ Name: task });
    await click(page, await atRest(`entry:${task}_entry`));
    await fill({ Name, Demand });
  }
  await click(page, await atRest("task:Payments"));
  await fill({ Threads: "inf" });
  await click(page, await atRest("processor:Payments_cpu"));
  await fill({ Cores: "inf" });
  for (const [from, to] of [
    ["Customers_entry", "page"],
    ["page", "query"],
    ["page", "charge"],
  ]) {
    await drag(page, await atRest(`entry:${from}`), `entry:${to}`);
    await expect(drawn(page, `sync:phase:${from}:1:${to}`)).toBeVisible();
  }
  await click(page, await atRest("entry:page"));
  await fill({ "Calls to query": "2" });
  await click(page, await atRest("entry:Customers_entry"));
  await page.getByRole("button", { name: "Variability and delays" }).click();
  await page.getByRole("combobox", { name: "Calls made" }).selectOption("Exact number");

  await deselect();
  await solved(page);
  expect(await responseTime()).toBeCloseTo(11.4, 1);
  await click(page, await atRest("task:Web"));
  await fill({ Threads: "$threads" });
  await fromMenuOfThreads("Sweep this");
  await expect(page.locator(".recharts-surface").first()).toBeVisible();
  await fromMenuOfThreads("Show its slider");
  await page.getByLabel("Value of $threads").fill("7");
  await page.keyboard.press("Enter");
  await deselect();
  await solved(page);
  expect(await responseTime()).toBeLessThan(0.31);
  await choose("Analyse", "Simulate");
  await expect(page.getByTestId("response-time")).toContainText("±");

  await manual.getByRole("button", { name: "Insights" }).click();
  await expect(manual.getByRole("heading", { name: "Results and insights" })).toBeInViewport();
  await manual.getByRole("button", { name: "All pages" }).click();
  await manual.getByRole("button", { name: "Modelling reference" }).click();
  await expect(manual.getByRole("heading", { name: "Modelling reference" })).toBeInViewport();
});
