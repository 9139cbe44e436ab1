import type { Page } from "@playwright/test";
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

// Monaco draws only the lines that are in view.
test.use({ viewport: { width: 1440, height: 1400 } });

const pane = (page: Page) => page.getByTestId("model-text");
const line = (page: Page, text: RegExp) => pane(page).locator(".view-line").filter({ hasText: text });
const inState = (page: Page, state: string) => expect(pane(page)).toHaveAttribute("data-state", state);

async function showText(page: Page): Promise<void> {
  await start(page);
  await runCommand(page, "Show Text");
  await inState(page, "shown");
}

async function retype(page: Page, old: RegExp, text: string): Promise<void> {
  await line(page, old).click({ position: { x: 20, y: 8 } });
  await page.keyboard.press("Home");
  await page.keyboard.press("Shift+End");
  await page.keyboard.type(text);
}

test("text and diagram follow each other, and share the selection", async ({ page }) => {
  await showText(page);
  await retype(page, /s\swrite/, "s write 0.07 -1");
  await inState(page, "shown");
  await solved(page);
  await expect(inspectorField(page, "Name")).toHaveValue("write");
  await expect(page.locator('[data-element="entry:write"]').first()).toContainText("0.07");

  await selectInOutline(page, "Database");
  await setField(page, "Threads", "9");
  await expect(line(page, /t\sDatabase.*m\s9/)).toBeVisible();
  const marked = await pane(page).locator(".text-selected").boundingBox();
  expect(marked?.y).toBe((await line(page, /t\sDatabase/).boundingBox())?.y);

  await runCommand(page, "Undo");
  await runCommand(page, "Undo");
  await expect(line(page, /s\swrite\s+0\.04/)).toBeVisible();

  await pane(page).getByRole("button", { name: "LQNX" }).click();
  await selectInOutline(page, "devices");
  await retype(page, /<processor\sname="devices"/, '<processor name="phones" scheduling="inf">');
  await expect(page.getByRole("treeitem", { name: "phones", exact: true })).toBeVisible();
});

test("half-typed text destroys nothing, and is not destroyed", async ({ page }) => {
  await showText(page);
  const before = await exportedLqnx(page);
  await retype(page, /s\swrite/, "s write 0.07");
  await inState(page, "faulty");
  await expect(pane(page).locator(".squiggly-error").first()).toBeVisible();
  expect(await exportedLqnx(page)).toBe(before);

  await selectInOutline(page, "Database");
  await setField(page, "Threads", "9");
  await solved(page);
  await page.reload();
  await inState(page, "faulty");
  await retype(page, /s\swrite\s0\.07/, "s write 0.07 -1");
  await inState(page, "diverged");
  expect(await exportedLqnx(page)).toContain('multiplicity="9"');
  await pane(page).getByRole("button", { name: "Use this text" }).click();
  await inState(page, "shown");
  expect(await exportedLqnx(page)).toContain('host-demand-mean="0.07"');

  await retype(page, /s\swrite/, "oops");
  await pane(page).getByRole("button", { name: "Discard the text" }).click();
  await expect(line(page, /s\swrite\s+0\.07/)).toBeVisible();
});

test("the report is one file in which a name stays text", async ({ page }) => {
  const name = '<b>&"=1+1';
  const quoted = JSON.stringify(name);
  await start(page);
  const text = `P 0 p cpu f -1 T 0 t ${quoted} r visit -1 cpu z 3 -1 E 0 s visit 1 -1 -1`;
  await openFile(page, { name: "odd.lqn", text });
  await solved(page);
  const html = await downloaded(page, () => runCommand(page, "Export a report as HTML"));
  await page.goto("about:blank");
  await page.setContent(html);
  await expect(page.getByRole("table", { name: "Tasks" }).first().getByRole("row").nth(1)).toContainText(
    `${name}cpu0.25`,
  );
  await expect(page.locator("figure svg")).toContainText(name);
  await expect(page.locator("b, script, img, link")).toHaveCount(0);
});
