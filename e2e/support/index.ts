import { readFile } from "node:fs/promises";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

/** For a test that keeps the simulation which follows each solution. The others save its CPU time. */
export const WITH_IDLE_CHECK = { tag: "@idle-check" };

/** Playwright's `test`, which also fails on any uncaught error in the page. */
export const test = base.extend({
  context: async ({ context }, use, { tags }) => {
    if (!tags.includes(WITH_IDLE_CHECK.tag))
      await context.addInitScript('try { localStorage.setItem("strata:1:check-when-idle", "false"); } catch {}');
    await use(context);
  },
  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export { expect };

/** Waits until the numbers on the page are those of the model as it stands. */
export async function solved(page: Page): Promise<void> {
  await expect(page.getByTestId("status")).toHaveAttribute("data-state", "solved");
}

/** Loads the editor and waits for its first results. */
export async function start(page: Page): Promise<void> {
  await page.goto("./");
  await solved(page);
}

/** Runs the command with this label from the palette. */
export async function runCommand(page: Page, label: string): Promise<void> {
  await page.keyboard.press("ControlOrMeta+k");
  await page.getByRole("combobox", { name: "Commands" }).fill(label);
  await expect(page.getByRole("option", { selected: true })).toContainText(label);
  await page.keyboard.press("Enter");
}

/** Opens the file at a path, or one made of a name and a text, and waits until the page has read it. */
export async function openFile(page: Page, file: string | { name: string; text: string }): Promise<void> {
  const input = page.getByTestId("file-input");
  const before = await input.getAttribute("data-read");
  await input.setInputFiles(
    typeof file === "string" ? file : { name: file.name, mimeType: "text/plain", buffer: Buffer.from(file.text) },
  );
  await expect(input).not.toHaveAttribute("data-read", before ?? "");
}

/** The text of the file that `action` downloads. */
export async function downloaded(page: Page, action: () => Promise<void>): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFile(await download.path(), "utf8");
}

/** Types into a field of the inspector, and commits it. */
export async function setField(page: Page, label: string, text: string): Promise<void> {
  const field = inspectorField(page, label);
  await field.fill(text);
  await field.press("Enter");
}

/** Selects an element in the outline. */
export async function selectInOutline(page: Page, name: string): Promise<void> {
  await page.getByRole("treeitem", { name, exact: true }).first().click();
}

export function inspectorField(page: Page, label: string): Locator {
  return page.getByRole("region", { name: "Inspector" }).getByRole("textbox", { name: label, exact: true });
}

export function showTab(page: Page, name: string): Promise<void> {
  return page.getByRole("tab", { name }).click();
}

export function exportedLqnx(page: Page): Promise<string> {
  return downloaded(page, () => runCommand(page, "Export as LQNX"));
}
