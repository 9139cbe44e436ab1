import { readFileSync } from "node:fs";
import {
  downloaded,
  expect,
  exportedLqnx,
  inspectorField,
  openFile,
  runCommand,
  selectInOutline,
  setField,
  solved,
  start,
  test,
} from "./support";
import { store } from "./support/storage";

const title = (page) => page.getByRole("heading", { level: 1 });
const notices = (page) => page.getByRole("region", { name: "Notices" });

test("a tab that is closed in the middle of an edit loses nothing", async ({ page, context }) => {
  await start(page);
  await selectInOutline(page, "WebServer");
  await setField(page, "Threads", "7");
  await inspectorField(page, "Name").fill("Half typed");
  await Promise.all([page.waitForEvent("close"), page.close({ runBeforeUnload: true })]);

  const next = await context.newPage();
  await start(next);
  await selectInOutline(next, "Half typed");
  await expect(inspectorField(next, "Threads")).toHaveValue("7");
});

test("documents of the first stored form still open, with their versions and unsaved edits", async ({ page }) => {
  const frozen = JSON.parse(readFileSync("e2e/fixtures/stored-form-1.json", "utf8"));
  await start(page);
  await store(page, frozen);
  await start(page);
  await expect(page.getByTestId("throughput")).toHaveText("0.25 /ms");

  await runCommand(page, "Earlier versions");
  await page.getByRole("button", { name: "Restore" }).click();
  await expect(title(page)).toHaveText("Frozen start");
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(title(page)).toHaveText("Frozen shop");

  await runCommand(page, "Your models");
  await page.getByRole("button", { name: /^Frozen draft/ }).click();
  await selectInOutline(page, "cloud");
  await expect(inspectorField(page, "Cores")).toHaveValue("inf");
});

test("a second tab follows the first, and edits that cross are both kept", async ({ page, context }) => {
  await start(page);
  await setField(page, "Name", "Shared");
  await runCommand(page, "Your models");
  await expect(page.getByRole("button", { name: /^Shared/ })).toBeVisible();
  await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
  const second = await context.newPage();
  await start(second);
  await setField(second, "Time unit", "ms");
  await expect(inspectorField(page, "Time unit")).toHaveValue("ms");
  await expect(notices(page)).toContainText("changed in another tab");

  // The news of this save does not arrive in time, as when the first tab is asleep.
  await second.evaluate(() => Object.assign(BroadcastChannel.prototype, { postMessage() {} }));
  await setField(second, "Time unit", "min");
  await runCommand(second, "Your models");
  await expect(second.getByRole("button", { name: /^Shared/ })).toBeVisible();
  await setField(page, "Time unit", "h");
  await expect(notices(page)).toContainText("Nothing was overwritten");
  await expect(title(page)).toHaveText("Shared (copy)");
  await Promise.all([start(page), start(second)]);
  await expect(inspectorField(page, "Time unit")).toHaveValue("h");
  await expect(inspectorField(second, "Time unit")).toHaveValue("min");
});

test("full storage is reported, with an offer to download", async ({ page }) => {
  await start(page);
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("No room", "QuotaExceededError");
    };
  });
  await setField(page, "Name", "Precious");
  await expect(notices(page)).toContainText("storage is full");
  await expect(page.getByText("Not saved")).toBeVisible();
  expect(await downloaded(page, () => page.getByRole("button", { name: "Download" }).click())).toContain(
    'name="Precious"',
  );
});

test("the editor works with all storage blocked, and says so", async ({ page }) => {
  await page.addInitScript(() => {
    for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("Access is denied", "SecurityError");
        },
      });
    }
  });
  await start(page);
  await setField(page, "Name", "Private");
  await expect(notices(page)).toContainText("storage is blocked");
});

test("saving goes back to the opened file, and asks if that has changed", async ({ page }) => {
  await start(page);
  const text = await exportedLqnx(page);
  const onDisk = (content?: string) =>
    page.evaluate(async (written) => {
      const handle = await (await navigator.storage.getDirectory()).getFileHandle("shop.lqnx", { create: true });
      Object.assign(window, { showOpenFilePicker: async () => [handle] });
      if (written === undefined) return (await handle.getFile()).text();
      const stream = await handle.createWritable();
      await stream.write(written);
      await stream.close();
    }, content);
  await onDisk(text.replace("Web shop", "On disk"));
  await runCommand(page, "Open a file");
  await expect(title(page)).toHaveText("On disk");
  await inspectorField(page, "Name").fill("Renamed");
  await page.keyboard.press("ControlOrMeta+s");
  await expect(notices(page)).toContainText('Saved to "shop.lqnx"');
  expect(await onDisk()).toContain('name="Renamed"');

  await onDisk("someone else's work");
  await page.keyboard.press("ControlOrMeta+s");
  await expect(page.getByRole("dialog")).toContainText("has changed on disk");
  expect(await onDisk()).toBe("someone else's work");
});

test("a faulty model opens marked and can be mended, but an unparsable file replaces nothing", async ({ page }) => {
  await start(page);
  const text = await exportedLqnx(page);
  await openFile(page, { name: "cut.lqnx", text: text.replace("Web shop", "Cut").slice(0, 700) });
  await expect(page.getByRole("dialog")).toContainText(/could not be opened.*line \d+/);
  await page.keyboard.press("Escape");
  await expect(title(page)).toHaveText("Web shop");

  await openFile(page, { name: "typo.lqnx", text: text.replace('dest="write"', 'dest="wirte"') });
  await expect(page.getByTestId("status")).toHaveText("Not solved");
  await page.getByRole("button", { name: /Did you mean "write".*line \d+/ }).click();
  await page.getByRole("combobox", { name: "To", exact: true }).selectOption("write");
  await solved(page);
});

test("a dropped result file shows its stored results, until the model changes", async ({ page }) => {
  await start(page);
  const results = await downloaded(page, () => runCommand(page, "Export results as LQXO"));
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "old.lqxo"));
      return transfer;
    },
    results.replaceAll(/ throughput="[^"]*"/g, ' throughput="123"'),
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(page.getByTestId("throughput")).toContainText("123");
  await expect(page.getByRole("region", { name: "Bottom panel" })).toContainText("Stored in old.lqxo");
  await selectInOutline(page, "WebServer");
  await setField(page, "Threads", "3");
  await solved(page);
  await expect(page.getByTestId("result Throughput")).not.toContainText("123");
});

test("the file that the command line serves is opened once, so a reload keeps the edits", async ({ page }) => {
  await start(page);
  const body = (await exportedLqnx(page)).replace("Web shop", "Served");
  await page.route("**/file", (route) => route.fulfill({ body }));
  await page.goto("./?file=served.lqnx");
  await expect(title(page)).toHaveText("Served");
  await setField(page, "Name", "Edited");
  await page.reload();
  await expect(title(page)).toHaveText("Edited");
});
