import { readdirSync, readFileSync } from "node:fs";
import { expect, runCommand, setField, solved, test, WITH_IDLE_CHECK } from "./support";
import { BUILT_PAGE, hostPage } from "./support/static-site";

test.use({ serviceWorkers: "allow" });

const FOLDER = "/courses/performance/strata/";
const READY = "Strata now works without a network.";

test(
  "from a sub-path, one visit is enough to work with no network, and no other host is asked",
  WITH_IDLE_CHECK,
  async ({ page, context }) => {
    const site = await hostPage(FOLDER);
    const asked = [];
    context.on("request", (request) => asked.push(request.url()));
    await page.goto(site.url);
    await solved(page);
    await expect(page.getByText(READY)).toBeVisible({ timeout: 60_000 });
    const manifest = await (await context.newCDPSession(page)).send("Page.getAppManifest");
    expect(manifest.errors).toEqual([]);
    expect(manifest.manifest).toMatchObject({ startUrl: site.url, scope: site.url, display: "kStandalone" });
    const files = readdirSync(BUILT_PAGE, { recursive: true }).filter((file) => file.includes("."));
    expect(new Set(site.requests)).toEqual(new Set(["", ...files].map((file) => FOLDER + file)));
    site.close();
    await context.setOffline(true);

    await page.reload();
    await solved(page);
    await page.goto(`${site.url}#example=sweep-users`);
    await expect(page.locator(".monaco-editor")).toContainText("foreach");
    await runCommand(page, "Run the program");
    await expect(page.locator(".recharts-surface").first()).toBeVisible();
    await page.goto(`${site.url}?from=course#lesson=queue`);
    await expect(page.getByRole("region", { name: "Lesson", exact: true })).toContainText("utilization law");
    await runCommand(page, "Simulate");
    await expect(page.getByTestId("simulation-progress")).toHaveAttribute("data-ended", "precision");
    await runCommand(page, "LQX reference");
    await expect(page.getByRole("region", { name: "Manual" })).toContainText("Running a program");
    expect(asked.filter((url) => !url.startsWith(site.url) && !/^(data|blob):/.test(url))).toEqual([]);
  },
);

test("an update waits to be asked for, and keeps the work of every tab", async ({ page, context }) => {
  const site = await hostPage(FOLDER);
  await page.goto(site.url);
  await expect(page.getByText(READY)).toBeVisible({ timeout: 60_000 });
  const other = await context.newPage();
  await other.goto(`${site.url}#example=shop`);
  await setField(other, "Name", "Work in another tab");

  const built = (file) => readFileSync(`${BUILT_PAGE}/${file}`, "utf8");
  site.overrides.set("index.html", built("index.html").replace("<body>", '<body data-version="next">'));
  site.overrides.set("sw.js", built("sw.js").replace(/(url:"index.html",revision:")/, "$1next"));
  await page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
  await expect(other.getByRole("button", { name: "Update" })).toBeVisible();
  await expect(page.locator("body")).not.toHaveAttribute("data-version");
  await setField(page, "Name", "Typed at the last moment");
  await page.getByRole("button", { name: "Update" }).click();
  await expect(page.locator("body")).toHaveAttribute("data-version", "next");
  await expect(page).toHaveTitle(/Typed at the last moment/);

  await other.getByRole("button", { name: "Reload" }).click();
  await expect(other.locator("body")).toHaveAttribute("data-version", "next");
  await expect(other).toHaveTitle(/Work in another tab/);
  site.close();
});
