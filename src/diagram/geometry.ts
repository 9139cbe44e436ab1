import type { Point } from "../model/model";

export type { Point };

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Point, Size {}

export const ORIGIN: Point = { x: 0, y: 0 };

export const rightOf = (box: Box): number => box.x + box.width;
export const bottomOf = (box: Box): number => box.y + box.height;
export const centreOf = (box: Box): Point => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
export const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

export function moved<Placed extends Point>(placed: Placed, by: Point): Placed {
  return { ...placed, x: placed.x + by.x, y: placed.y + by.y };
}

export function boxAround(centre: Point, { width, height }: Size): Box {
  return { x: centre.x - width / 2, y: centre.y - height / 2, width, height };
}

export function grown({ x, y, width, height }: Box, across: number, down: number = across): Box {
  return { x: x - across, y: y - down, width: width + 2 * across, height: height + 2 * down };
}

/** The smallest box that holds all of these boxes and points. */
export function boundsOf(items: Iterable<Point & Partial<Size>>): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width = 0, height = 0 } of items) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return left > right
    ? { x: 0, y: 0, width: 0, height: 0 }
    : { x: left, y: top, width: right - left, height: bottom - top };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function contains(box: Box, { x, y }: Point): boolean {
  return x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;
}

/** Whether the segment from `a` to `b` passes through the inside of a box. */
export function crosses(a: Point, b: Point, box: Box): boolean {
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  if ((a.x <= box.x && b.x <= box.x) || (a.x >= right && b.x >= right)) return false;
  if ((a.y <= box.y && b.y <= box.y) || (a.y >= bottom && b.y >= bottom)) return false;
  // The axis left to try is the segment's normal: the box's centre must be nearer to the line than its corners reach.
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const offset = dx * (box.y + box.height / 2 - a.y) - dy * (box.x + box.width / 2 - a.x);
  return Math.abs(offset) < (Math.abs(dx) * box.height + Math.abs(dy) * box.width) / 2;
}

export function towards(from: Point, to: Point, length: number): Point {
  const share = length / (distance(from, to) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export function lengthOf(line: readonly Point[]): number {
  return line.reduce((sum, point, at) => (at === 0 ? 0 : sum + distance(line[at - 1], point)), 0);
}

/** The point at `length` from the start of a line of segments. */
export function pointAlong(line: readonly Point[], length: number): Point {
  let left = length;
  for (let at = 1; at < line.length; at++) {
    const step = distance(line[at - 1], line[at]);
    if (left <= step) return towards(line[at - 1], line[at], left);
    left -= step;
  }
  return line[line.length - 1];
}

/** A line without the points that repeat or that make no turn. */
export function straightened(line: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of line) {
    const [before, last] = [kept.at(-2), kept.at(-1)];
    if (last && distance(last, point) < 0.01) continue;
    if (before && last && distance(before, last) + distance(last, point) - distance(before, point) < 0.005) kept.pop();
    kept.push(point);
  }
  return kept;
}
