import { type ElementRef, elementKey } from "../../model/element";
import { groupBy } from "../../model/group-by";
import type { Precedence, Task } from "../../model/model";
import {
  type Box,
  bottomOf,
  boundsOf,
  boxAround,
  centreOf,
  clamp,
  grown,
  moved,
  type Point,
  rightOf,
  type Size,
} from "../geometry";
import { arrow, type Mark, type Part, rowWidth, textAt, type Word } from "../marks";
import { ellipse, polyline, roundedBox } from "../paths";
import { activitySize, drawActivity } from "./activity";
import { flowByHand } from "./flow-by-hand";
import { bodyAt, type Cell, flowInRows, type Step } from "./flow-rows";
import { inputText, LINE, type Look } from "./shape";

/** Lays out a task's activities below its entries, with a free lane down to the bottom for each that makes calls. */

const JUNCTION = 20;
/** A file may hold any position, but no task is drawn larger than this. */
const REACH = 20_000;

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

/** The signs of a link's join and fork, where it has them. */
function junctionWords({ join, quorum, fork, from }: Precedence, look: Look): Word[] {
  const words: Word[] = [];
  if (join === "and" && quorum)
    words.push({ font: "name", text: `& ${inputText(quorum, look)} of ${from.length}`, field: "quorum" });
  else if (join !== "single") words.push({ font: "name", text: join === "and" ? "&" : "+" });
  if (fork !== "single") words.push({ font: "name", text: { and: "&", or: "+", loop: "loop" }[fork] });
  return words;
}

function weightWords(task: Task, look: Look): Map<string, Word> {
  const words = new Map<string, Word>();
  for (const { fork, to, end } of task.precedences) {
    to.forEach(({ activity, weight }, branch) => {
      if (weight === undefined || words.has(activity)) return;
      words.set(activity, {
        font: "value",
        text: `${fork === "loop" ? "×" : ""}${inputText(weight, look)}`,
        field: { branch },
      });
    });
    if (end !== undefined) words.set(end, { font: "detail", text: "end" });
  }
  return words;
}

/** `places` are the corners that the user gave to activities, from that of the first entry. */
export function layOutActivities(
  task: Task,
  seats: readonly EntrySeat[],
  places: readonly (Point | undefined)[],
  look: Look,
): ActivityGraph {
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
  const weights = weightWords(task, look);
  const cellOf = new Map<string | undefined, number>();
  const activityCells = task.activities.map((activity) => {
    const body = activitySize(activity, look);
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
    const signs = junctionWords(link, look).map((word) => {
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

  const inRows = flowInRows(cells, steps);
  const origin = seats.length > 0 ? inRows.corners[0].x : 0;
  const chosen = new Map(
    activityCells.flatMap((cell, at) => {
      const [place, { width, body }] = [places[at], cells[cell]];
      if (!place) return [];
      const x = origin + clamp(place.x, -REACH, REACH) - (width - body.width) / 2;
      return [[cell, { x, y: clamp(place.y, 0, REACH) }] as const];
    }),
  );
  const { corners, lines } =
    chosen.size === 0 ? inRows : flowByHand({ cells, steps, automatic: inRows.corners, chosen, entries: seats.length });
  const bodyOf = (cell: number): Box => bodyAt(cells[cell], corners[cell]);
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
