import { expect, type Page, test } from "@playwright/test";

const LIMIT_MS = 100;
const MARK = "watched-thread";

interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  /** The thread's CPU time, in microseconds. */
  readonly tdur?: number;
}

/**
 * Fails if any task of the page's main thread works for 100 ms during `action`. It counts the thread's own CPU time,
 * in which other programs on a busy machine have no part.
 *
 * Wait with `expect.poll` or `waitFor` in the action: while an assertion on a locator is unmet, Playwright describes
 * the whole page on the main thread, and that counts too.
 */
export async function expectNoLongTask(page: Page, action: () => Promise<void>): Promise<void> {
  const longest = await longestTask(page, action);
  test.info().annotations.push({ type: "Longest main-thread task", description: `${longest.toFixed(0)} ms` });
  expect(longest, "a trace with the times of tasks").toBeGreaterThan(1);
  expect(longest, "the longest main-thread task, in ms").toBeLessThan(LIMIT_MS);
}

/** In milliseconds of CPU time. */
export async function longestTask(page: Page, action: () => Promise<void>): Promise<number> {
  const browser = page.context().browser();
  if (!browser) throw new Error("The page has no browser to trace.");
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"] });
  let trace: Buffer;
  try {
    await page.evaluate((name) => void performance.mark(name), MARK);
    await action();
    // The action's last changes are yet to be drawn.
    await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
  } finally {
    trace = await browser.stopTracing();
  }
  const events: TraceEvent[] = JSON.parse(String(trace)).traceEvents;
  const main = events.find(({ name }) => name === MARK);
  return events
    .filter(({ name, pid, tid }) => name === "RunTask" && pid === main?.pid && tid === main.tid)
    .reduce((most, { tdur = 0 }) => Math.max(most, tdur / 1000), 0);
}
