import { writeModel } from "../src/formats";
import { entry, sketch, task, users } from "../src/testing/sketch";
import { expect, openFile, start, test } from "./support";

const lqx = 'foreach (d in [0.1, 0.2]) { $demand = d; solve(); plot(d, task("Web").throughput); }';

async function open(page, demand) {
  const model = sketch([users("Users", 2, 1, { buy: 1 }), task("Web", [entry("buy", demand)])], { lqx });
  await openFile(page, { name: "model.lqnx", text: writeModel(model, "lqnx").text });
}

test("a model whose program sets its numbers is ready to run, but one that lacks a number is at fault", async ({
  page,
}) => {
  await start(page);
  await open(page, "$demnad");
  await expect(page.getByTestId("status")).toHaveText("Not solved");
  await expect(page.locator("[data-fault]")).toHaveCount(1);

  await open(page, "$demand");
  await expect(page.getByTestId("status")).toHaveText("Ready to run");
  await expect(page.locator("[data-fault]")).toHaveCount(0);
  await page.getByTestId("status").click();
  await page.getByRole("button", { name: "Run the program" }).click();
  await expect(page.getByTestId("run-progress")).toHaveAttribute("data-state", "done");
  await expect(page.getByTestId("run-progress")).toHaveAttribute("data-rows", "2");
});
