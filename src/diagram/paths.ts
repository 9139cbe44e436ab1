import { type Box, bottomOf, centreOf, distance, type Point, rightOf, towards } from "./geometry";

/** Outlines as SVG path data. */

export const tidy = (value: number): number => Math.round(value * 10) / 10 + 0;

const at = ({ x, y }: Point): string => `${tidy(x)} ${tidy(y)}`;

export function polyline(points: readonly Point[]): string {
  return `M${points.map(at).join("L")}`;
}

/** A parallelogram that fills `box` and leans to the right by `slant`. With `share`, only that much from the left. */
export function parallelogram(box: Box, slant: number, share = 1): string {
  const base = (box.width - slant) * share;
  const corners = [
    { x: box.x + slant, y: box.y },
    { x: box.x + slant + base, y: box.y },
    { x: box.x + base, y: bottomOf(box) },
    { x: box.x, y: bottomOf(box) },
  ];
  return `${polyline(corners)}Z`;
}

export function roundedBox(box: Box, radius: number): string {
  const turn = (dx: number, dy: number): string => `a${radius} ${radius} 0 0 1 ${dx * radius} ${dy * radius}`;
  const [left, top, right, bottom] = [
    box.x + radius,
    box.y + radius,
    rightOf(box) - radius,
    bottomOf(box) - radius,
  ].map(tidy);
  return `M${left} ${tidy(box.y)}H${right}${turn(1, 1)}V${bottom}${turn(-1, 1)}H${left}${turn(-1, -1)}V${top}${turn(1, -1)}Z`;
}

/** The ellipse in `box`. With `level`, only that share of its height, from the bottom. */
export function ellipse(box: Box, level = 1): string {
  const { x, y } = centreOf(box);
  const [across, down] = [box.width / 2, box.height / 2];
  const arc = (to: Point): string => `A${tidy(across)} ${tidy(down)} 0 0 0 ${at(to)}`;
  const height = 2 * level - 1;
  const half = across * Math.sqrt(1 - height ** 2);
  const surface = y - height * down;
  return `M${at({ x: x - half, y: surface })}${arc({ x, y: y + down })}${arc({ x: x + half, y: surface })}Z`;
}

/** A line of segments whose corners are cut by at most `reach` along each side. */
export function roundedLine(points: readonly Point[], reach: number): string {
  const corners = points.slice(1, -1).map((corner, index) => {
    const [before, after] = [points[index], points[index + 2]];
    const enter = towards(corner, before, Math.min(reach, distance(before, corner) / 2));
    const leave = towards(corner, after, Math.min(reach, distance(corner, after) / 2));
    return `L${at(enter)}Q${at(corner)} ${at(leave)}`;
  });
  return `M${at(points[0])}${corners.join("")}L${at(points[points.length - 1])}`;
}

/** The two barbs and the tip of an arrow that comes from `from`. */
export function arrowhead(from: Point, tip: Point, length: number): string {
  const base = towards(tip, from, length);
  const side = { x: (tip.y - base.y) * 0.38, y: (base.x - tip.x) * 0.38 };
  return polyline([{ x: base.x + side.x, y: base.y + side.y }, tip, { x: base.x - side.x, y: base.y - side.y }]);
}
