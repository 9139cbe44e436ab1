import { expect, test } from "vitest";
import { nextTiles, TILE, tilesIn } from "./tiles";

const row = (left, right) => tilesIn({ left, top: 0, right, bottom: 1 });
const columns = (tiles) => tiles.map(({ x }) => x / TILE);
const crowded = row(0, 9).flatMap((tile) => Array(20).fill({ box: { x: tile.x + 9, y: 9, width: 50, height: 50 } }));

test("crowded tiles change one at a time: the middle of the view first, and what has left it last", () => {
  const steps = [row(0, 1)];
  for (let step = 0; step < 5; step++) steps.push(nextTiles(steps[step], row(3, 6), crowded));
  expect(steps.slice(1, 5).map(columns)).toEqual([
    [0, 4],
    [0, 4, 3],
    [0, 4, 3, 5],
    [4, 3, 5],
  ]);
  expect(steps[5]).toBe(steps[4]);
});

test("empty tiles change all at once", () => {
  expect(nextTiles(row(0, 3), row(5, 9), [])).toEqual(row(5, 9));
});
