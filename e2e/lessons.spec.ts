import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { Calculator } from "../src/lessons/calculator";
import { judge } from "../src/lessons/judge";
import { checksOf, withValues } from "../src/lessons/lesson";
import { readLesson } from "../src/lessons/read";
import { SYLLABUS } from "../src/ui/lessons/syllabus";
import { downloaded, expect, openFile, runCommand, solved, start, test, WITH_IDLE_CHECK } from "./support";
import { hostPage } from "./support/static-site";

const FROZEN = readFileSync("e2e/fixtures/lesson-1.md", "utf8");
const paneOf = (page) => page.getByRole("region", { name: "Lesson", exact: true });

async function submit(card, state) {
  const attempts = Number(await card.getAttribute("data-attempts"));
  await card.getByRole("button", { name: /^(Run and c|C)heck$/ }).click();
  await expect(card).toHaveAttribute("data-attempts", String(attempts + 1));
  await expect(card).toHaveAttribute("data-state", state);
}

async function reach(page, card, { solution }) {
  const setUp = card.getByRole("button", { name: "Set up the model" });
  if (await setUp.isVisible()) await setUp.click();
  for (const [name, value] of Object.entries(solution.set)) {
    await paneOf(page).getByLabel(`Value of ${name}`).fill(String(value));
    await page.keyboard.press("Enter");
  }
  if (!solution.program) return;
  await runCommand(page, "Show Program");
  await page.locator(".monaco-editor").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(solution.program.replace(/\s+/g, " "));
}

/** Answers wrongly, and then rightly. */
async function answer(page, card, check, model) {
  if (check.kind === "predict") {
    const value = new Calculator(withValues(model, check.given)).value(check.formula);
    await card.getByLabel("Your prediction").fill((1.3 * value).toPrecision(3));
    await submit(card, "wrong");
    await card.getByLabel("Your prediction").fill(value.toPrecision(3));
  } else if (check.kind === "choose") {
    const right = check.options.findIndex((_, at) => judge(model, check, at).right);
    await card
      .getByRole("radio")
      .nth(right === 0 ? 1 : 0)
      .check();
    await submit(card, "wrong");
    await card.getByRole("radio").nth(right).check();
  } else {
    await submit(card, "wrong");
    await reach(page, card, check);
  }
  await submit(card, "right");
}

test("every lesson is finished, with each wrong answer refused and each right one accepted", async ({ page }) => {
  test.slow();
  await page.goto("./#lessons");
  await page.getByRole("button", { name: /One queue/ }).click();
  const pane = paneOf(page);
  for (const id of SYLLABUS) {
    const text = readFileSync(`public/lessons/${id}.md`, "utf8");
    for (const [at, step] of readLesson(text).steps.entries()) {
      if (at > 0) await pane.getByRole("button", { name: "Next step" }).click();
      await expect(pane.getByRole("heading", { name: step.title, exact: true })).toBeVisible();
      for (const [place, check] of checksOf([step]).entries())
        await answer(page, pane.locator(".check").nth(place), check, step.model.model);
      await expect(pane.locator(".callout")).toHaveCount(0);
      await expect(pane.locator(".prose", { hasText: /…|\{\{/ })).toHaveCount(0);
      const links = step.blocks.flatMap((block) =>
        block.kind === "text" ? (block.text.match(/\]\(strata:/g) ?? []) : [],
      );
      await expect(pane.locator(".lesson-body > .prose .link")).toHaveCount(links.length);
    }
    await expect(pane).toContainText("You have finished this lesson.");
    if (id !== SYLLABUS.at(-1)) await pane.getByRole("button", { name: "Next lesson" }).click();
  }
  await page.reload();
  await expect(pane).toContainText("You have finished this lesson.");
  await runCommand(page, "Lessons…");
  await expect(page.getByRole("img", { name: "Finished" })).toHaveCount(SYLLABUS.length);
});

test(
  "a teacher's file opens with stored progress of form 1, is shared, and is handed in",
  WITH_IDLE_CHECK,
  async ({ page, browser }) => {
    await start(page);
    const progress = readFileSync("e2e/fixtures/progress-1.json", "utf8");
    await page.evaluate((stored) => localStorage.setItem("strata:1:progress:own:frozen", stored), progress);
    await openFile(page, "e2e/fixtures/lesson-1.md");
    const pane = paneOf(page);
    await expect(pane).toContainText("You have 1 of 4 right");
    await reach(page, pane.locator(".check").nth(1), { solution: { set: { $rate: 2.5 } } });
    await submit(pane.locator(".check").nth(1), "right");
    await solved(page);
    expect((await new AxeBuilder({ page }).include(".guide").analyze()).violations).toEqual([]);

    await pane.getByRole("button", { name: "Lesson options" }).click();
    await page.getByRole("menuitem", { name: "Share this lesson…" }).click();
    await expect(page.getByRole("textbox", { name: "Link" })).toHaveValue(/#share=/);
    const student = await (await browser.newContext()).newPage();
    await student.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
    await expect(paneOf(student)).toContainText("a response time of 0.2 s, and is busy 50% of the time");
    await page.keyboard.press("Escape");

    await pane.getByRole("button", { name: "Download your answers…" }).click();
    await page.getByRole("textbox", { name: "Your name" }).fill("A student");
    const text = await downloaded(page, () => page.keyboard.press("Enter"));
    await openFile(student, { name: "answers.md", text });
    await expect(paneOf(student)).toContainText("2 of 4 right");
    await expect(paneOf(student)).toContainText("2 s; 0.5 s");
    await expect(paneOf(student).getByLabel("Value of $rate")).toHaveValue("2.5");
    await student.context().close();

    await openFile(page, { name: "broken.md", text: FROZEN.replace("hint:", "hnit:") });
    await expect(page.getByRole("region", { name: "Notices" })).toContainText('Did you mean "hint"?');
    await expect(pane).toContainText("You have 2 of 4 right");
  },
);

test("markup in a lesson runs nothing, and another site is asked only with consent", async ({ page }) => {
  const other = await hostPage("/");
  const markup = `<script>window.ran=1</script> <img src=x onerror="window.ran=1"> [go](javascript:window.ran=1) ![p](${other.url}p.png) [run](strata:run-program)`;
  const text = FROZEN.replace("One server", `${markup}\n\nA ${markup}`)
    .replace("title: A frozen lesson", `title: '${markup}'`)
    .replace("ask: Predict", `ask: Now ${markup}`);
  other.overrides.set("lesson.md", text);
  await page.goto(`./#lesson=${other.url}lesson.md`);
  await solved(page);
  expect(other.requests).toEqual([]);
  await page.getByRole("button", { name: "Fetch the lesson" }).click();
  const pane = paneOf(page);
  await expect(pane.locator(".check")).toContainText("<script>window.ran=1</script>");
  await expect(pane.locator("script, img, a:not([href^=http]), .prose button")).toHaveCount(0);
  await solved(page);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  expect(other.requests).toEqual(["/lesson.md"]);
  other.close();
});
