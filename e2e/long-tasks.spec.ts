import { expect, test } from "./support";
import { longestTask } from "./support/long-tasks";

test("the measure of long tasks sees work on the main thread, and not in a worker", async ({ page }) => {
  // Sums, since a wait by the clock would use little CPU time on a busy machine.
  const work = "let sum = 0; for (let n = 1; n < 4e7; n++) sum += Math.sin(n);";
  const inPage = `new Promise((done) => setTimeout(() => { ${work} done(sum); }))`;
  const inWorker = `new Promise((done) => {
    new Worker(URL.createObjectURL(new Blob(["${work} postMessage(sum);"]))).onmessage = ({ data }) => done(data);
  })`;
  expect(await longestTask(page, () => page.evaluate(inPage))).toBeGreaterThan(100);
  expect(await longestTask(page, () => page.evaluate(inWorker))).toBeLessThan(100);
});
