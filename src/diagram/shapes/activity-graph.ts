import { type ElementRef, elementKey } from "../../model/element";
import { groupBy } from "../../model/group-by";
import type { Activity, Precedence, Task } from "../../model/model";
import {
  type Box,
  bottomOf,
  boundsOf,
  boxAround,
  centreOf,
  grown,
  moved,
  type Point,
  rightOf,
  type Size,
  straightened,
} from "../geometry";
import { type Edge, layOutLayers, type Vertex } from "../layers";
import { arrow, type Mark, type Part, rowAt, rowWidth, textAt, type Word } from "../marks";
import { arrowhead, ellipse, polyline, roundedBox, roundedLine } from "../paths";
import { inputText, LINE, type Look, nameText, withUnit } from "./shape";

/** Lays out a task's activities below its entries, with a free lane down to the bottom for each that makes calls. */

const JUNCTION = 20;
const REPLY_ICON = 15;

export interface EntrySeat extends Size {
  readonly ref: ElementRef;
  readonly start?: string;
  /** It makes calls or forwards by itself. */
  readonly calls: boolean;
}

export interface ActivityGraph extends Size {
  /** The left side of each entry. */
  readonly entries: readonly number[];
  /** By `elementKey`, the way from each caller down to the graph's bottom. */
  readonly exits: ReadonlyMap<string, readonly Point[]>;
  /** The activities and their links, with the graph's left side at `left`. */
  draw(left: number): Part[];
}

/** A vertex, of which the drawn shape may be a part: a branch's weight takes room above and beside it. */
interface Cell extends Vertex {
  readonly body: Size;
  readonly weight?: Word;
  readonly junction?: boolean;
}

interface Step extends Edge {
  /** The element that it draws; a way out has none. */
  readonly owner?: ElementRef;
  readonly exit?: string;
  /** It leaves at a corner, since the middle is taken by the flow of control. */
  readonly aside?: boolean;
}

function activityLines(activity: Activity, look: Look): Word[][] {
  const work: Word[] = [{ font: "value", text: `[${withUnit(inputText(activity.demand), look)}]`, field: "demand" }];
  if (activity.thinkTime)
    work.push({ font: "detail", text: withUnit(`Z = ${inputText(activity.thinkTime)}`, look), field: "thinkTime" });
  const replies = (activity.replies ?? []).map((entry): Word[] => [{ font: "detail", text: nameText(entry) }]);
  return [[{ font: "name", text: nameText(activity.name), field: "name" }], work, ...replies];
}

/** An arrow that turns back, which marks the entry that an activity answers. */
function replyIcon({ x, y }: Point): Mark[] {
  const hook = [
    [4, 3.5],
    [11, 3.5],
    [11, -2],
    [3, -2],
  ].map(([dx, dy]) => ({ x: x + dx, y: y + dy }));
  const head = arrowhead(hook[2], { x: x - 1, y: y - 2 }, 6);
  return [
    { ink: "flow", path: roundedLine(hook, 3) },
    { ink: "flowHead", path: `${head}Z` },
  ];
}

function drawActivity(task: string, activity: Activity, box: Box, look: Look): Part {
  const outline = roundedBox(box, 2);
  const marks = activityLines(activity, look).flatMap((words, line) => {
    const centre = { x: centreOf(box).x, y: box.y + 3 + (line + 0.5) * LINE };
    if (line < 2) return rowAt(words, centre);
    const icon = replyIcon({ x: centre.x - (rowWidth(words) + REPLY_ICON) / 2, y: centre.y });
    return [...icon, ...rowAt(words, { ...centre, x: centre.x + REPLY_ICON / 2 })];
  });
  return {
    ref: { kind: "activity", task, name: activity.name },
    box,
    outline,
    marks: [{ ink: "activity", path: outline }, ...marks],
  };
}

/** The signs of a link's join and fork, where it has them. */
function junctionWords({ join, quorum, fork, from }: Precedence): Word[] {
  const words: Word[] = [];
  if (join === "and" && quorum)
    words.push({ font: "name", text: `& ${inputText(quorum)} of ${from.length}`, field: "quorum" });
  else if (join !== "single") words.push({ font: "name", text: join === "and" ? "&" : "+" });
  if (fork !== "single") words.push({ font: "name", text: { and: "&", or: "+", loop: "loop" }[fork] });
  return words;
}

function weightWords(task: Task): Map<string, Word> {
  const words = new Map<string, Word>();
  for (const { fork, to, end } of task.precedences) {
    to.forEach(({ activity, weight }, branch) => {
      if (weight === undefined || words.has(activity)) return;
      words.set(activity, {
        font: "value",
        text: `${fork === "loop" ? "×" : ""}${inputText(weight)}`,
        field: { branch },
      });
    });
    if (end !== undefined) words.set(end, { font: "detail", text: "end" });
  }
  return words;
}

export function layOutActivities(task: Task, seats: readonly EntrySeat[], look: Look): ActivityGraph {
  const cells: Cell[] = [];
  const steps: Step[] = [];
  const addCell = (body: Size, rest: Partial<Cell> = {}): number => cells.push({ ...body, body, ...rest }) - 1;
  const addStep = (from: number | undefined, to: number | undefined, rest: Partial<Step>): void => {
    if (from === undefined || to === undefined || from === to) return;
    steps.push({ from, to, fromX: cells[from].width / 2, toX: cells[to].width / 2, span: 1, weight: 8, ...rest });
  };
  const addExit = (from: number, ref: ElementRef, continues: boolean): void => {
    addStep(from, addCell({ width: 0, height: 0 }, { last: true }), {
      aside: continues,
      weight: continues ? 0.5 : 2,
      exit: elementKey(ref),
    });
  };

  for (const { width, height } of seats) addCell({ width, height });
  const weights = weightWords(task);
  const cellOf = new Map<string | undefined, number>();
  const activityCells = task.activities.map((activity) => {
    const lines = activityLines(activity, look);
    const widest = Math.max(44, ...lines.map((words, line) => rowWidth(words) + (line < 2 ? 0 : REPLY_ICON)));
    const body = { width: Math.ceil(widest) + 14, height: lines.length * LINE + 6 };
    const weight = weights.get(activity.name);
    const cell = addCell(
      body,
      weight && { weight, above: LINE + 1, width: Math.max(body.width, 2 * (rowWidth([weight]) + 6)) },
    );
    if (!cellOf.has(activity.name)) cellOf.set(activity.name, cell);
    return cell;
  });
  seats.forEach(({ ref, start, calls }, cell) => {
    addStep(cell, cellOf.get(start), { owner: ref });
    if (calls) addExit(cell, ref, start !== undefined);
  });
  const junctions = task.precedences.map((link, index) => {
    const owner = { kind: "precedence", task: task.name, index } as const;
    const signs = junctionWords(link).map((word) => {
      const width = word.text.length > 1 ? rowWidth([word]) + 14 : JUNCTION;
      return { word, cell: addCell({ width, height: JUNCTION }, { junction: true }) };
    });
    const targets = [...link.to.map(({ activity }) => activity), link.end].map((name) => cellOf.get(name));
    const chain = [link.from.map((name) => cellOf.get(name)), ...signs.map(({ cell }) => [cell]), targets];
    for (let at = 1; at < chain.length; at++)
      for (const from of chain[at - 1]) for (const to of chain[at]) addStep(from, to, { owner });
    return { owner, signs };
  });
  const [left, entered] = [new Set(steps.map(({ from }) => from)), new Set(steps.map(({ to }) => to))];
  task.activities.forEach(({ name, calls }, at) => {
    if (calls.length > 0)
      addExit(activityCells[at], { kind: "activity", task: task.name, name }, left.has(activityCells[at]));
  });
  // What nothing leads to must still stand below the entries.
  for (let cell = seats.length; cell < cells.length; cell++) {
    if (!entered.has(cell) && !cells[cell].last && seats.length > 0) addStep(seats.length - 1, cell, { weight: 0.01 });
  }

  const { corners, rowOf, rows, lanes } = layOutLayers(cells, steps, {
    gap: 12,
    lane: 12,
    rowGap: (_edges, reach) => 17 + Math.min(26, reach / 6),
    fixedTop: true,
  });
  const bodyOf = (cell: number): Box => ({
    x: corners[cell].x + (cells[cell].width - cells[cell].body.width) / 2,
    y: corners[cell].y,
    ...cells[cell].body,
  });
  const lines = steps.map(({ from, to, fromX, toX, aside }, at): Point[] => {
    const [middle, endX] = [corners[from].x + fromX, corners[to].x + toX];
    const startX =
      middle + (aside ? ((lanes[at][0] ?? endX) < middle ? -1 : 1) * (cells[from].body.width / 2 - 12) : 0);
    const [first, last] = [rows[rowOf[from]], rows[rowOf[to]]];
    const line = straightened([
      { x: startX, y: bottomOf(bodyOf(from)) },
      { x: startX, y: first.bottom },
      ...lanes[at].flatMap((x, passed) => {
        const { top, bottom } = rows[rowOf[from] + 1 + passed];
        return [
          { x, y: top },
          { x, y: bottom },
        ];
      }),
      { x: endX, y: last.top },
      { x: endX, y: corners[to].y },
    ]);
    // Branches meet a junction's circle on their own side, so that their heads stay apart.
    const side = Math.sign(Math.round((line[line.length - 2].x - endX) / 8));
    if (cells[to].junction)
      line[line.length - 1] = moved(line[line.length - 1], { x: 6.5 * side, y: 2.4 * Math.abs(side) });
    return line;
  });
  const bounds = boundsOf([...corners.map((corner, cell) => ({ ...corner, ...cells[cell] })), ...lines.flat()]);

  const draw = (offset: number): Part[] => {
    const by = { x: offset, y: 0 };
    const owned = groupBy(steps.keys(), (at) => steps[at].owner);
    const linksOf = (owner: ElementRef): { marks: Mark[]; points: Point[]; path: string } => {
      const own = (owned.get(owner) ?? []).map((at) => ({
        cell: steps[at].to,
        points: lines[at].map((point) => moved(point, by)),
      }));
      const marks = own.flatMap(({ cell, points }): Mark[] => {
        const { weight } = cells[cell];
        const { x, y } = points[points.length - 1];
        const label = weight && weights.delete(task.activities[cell - seats.length].name);
        return [
          ...arrow(points, "flow"),
          ...(label ? [textAt(weight, { x: x + 5 + rowWidth([weight]) / 2, y: y - 8 })] : []),
        ];
      });
      return {
        marks,
        points: own.flatMap(({ points }) => points),
        path: own.map(({ points }) => polyline(points)).join(""),
      };
    };
    const links = junctions.map(({ owner, signs }): Part => {
      const { marks, points, path } = linksOf(owner);
      const boxes = signs.map(({ cell }) => moved(bodyOf(cell), by));
      const outlines = boxes.map((box) => (box.width > JUNCTION ? roundedBox(box, JUNCTION / 2) : ellipse(box)));
      const drawn = signs.flatMap(({ word }, at): Mark[] => [
        { ink: "junction", path: outlines[at] },
        textAt(word, centreOf(boxes[at])),
      ]);
      return {
        ref: owner,
        box: boxes.length > 0 ? boundsOf(boxes) : grown(boundsOf(points), 4, 0),
        outline: path + outlines.join(""),
        marks: [...marks, ...drawn],
      };
    });
    const starts = seats.flatMap(({ ref }): Part[] => {
      const { marks, points, path } = linksOf(ref);
      return points.length > 0
        ? [{ ref, box: boxAround(points[0], { width: 0, height: 0 }), outline: path, marks }]
        : [];
    });
    const activities = task.activities.map((activity, at) =>
      drawActivity(task.name, activity, moved(bodyOf(activityCells[at]), by), look),
    );
    return [...starts, ...links.filter(({ marks }) => marks.length > 0), ...activities];
  };
  return {
    width: rightOf(bounds),
    height: bottomOf(bounds),
    entries: seats.map((_, cell) => corners[cell].x),
    exits: new Map(steps.flatMap(({ exit }, at) => (exit === undefined ? [] : [[exit, lines[at]] as const]))),
    draw,
  };
}
