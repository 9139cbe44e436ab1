import type { Page } from "@playwright/test";
import { expect, exportedLqnx, openFile, runCommand, showTab, solved, start, test } from "./support";

/** Users over a web server over a database, with processors that never queue but for the database's. */
const tiers = (users: number, threads: number) => ({
  name: "tiers.lqn",
  text: `G "tiers" 1e-6 50 5 0.9 -1
P 0
p desk i
p disk s 0.0001
-1
T 0
t Users r visit -1 desk z 4 m ${users}
t Web n page -1 desk m ${threads}
t Store n query -1 disk m ${threads}
-1
E 0
s visit 0.1 -1
s page 0.3 -1
s query 0.2 -1
y visit page 1 -1
y page query 2 -1
-1
`,
});

/** Reads the number that a fact begins with, once the pane has caught up with the model. */
async function fact(page: Page, label: string): Promise<number> {
  await expect(page.locator(".analysis-body")).not.toHaveAttribute("aria-busy", "true");
  return Number.parseFloat(await page.getByTestId(label).innerText());
}

test("three layers get three methods, and a percentile and a transient are read", async ({ page }) => {
  await start(page);
  await openFile(page, tiers(6, 2));
  await showTab(page, "Layers");
  const methods = { convolution: "Convolution", chain: "Markov chain", linearizer: "Linearizer" };
  const layer = (index: number) => page.getByRole("region", { name: `Layer ${index + 1}` });
  for (const [index, method] of Object.keys(methods).entries())
    await layer(index).getByRole("combobox").selectOption(method);
  for (const [index, title] of Object.values(methods).entries())
    await expect(layer(index).getByTestId("solved by")).toHaveText(title);
  await expect(page.getByTestId("convergence")).toContainText("Converged");
  await solved(page);
  expect(await exportedLqnx(page)).toMatch(/param="method-layer-2" value="chain"/);

  await layer(0).getByRole("combobox").selectOption("qbd");
  await expect(layer(0)).toContainText('needs open arrivals alone, and "Users" has a fixed number of customers');
  await layer(0).getByRole("combobox").selectOption("convolution");
  await expect(layer(0).getByTestId("solved by")).toHaveText("Convolution");

  await runCommand(page, "Percentiles");
  await page.getByLabel("Method of analysis").selectOption("exact");
  await expect(page.getByTestId("analysis method")).toContainText("Exact Markov chain");
  const exact = await fact(page, "95th percentile");
  await page.getByLabel("Simulate too").check();
  await expect(page.getByTestId("95th percentile")).toContainText("simulated");
  const simulated = Number(/simulated ([\d.]+)/.exec(await page.getByTestId("95th percentile").innerText())?.[1]);
  expect(Math.abs(exact / simulated - 1)).toBeLessThan(0.04);
  await page.getByLabel("Method of analysis").selectOption("approximate");
  await expect(page.getByTestId("analysis method")).toContainText("layered solution");
  expect(Math.abs((await fact(page, "95th percentile")) / exact - 1)).toBeLessThan(0.1);

  await page.getByLabel("Method of analysis").selectOption("auto");
  await page.getByRole("button", { name: "States" }).click();
  await page.getByLabel("Count", { exact: true }).selectOption("requests");
  const steady = await fact(page, "Mean number");
  await page.getByRole("button", { name: "Transient" }).click();
  expect(await fact(page, "At the start")).toBeLessThan(0.001);
  expect(Math.abs((await fact(page, "At the end")) / steady - 1)).toBeLessThan(0.05);
  await page.getByLabel("Start", { exact: true }).selectOption("2");
  await expect.poll(() => fact(page, "At the start")).toBeGreaterThan(2 * steady);
  await expect(
    page
      .getByRole("figure", { name: "Requests of Web over time" })
      .or(page.getByRole("img", { name: "Requests of Web over time" })),
  ).toBeVisible();
});

test("the solver can be stepped through, layer by layer", async ({ page }) => {
  await start(page);
  await openFile(page, tiers(6, 2));
  await showTab(page, "Layers");
  const top = page.getByRole("region", { name: "Layer 1" });
  await expect(top).toContainText("Users");
  await page.getByRole("button", { name: "Step through from the start" }).click();
  await expect(top).toHaveAttribute("aria-current", "step");
  // Before anything has queued, a page takes its own 0.3 and two queries of 0.2.
  await expect(top).toContainText("service 0.7wait");
  for (let step = 0; step < 3; step++) await page.getByRole("button", { name: "Next step" }).click();
  await expect(page.getByText("Iteration 2, layer 1.")).toBeVisible();
  await expect(top).not.toContainText("service 0.7wait");
  await page.getByLabel("Layering").selectOption("squashed");
  await expect(page.getByRole("region", { name: /^Layer \d/ })).toHaveCount(1);
});

test("the exact method shows progress, can be stopped, and refuses what cannot fit", async ({ page }) => {
  await start(page);
  await openFile(page, tiers(260, 40));
  await runCommand(page, "Solve exactly");
  await expect(page.getByText(/Building the chain: [\d,]+ states/)).toBeVisible();
  await page.getByRole("button", { name: "Stop", exact: true }).click();
  await expect(page.getByText(/Building the chain/)).toBeHidden();

  await openFile(page, tiers(50_000, 5000));
  await runCommand(page, "Solve exactly");
  await expect(page.getByText(/too large for the exact method: it would have about/)).toBeVisible();

  await openFile(page, tiers(3, 2));
  await expect(page.getByText("{3}").first()).toBeVisible();
  await solved(page);
  await runCommand(page, "Solve exactly");
  await expect(page.getByText(/Exact Markov chain of \d+ states\./).last()).toBeVisible();
});
