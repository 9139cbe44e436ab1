import { expect, type Locator, type Page } from "@playwright/test";

interface Point {
  x: number;
  y: number;
}

/** The drawing of the element with this key; for a call, its label. */
export function drawn(page: Page, key: string): Locator {
  return page.locator(`.canvas :is(.part, [data-caption])[data-element=${JSON.stringify(key)}]`).first();
}

/** Where something is in the window. It is asked again if it has been drawn anew in the meantime. */
export async function boxOf(locator: Locator): Promise<Point & { width: number; height: number }> {
  for (;;) {
    await expect(locator).toBeVisible();
    const box = await locator.boundingBox();
    if (box) return box;
  }
}

async function pointIn(locator: Locator, across = 0.5, down = 0.5): Promise<Point> {
  const { x, y, width, height } = await boxOf(locator);
  return { x: x + across * width, y: y + down * height };
}

/** The middle of an element's first text, which is its name, in the window. */
export function placeOf(page: Page, key: string): Promise<Point> {
  return pointIn(page.locator(`.canvas [data-element=${JSON.stringify(key)}] text`).first());
}

/** The same, once the diagram and the view have come to rest. */
export async function restingPlaceOf(page: Page, key: string): Promise<Point> {
  let place = await placeOf(page, key);
  await expect(async () => {
    const before = place;
    await page.evaluate(async () => {
      const transitions = document.getAnimations().filter((one) => one instanceof CSSTransition);
      await Promise.allSettled(transitions.map(({ finished }) => finished));
      for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    });
    place = await placeOf(page, key);
    expect(place).toEqual(before);
  }).toPass({ intervals: [0] });
  return place;
}

/** The dot below an activity, from which a drag makes what it leads to. */
export function dotOf(page: Page, key: string): Promise<Point> {
  return pointIn(page.locator(`.canvas [data-element=${JSON.stringify(key)}] .port .grip`));
}

/** A point of the canvas, by shares of its width and height. */
export function spot(page: Page, across: number, down: number): Promise<Point> {
  return pointIn(page.locator(".canvas"), across, down);
}

type Target = string | Point;

const resolve = async (page: Page, target: Target): Promise<Point> =>
  typeof target === "string" ? placeOf(page, target) : target;

export async function click(
  page: Page,
  target: Target,
  options: Parameters<Page["mouse"]["click"]>[2] = {},
): Promise<void> {
  const { x, y } = await resolve(page, target);
  await page.mouse.click(x, y, options);
}

export async function drag(page: Page, from: Target, to: Target, steps = 5): Promise<void> {
  const [start, end] = [await resolve(page, from), await resolve(page, to)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  // A drag begins only after a few pixels, which are not part of the move.
  await page.mouse.move(start.x + 4, start.y);
  await page.mouse.move(end.x + 4, end.y, { steps });
  await page.mouse.up();
}

/** Chooses from the context menu, and then from its submenus. */
export async function choose(page: Page, target: Target, ...labels: string[]): Promise<void> {
  await click(page, target, { button: "right" });
  for (const label of labels) await page.getByRole("menu").last().getByText(label, { exact: true }).click();
  await expect(page.getByRole("menu")).toHaveCount(0);
  await expect(page.locator(".canvas:focus-within")).toBeVisible();
}

/** Double-clicks the text of an element that begins with `shown`, and types over it. */
export async function retype(page: Page, key: string, shown: string, text: string): Promise<void> {
  await page
    .locator(`.canvas [data-element=${JSON.stringify(key)}] text`)
    .filter({ hasText: shown })
    .first()
    .dblclick();
  await page.locator(".inline-editor > :first-child").fill(text);
  await page.keyboard.press("Enter");
}
