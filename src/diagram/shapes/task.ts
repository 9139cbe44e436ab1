import { activitiesFrom } from "../../model/edit/find";
import { type ElementRef, elementKey } from "../../model/element";
import { isReference, type Processor, type Task } from "../../model/model";
import { type Box, boxAround, clamp, moved, type Point, straightened } from "../geometry";
import { type Mark, type Part, rowAt, rowWidth, type Word } from "../marks";
import { ellipse, parallelogram, roundedLine } from "../paths";
import { type ActivityGraph, type EntrySeat, layOutActivities } from "./activity-graph";
import { ARRIVAL_HEIGHT, drawEntry, entryHeight, planEntry } from "./entry";
import { badgeWidth, drawBadge } from "./processor";
import {
  copiesWords,
  inputText,
  isStacked,
  LINE,
  type Look,
  nameText,
  type Shape,
  SLOPE,
  STACK,
  withUnit,
} from "./shape";

export interface TaskLook extends Look {
  /** The total demand of each entry whose activities are hidden. Absent when the task is unfolded. */
  readonly folded?: readonly (number | undefined)[];
  /** Where each activity has been put by hand, from the top-left corner of the first entry. */
  readonly places: readonly (Point | undefined)[];
  /** Shown as a badge in the task. */
  readonly badge?: Processor;
}

/** A tall task leans less, or it would waste its width. */
const MOST_SLANT = 24;
const MARGIN = 8;

function titleWords(task: Task, look: Look): Word[] {
  const words: Word[] = [{ font: "title", text: nameText(task.name), field: "name" }, ...copiesWords(task, look)];
  if (task.thinkTime)
    words.push({ font: "detail", text: withUnit(`Z = ${inputText(task.thinkTime, look)}`, look), field: "thinkTime" });
  if (!["fcfs", "ref", "inf"].includes(task.scheduling)) words.push({ font: "detail", text: task.scheduling });
  return words;
}

/** The middle of a stretch of `width` between `left` and `right` that no lane crosses, as central as can be. */
function freeStretch(lanes: readonly number[], left: number, right: number, width: number): number | undefined {
  const walls = [left, ...lanes.toSorted((a, b) => a - b), right];
  const middle = (left + right) / 2;
  return walls
    .slice(1)
    .flatMap((wall, at) =>
      wall - walls[at] >= width - 0.01 ? [clamp(middle, walls[at] + width / 2, wall - width / 2)] : [],
    )
    .sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))[0];
}

/** Entries side by side, with no activities below them. */
function entryRow(seats: readonly EntrySeat[], height: number): ActivityGraph {
  const entries = seats.map((_, at) => seats.slice(0, at).reduce((sum, { width }) => sum + width, 0));
  // The first leaves at its right, to keep the room below it for the task's name.
  const exitOf = (at: number): Point[] => [
    { x: entries[at] + (at === 0 ? seats[0].width - 16 : seats[at].width / 2), y: height },
  ];
  return {
    width: seats.reduce((sum, { width }) => sum + width, 0),
    height,
    entries,
    exits: new Map(seats.flatMap(({ ref, calls }, at) => (calls ? [[elementKey(ref), exitOf(at)] as const] : []))),
    draw: () => [],
  };
}

/** The stretch that all arcs of a caller share inside its task, with a dot where it starts. */
function drawLead(ref: ElementRef, ways: Shape["exits"], ink: "call" | "forward", dotted: boolean): Part[] {
  const way = straightened(ways.get(elementKey(ref)) ?? []);
  if (way.length < 2) return [];
  const dot: Mark[] = dotted ? [{ ink: "head", path: ellipse(boxAround(way[0], { width: 5, height: 5 })) }] : [];
  return [
    {
      ref,
      box: boxAround(way[0], { width: 0, height: 0 }),
      outline: "",
      marks: [{ ink, path: roundedLine(way, 8) }, ...dot],
    },
  ];
}

/** A parallelogram with its entries along the top, then its activities, then a strip for its name and results. */
export function taskShape(task: Task, look: TaskLook): Shape {
  const ref: ElementRef = { kind: "task", name: task.name };
  const unfolded = !look.folded && task.activities.length > 0;
  const plans = task.entries.map((entry, at) => planEntry(task, entry, look, look.folded?.[at]));
  const top = entryHeight(plans, look);
  const entrySlant = top * SLOPE;

  const title = titleWords(task, look);
  const unlimited = task.scheduling === "inf" || task.multiplicity === Infinity;
  const use = isReference(task.scheduling) ? "" : unlimited ? "0.0888 busy · " : "U 88.8% · ";
  const sample = `${use}X 0.0888${look.timeUnit ? `/${look.timeUnit}` : ""}`;
  const resultWidth = look.results ? rowWidth([{ font: "result", text: sample }]) : 0;
  const labelWidth =
    Math.ceil(Math.max(56, rowWidth(title), resultWidth, look.badge ? badgeWidth(look.badge, look) : 0)) + 2 * MARGIN;
  const strip = 10 + (1 + Number(look.results)) * LINE + (look.badge ? LINE + 2 : 0);

  const calling = new Set(task.activities.filter(({ calls }) => calls.length > 0).map(({ name }) => name));
  const callers = task.entries.map(
    ({ phases, start }) =>
      phases.some(({ calls }) => calls.length > 0) ||
      (!unfolded && start !== undefined && [...activitiesFrom(task, start)].some((name) => calling.has(name))),
  );
  const seatsFor = (extra: (at: number) => number): EntrySeat[] =>
    plans.map(({ entry, width }, at) => ({
      ref: { kind: "entry", name: entry.name },
      width: width + extra(at) + (unfolded ? entrySlant : 0),
      height: top,
      start: unfolded ? entry.start : undefined,
      calls: callers[at] || entry.forwards.length > 0,
    }));
  const spare = unfolded ? 0 : Math.max(0, labelWidth + 4 - plans.reduce((sum, { width }) => sum + width, 0));
  let seats = seatsFor(() => spare / plans.length);
  let graph = unfolded ? layOutActivities(task, seats, look.places, look) : entryRow(seats, top);

  // The calls of a lone entry leave from the task's bottom edge. All others cross the strip, beside the name.
  const lone = !unfolded && plans.length === 1;
  const lanesOf = ({ exits }: ActivityGraph): number[] =>
    lone ? [] : [...exits.values()].map((way) => way[way.length - 1].x);
  const inset = unfolded ? MARGIN : 0;
  const stripSlant = strip * SLOPE;
  const stretchOf = (shift: number): number | undefined =>
    freeStretch(
      lanesOf(graph),
      -inset - shift - (unfolded ? 0 : stripSlant / 2),
      graph.width + inset - (unfolded ? 0 : stripSlant),
      labelWidth,
    );
  let shift = 0;
  if (stretchOf(0) === undefined) {
    const lack = labelWidth - Math.min(graph.width + inset - (unfolded ? 0 : stripSlant), ...lanesOf(graph)) - inset;
    if (unfolded || plans.length === 0) shift = lack;
    else {
      seats = seatsFor((at) => spare / plans.length + (at === 0 ? lack : 0));
      graph = entryRow(seats, top);
    }
  }

  const height = graph.height + strip + (unfolded && graph.exits.size === 0 ? MARGIN : 0);
  const slant = unfolded ? Math.min(height * SLOPE, MOST_SLANT) : height * SLOPE;
  // Where the graph's left side lies. Entries alone fill the top edge, and their bottom edges set their lanes.
  const left = unfolded ? slant + inset + shift : slant - entrySlant + shift;
  const body: Box = { x: 0, y: 0, width: left + graph.width + (unfolded ? inset + slant : entrySlant), height };
  const copies = isStacked(task) ? [2, 1, 0] : [0];
  const depth = copies[0] * STACK;
  const above = plans.some(({ arrivals }) => arrivals) ? ARRIVAL_HEIGHT : 0;

  const stripTop = height - strip;
  const middle = lone ? (body.width - slant + stripSlant) / 2 : left + (stretchOf(shift) ?? 0);
  const lineAt = (line: number): Point => ({ x: middle, y: stripTop + 5 + (line + 0.5) * LINE });
  const marks: Mark[] = [
    ...copies.map(
      (copy): Mark => ({ ink: "task", path: parallelogram(moved(body, { x: copy * STACK, y: copy * STACK }), slant) }),
    ),
    ...rowAt(title, lineAt(0)),
  ];
  const gaugeSlant = (slant * strip) / height;
  const own: Part = {
    ref,
    box: body,
    outline: parallelogram(body, slant),
    marks,
    gauge: {
      shape: "bar",
      box: { x: 0, y: stripTop, width: body.width - slant + gaugeSlant, height: strip },
      slant: gaugeSlant,
    },
    slot: look.results ? boxAround(lineAt(1), { width: labelWidth - MARGIN, height: LINE }) : undefined,
  };
  const entries = plans.map((plan, at) => {
    const width = seats[at].width - (unfolded ? entrySlant : 0);
    return drawEntry(plan, { left: left + graph.entries[at] + entrySlant, width, height: top }, look);
  });
  const exits = [...graph.exits].map(([key, way]): [string, Point[]] => {
    const points = lone
      ? [{ x: (body.width - slant) / 2, y: height }]
      : way.map((point) => moved(point, { x: left, y: 0 }));
    return [key, [...points, { x: points[points.length - 1].x, y: height + depth }]];
  });
  const ways = new Map(exits);
  const leads = [
    ...seats.map((seat, at) => drawLead(seat.ref, ways, callers[at] ? "call" : "forward", !lone)),
    ...[...calling].map((name) => drawLead({ kind: "activity", task: task.name, name }, ways, "call", true)),
  ].flat();
  const badge = look.badge && drawBadge(look.badge, moved(lineAt(1 + Number(look.results)), { x: 0, y: 1.5 }), look);
  return {
    box: { x: 0, y: -above, width: body.width + depth, height: height + depth + above },
    parts: [own, ...entries.map(({ part }) => part), ...graph.draw(left), ...leads, ...(badge ? [badge] : [])],
    exits: ways,
    entrances: new Map(entries.map(({ part, entrance }) => [elementKey(part.ref), entrance])),
  };
}
