import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import {
  expect,
  exportedLqnx,
  openFile,
  runCommand,
  selectInOutline,
  setField,
  showTab,
  solved,
  start,
  test,
} from "./support";
import { hostPage } from "./support/static-site";

const FROZEN = readFileSync("e2e/fixtures/link-1.txt", "utf8").trim();
const notices = (page) => page.getByRole("region", { name: "Notices" });

function fragmentOf(content) {
  const data = deflateSync(JSON.stringify(content)).toString("base64url");
  return `#share=1.${data.length}.${data}`;
}

async function shared(page, form = "Link") {
  await runCommand(page, "Share…");
  await page.getByRole("dialog").getByRole("button", { name: form, exact: true }).click();
  await expect(page.getByRole("textbox", { name: "Link" })).toHaveValue(/share=/);
  const text = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.keyboard.press("Escape");
  return text;
}

test("a link brings model, layout, program and view to a fresh profile, and runs nothing", async ({
  page,
  browser,
}) => {
  await start(page);
  const sample = readFileSync("src/testing/samples/shop-v1.lqnx", "utf8");
  await openFile(page, { name: "shop.lqnx", text: sample.replace("</lqn-model>", "<lqx>println(1);</lqx>$&") });
  await showTab(page, "Runs");
  await selectInOutline(page, "db");
  await page.getByRole("button", { name: "Zoom out" }).click();
  const zoom = await page.locator(".zoom-level").innerText();
  const link = await shared(page);

  const reader = await (await browser.newContext()).newPage();
  await reader.goto(link);
  await solved(reader);
  await expect(reader.locator(".zoom-level")).toHaveText(zoom);
  await expect(reader.getByRole("treeitem", { name: "db", exact: true })).toHaveAttribute("aria-selected", "true");
  await expect(reader.getByRole("tabpanel", { name: "Runs" }).locator(".empty")).toBeVisible();
  const text = await exportedLqnx(reader);
  expect(text).toBe(await exportedLqnx(page));
  expect(text).toMatch(/println\(1\)[\s\S]*position task:web/);
  expect(reader.url()).not.toContain("#");
  await reader.context().close();
});

test("a link of version 1 opens beside the reader's work, and a bad one says why", async ({ page }) => {
  await start(page);
  await setField(page, "Name", "My own work");
  const bad = [
    [FROZEN.slice(0, 400), "has been cut off"],
    [fragmentOf({ model: " ".repeat(9e6) }), "more than 8 MB"],
    [fragmentOf({ model: "<lqn-model" }), "could not be opened"],
  ];
  for (const [fragment, message] of bad) {
    await page.goto(`./${fragment}`);
    await expect(notices(page)).toContainText(message);
    await expect(page).toHaveTitle(/My own work/);
  }
  await page.goto(`./${FROZEN}`);
  await expect(page).toHaveTitle(/Bücher & Co/);
  await expect(page.getByRole("tab", { name: "Insights" })).toHaveAttribute("aria-selected", "true");
  await runCommand(page, "Your models…");
  await expect(page.getByRole("dialog")).toContainText("My own work");
});

test("markup in a link stays text", async ({ page }) => {
  const markup = "&lt;img src=x onerror=window.ran=1&gt;";
  const model = readFileSync("docs/examples/shop.lqnx", "utf8").replace(/(<(?:lqn-model|task) name=")/g, `$1${markup}`);
  await page.goto(`./${fragmentOf({ model, view: { panes: ["results", "<script>"] } })}`);
  await solved(page);
  await expect(page.locator(".canvas")).toContainText("<img src=x");
  await expect(page.locator("img[src=x]")).toHaveCount(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test("an embedded model has sliders and no tools, and a presentation has large type", async ({ page }) => {
  await start(page);
  const typeSize = () => page.evaluate(() => Number.parseFloat(getComputedStyle(document.body).fontSize));
  const usual = await typeSize();
  const snippet = await shared(page, "Embed");
  await runCommand(page, "Present");
  await expect(page.getByRole("banner")).toHaveCount(0);
  expect(await typeSize()).toBeGreaterThan(1.3 * usual);
  await page.getByRole("button", { name: "Stop presenting" }).press("Escape");
  await expect(page.getByRole("banner")).toBeVisible();

  const course = await hostPage("/");
  course.overrides.set("course.html", snippet);
  await page.goto(`${course.url}course.html`);
  const frame = page.frameLocator("iframe");
  const before = await frame.getByTestId("throughput").innerText();
  await expect(frame.getByRole("banner")).toHaveCount(0);
  await frame.getByRole("slider", { name: "$customers" }).press("Home");
  await expect(frame.getByTestId("throughput")).not.toHaveText(before);
  const [editor] = await Promise.all([
    page.context().waitForEvent("page"),
    frame.getByRole("button", { name: "Open in Strata" }).click(),
  ]);
  await solved(editor);
  await expect(editor.getByTestId("throughput")).toHaveText(await frame.getByTestId("throughput").innerText(), {
    useInnerText: true,
  });
  course.close();
});

test("the gallery has a thumbnail of each example, and a figure explains itself", async ({ page }) => {
  await page.goto("./#examples");
  await expect(page.locator(".example img")).toHaveCount(18);
  await expect
    .poll(() => page.locator(".example img").evaluateAll((all) => all.every((one) => one.naturalWidth > 0)))
    .toBe(true);
  await page.getByRole("button", { name: /Three-tier shop/ }).click();
  await expect(page).toHaveTitle(/Three-tier shop/);
  await solved(page);
  const figure = page.getByTestId("throughput").getByRole("button");
  await figure.click();
  const explanation = page.getByRole("dialog", { name: "Throughput, explained" });
  await expect(explanation).toContainText(/Response time law.*150 \/ \([\d.]+ \+ 5\)/);
  await expect(figure).toContainText(await explanation.getByTestId("law-value").innerText());
  await page.keyboard.press("Escape");
  await expect(figure).toBeFocused();
});
