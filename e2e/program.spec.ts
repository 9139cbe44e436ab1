import { downloaded, expect, openFile, runCommand, selectInOutline, setField, start, test } from "./support";

const progress = (page) => page.getByTestId("run-progress");
const code = (page) => page.locator(".view-lines").first();

async function write(page, text) {
  await code(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function run(page, text, state = "done") {
  await write(page, text);
  const before = (await progress(page).count())
    ? Number(await page.getByLabel("Run", { exact: true }).inputValue())
    : 0;
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(page.getByLabel("Run", { exact: true })).toHaveValue(String(before + 1));
  await expect(progress(page)).toHaveAttribute("data-state", state);
}

async function openEditor(page) {
  await start(page);
  await runCommand(page, "Run the program");
  await expect(code(page)).toBeVisible();
}

test("the editor completes, explains, finds faults and follows a rename", async ({ page }) => {
  const origins = new Set();
  page.on("request", (request) => origins.add(new URL(request.url()).hostname));
  await openEditor(page);
  const suggestion = page.locator(".suggest-widget .monaco-list-row").first();
  await code(page).click();
  await page.keyboard.type('t = task("Web');
  await expect(suggestion).toContainText("WebServer");
  await page.keyboard.press("Enter");
  await page.keyboard.press("End");
  await page.keyboard.type(";\nx = t.thr");
  await expect(suggestion).toContainText("throughput");
  await page.keyboard.press("Enter");
  await page.keyboard.type("s;");
  await expect(page.locator(".squiggly-error")).toHaveCount(1);
  await code(page)
    .getByText("task")
    .hover({ position: { x: 40, y: 8 }, force: true });
  await code(page).getByText("throughputs").hover({ force: true });
  await expect(page.locator(".monaco-hover:visible")).toContainText('Did you mean "throughput"?');

  await write(page, 'solve(); task("WebServer");');
  await code(page).getByText("solve").hover({ force: true });
  await expect(page.locator(".monaco-hover:visible")).toContainText("True if it converged");
  await code(page).getByText('"WebServer"').click();
  await runCommand(page, "Show Runs");
  await code(page).getByText('"WebServer"').click();
  await page.keyboard.press("F12");
  await expect(page.getByRole("treeitem", { name: "WebServer", exact: true })).toHaveAttribute("aria-selected", "true");
  await selectInOutline(page, "WebServer");
  await setField(page, "Name", "Front");
  await expect(code(page)).toContainText('task("Front")');
  expect([...origins].filter(Boolean)).toEqual(["127.0.0.1"]);
});

test("errors give their line and calls, files come and go, and printed columns become a chart", async ({ page }) => {
  await openEditor(page);
  await run(page, "function f(x) { return 1 / x; }\nf(0);", "failed");
  await expect(page.getByRole("list", { name: "Messages of the run" })).toHaveText(
    /Division by zero. line 1\s*in f\(\), called at line 2/,
  );

  await page
    .getByTestId("attachment-input")
    .setInputFiles({ name: "in.txt", mimeType: "text/plain", buffer: Buffer.from("20") });
  await run(
    page,
    'file_open(i, "in.txt", read); read_data(i, most); file_open(o, "out.txt", write); println(o, "<b>", most);' +
      'for ($customers = 1; $customers <= most; $customers += 1) { solve(); println($customers, " ", task("Customers").throughput); }',
  );
  await expect(page.getByRole("figure", { name: 'task("Customers").throughput by $customers' })).toBeVisible();
  await page.getByRole("button", { name: "Table", exact: true }).click();
  await expect(page.getByRole("table", { name: "Points of the run" }).locator("tbody tr")).toHaveCount(20);
  await page.getByRole("button", { name: "1 file" }).click();
  expect(await downloaded(page, () => page.getByRole("menuitem", { name: "out.txt" }).click())).toBe("<b>20\n");
});

test("Stop ends an endless loop, and the console holds a million lines", async ({ page }) => {
  await openEditor(page);
  await run(page, 'println("begun"); while (true);', "running");
  await expect(page.getByRole("log")).toHaveText("begun");
  await page.getByRole("button", { name: "Stop" }).first().click();
  await expect(progress(page)).toHaveAttribute("data-state", "stopped", { timeout: 1000 });

  await run(page, 'for (i = 0; i < 1000000; i += 1) println("line ", i);');
  const log = page.getByRole("log");
  await expect(log).toHaveAttribute("data-lines", "1000000");
  await expect(log).toContainText("line 999999");
  await log.evaluate((element) => element.scrollTo(0, 0));
  await expect(log).toContainText("line 0\nline 1\n");
});

test("SPEX from a file waits to be run", async ({ page }) => {
  await start(page);
  const text = `$d = [1:4,1]\nP 0\np cpu i\n-1\nT 0\nt users r work -1 cpu %f $x\n-1\nE 0\ns work $d -1\n-1\nR 0\n$d\n$x\n-1\n`;
  await openFile(page, { name: "sweep.lqn", text });
  await runCommand(page, "Show Runs");
  await expect(page.getByText("Runs of experiments and programs are drawn here")).toBeVisible();
  await page.getByRole("button", { name: "Write a program" }).click();
  await expect(code(page)).toContainText("$d = [1");
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await expect(page.getByRole("figure", { name: "$x by $d" })).toBeVisible();
  await page.getByRole("button", { name: "Console" }).click();
  await expect(page.getByRole("log")).toContainText("4, 0.25");
});
