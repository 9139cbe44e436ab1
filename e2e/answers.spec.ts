import { writeModel } from "../src/formats";
import { calls, entry, phase, sketch, task, users } from "../src/testing/sketch";
import {
  downloaded,
  expect,
  inspectorField,
  openFile,
  runCommand,
  selectInOutline,
  setField,
  showTab,
  solved,
  start,
  test,
  WITH_IDLE_CHECK,
} from "./support";

const throughput = async (page) => Number.parseFloat(await page.getByTestId("throughput").innerText());

test("a suggestion does what it promised, seen against the baseline", async ({ page }) => {
  await start(page);
  await runCommand(page, "Pin these results");
  await showTab(page, "Insights");
  await expect(page.getByRole("region", { name: "Bottleneck" })).toContainText(
    'The bottleneck is the thread pool of "WebServer"',
  );
  const suggestion = page.getByRole("listitem").filter({ hasText: "WebServer: threads 2 → 4" });
  const [, promised] = /Throughput\s(\+[\d.]+%)/.exec(await suggestion.innerText());
  await suggestion.getByRole("button").click();
  await expect(page.getByTestId("throughput")).toContainText(promised);
});

test("a slider solves as it moves, and one drag is one undo step", async ({ page }) => {
  await start(page);
  const before = await throughput(page);
  await showTab(page, "Parameters");
  const { x, y, width, height } = await page.getByRole("slider").boundingBox();
  await page.mouse.move(x + width / 4, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x, y + height / 2, { steps: 5 });
  // One customer: a think time of 10 s and demands of 0.37 s.
  await expect.poll(() => throughput(page)).toBeCloseTo(1 / 10.37, 4);
  await page.mouse.up();
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => throughput(page)).toBe(before);
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
});

test("fields take decimal commas and parameters, for several elements at once", async ({ page }) => {
  await start(page);
  await selectInOutline(page, "browse");
  await page.getByRole("treeitem", { name: "buy" }).click({ modifiers: ["ControlOrMeta"] });
  await expect(inspectorField(page, "Demand")).toHaveAttribute("placeholder", "Mixed");
  await setField(page, "Demand", "1,500");
  await expect(page.getByRole("alert")).toContainText("decimals or thousands");
  await setField(page, "Demand", "0,05");
  await expect(inspectorField(page, "Demand")).toHaveValue("0.05");
  await page.getByRole("button", { name: "Options for Demand" }).click();
  await page.getByRole("menuitem", { name: "Make a $parameter" }).click();
  await expect(inspectorField(page, "Demand")).toHaveValue("$demand");
  await expect(page.getByRole("slider", { name: "$demand" })).toHaveValue("0.05");
});

test("a table takes a paste from a spreadsheet", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await start(page);
  await showTab(page, "Tables");
  await page.getByRole("textbox", { name: "Demand, row 4" }).focus();
  await page.evaluate(() => navigator.clipboard.writeText("0,02\r\n0,03\r\n"));
  await page.keyboard.press("ControlOrMeta+v");
  await expect(page.getByRole("textbox", { name: "Demand, row 4" })).toHaveValue("0.02");
  await expect(page.getByRole("textbox", { name: "Demand, row 5" })).toHaveValue("0.03");
});

test("numbers of a model that can no longer be solved are marked, and cannot be exported", async ({ page }) => {
  await start(page);
  await selectInOutline(page, "Customers");
  await setField(page, "Users", "$customers / 7");
  await expect(page.getByRole("region", { name: "Bottom panel" })).toContainText("Out of date");
  await expect(page.locator(".stale").getByRole("table")).toBeVisible();
  await page.getByRole("button", { name: "Export results" }).click();
  await expect(page.getByRole("menuitem", { name: /CSV/ })).toBeDisabled();
});

test("results that did not converge say so", async ({ page }) => {
  // Stands in for a hard model, so that the test outlives the solver's improvements.
  await page.addInitScript(() => {
    const read = Object.getOwnPropertyDescriptor(MessageEvent.prototype, "data").get;
    Object.defineProperty(MessageEvent.prototype, "data", {
      get() {
        const data = read.call(this);
        if (data?.value?.results) data.value.results.converged = false;
        return data;
      },
    });
  });
  await page.goto("./");
  await expect(page.getByTestId("status")).toHaveText("Not converged");
  await expect(page.getByRole("region", { name: "Bottom panel" }).getByRole("alert")).toContainText("do not rely");
  await expect(page.getByRole("region", { name: "Inspector" }).getByRole("alert")).toContainText("do not rely");
});

test("a hostile name stays text everywhere in the page, and in the CSV", WITH_IDLE_CHECK, async ({ page }) => {
  const name = '<b>&"=1+1';
  await start(page);
  await setField(page, "Name", name);
  await expect(page).toHaveTitle(`${name} – Strata`);
  for (const [element, hostile] of [
    ["WebServer", name],
    ["browse", `=${name}`],
    ["web_cpu", `${name}<img src=x>`],
  ]) {
    await selectInOutline(page, element);
    await setField(page, "Name", hostile);
  }
  await solved(page);
  await expect(page.getByRole("region", { name: "Diagram" })).toContainText(name);
  for (const tab of ["Insights", "Results"]) {
    await showTab(page, tab);
    await expect(page.getByRole("tabpanel", { name: tab })).toContainText(name);
    await expect(page.locator("main b, main img")).toHaveCount(0);
  }
  const csv = await downloaded(page, () => runCommand(page, "Export results as CSV"));
  expect(csv).toContain('"<b>&""=1+1"');
  expect(csv).not.toMatch(/(^|,)"?=/m);
});

test("a crashed worker is started again, and a crashed pane leaves the model alone", async ({ page }) => {
  await start(page);
  const before = await throughput(page);
  await page.workers()[0].evaluate(() => {
    // The next request brings the worker down before it is answered.
    self.postMessage = () => reportError(new Error("Out of memory"));
  });
  const restarted = page.waitForEvent("worker");
  await showTab(page, "Parameters");
  await page.getByRole("slider").fill("10");
  await restarted;
  await solved(page);
  expect(await throughput(page)).toBeLessThan(before);

  await page.route("**/Tables-*.js", (route) => route.abort());
  await showTab(page, "Tables");
  await expect(page.getByRole("alert")).toContainText("The Tables pane stopped working");
  await expect(page.getByRole("slider")).toHaveValue("10");
});

test("an overload is called by its name, whether or not it leaves any results", WITH_IDLE_CHECK, async ({ page }) => {
  const open = (tasks) => openFile(page, { name: "model.lqnx", text: writeModel(sketch(tasks), "lqnx").text });
  const panel = page.getByRole("region", { name: "Bottom panel" });
  await start(page);
  await open([task("Api", [entry("get", 0.1, {}, { arrivalRate: 12 })])]);
  await expect(page.getByTestId("status")).toHaveText("Overloaded");
  await expect(panel).toContainText("The highest stable arrival rate is about 10");

  const phases = [phase(1, 0.05, {}, { calls: calls({ log: 1 }, "async") })];
  await open([
    users("Users", 5, 1, { page: 1 }),
    task("Web", [entry("page", 0, {}, { phases })]),
    task("Logger", [entry("log", 0.5)]),
  ]);
  await expect(panel).toContainText("Overloaded. Asynchronous calls overload");
  await expect(panel.getByRole("row", { name: /^log/ })).toContainText("∞");
  await expect(page.getByTestId("status")).toHaveText("Overloaded");
  await expect(page.getByTestId("check-status")).toHaveText("Unchecked");
  await expect(page.getByText("Not converged")).toHaveCount(0);
});

test("a command shows its pane while another tab has the focus, and arrows go from tab to tab", async ({ page }) => {
  const tab = (name) => page.getByRole("tab", { name });
  await start(page);
  await showTab(page, "Problems");
  await runCommand(page, "Show Tables");
  await expect(tab("Problems")).toBeFocused();
  await expect(tab("Tables")).toHaveAttribute("aria-selected", "true");
  await page.keyboard.press("ArrowLeft");
  await expect(tab("Insights")).toHaveAttribute("aria-selected", "true");
});

test("on a small screen, a sweep has room for its curve and for the title of its axis", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 700 });
  await start(page);
  await selectInOutline(page, "WebServer");
  await page.getByRole("button", { name: "Options for Threads" }).click();
  await page.getByRole("menuitem", { name: "Sweep this" }).click();
  await expect(page.getByTestId("run-progress")).toHaveAttribute("data-state", "done");
  await expect(page.locator(".chart")).toContainText("visit response time (s)");
  expect((await page.locator(".chart").boundingBox()).height).toBeGreaterThan(200);
  await expect(page.getByRole("button", { name: "Measured values" })).toBeInViewport({ ratio: 1 });
});

test("on a small screen, the first example's response times fit their pane, and every visit takes time", async ({
  page,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await start(page);
  await runCommand(page, "Simulate");
  await expect(page.getByTestId("simulated Median")).toContainText(/^[1-9]\./);
  await expect(page.getByText("take no time")).toHaveCount(0);
  await expect(page.getByRole("textbox", { name: "Limit" })).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole("button", { name: "Export the chart" })).toBeInViewport({ ratio: 1 });
});
