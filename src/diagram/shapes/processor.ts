import type { Processor } from "../../model/model";
import { type Box, boxAround, centreOf, moved, type Point, rightOf } from "../geometry";
import { type Mark, type Part, rowAt, rowWidth, type Word } from "../marks";
import { ellipse, roundedBox } from "../paths";
import { copiesWords, inputText, isStacked, LINE, type Look, NO_PORTS, nameText, type Shape, STACK } from "./shape";

const BADGE_ICON = { width: 15, height: 11 };
const BADGE_RESULT = 46;

function detailWords(processor: Processor, look: Look): Word[] {
  const { scheduling, speed = 1 } = processor;
  const words = copiesWords(processor, look);
  if (scheduling !== "fcfs" && scheduling !== "inf") words.push({ font: "detail", text: scheduling });
  if (speed !== 1) words.push({ font: "detail", text: `×${inputText(speed, look)}` });
  return words;
}

export function processorShape(processor: Processor, look: Look): Shape {
  const name: Word = { font: "name", text: nameText(processor.name), field: "name" };
  const details = detailWords(processor, look);
  const lines = details.length > 1 ? [[name], details] : [[name, ...details]];
  const widths = [...lines.map(rowWidth), ...(look.results ? [50] : [])];
  const height = widths.length * LINE + 24;
  const offsetOf = (line: number): number => (line + 0.5 - widths.length / 2) * LINE;
  // The ellipse that holds the outer corners of every line.
  const needs = widths.map(
    (width, line) => (width + 6) / Math.sqrt(1 - ((Math.abs(offsetOf(line)) + 6) / (height / 2)) ** 2),
  );
  const box: Box = { x: 0, y: 0, width: Math.ceil(Math.max(height * 1.3, ...needs)), height };
  const lineAt = (line: number): Point => moved(centreOf(box), { x: 0, y: offsetOf(line) });
  const copies = isStacked(processor) ? [2, 1, 0] : [0];
  const marks: Mark[] = [
    ...copies.map(
      (copy): Mark => ({ ink: "processor", path: ellipse(moved(box, { x: copy * STACK, y: (copy * STACK) / 2 })) }),
    ),
    ...lines.flatMap((words, line) => rowAt(words, lineAt(line))),
  ];
  const part: Part = {
    ref: { kind: "processor", name: processor.name },
    box,
    outline: ellipse(box),
    marks,
    gauge: { shape: "ellipse", box },
    slot: look.results ? boxAround(lineAt(lines.length), { width: 54, height: LINE }) : undefined,
  };
  const depth = copies[0] * STACK;
  return { ...NO_PORTS, box: { ...box, width: box.width + depth, height: height + depth / 2 }, parts: [part] };
}

function badgeWords(processor: Processor, look: Look): Word[] {
  const name: Word = { font: "detail", text: nameText(processor.name), field: "name" };
  return [name, ...copiesWords(processor, look).map((word): Word => ({ ...word, font: "detail" }))];
}

export function badgeWidth(processor: Processor, look: Look): number {
  return BADGE_ICON.width + 4 + rowWidth(badgeWords(processor, look)) + (look.results ? BADGE_RESULT + 2 : 0);
}

/** A processor in small, inside one of its tasks: an ellipse, its name and its utilization. */
export function drawBadge(processor: Processor, centre: Point, look: Look): Part {
  const box = boxAround(centre, { width: badgeWidth(processor, look) + 6, height: LINE + 2 });
  const icon = { x: box.x + 3, y: centre.y - BADGE_ICON.height / 2, ...BADGE_ICON };
  const words = badgeWords(processor, look);
  return {
    ref: { kind: "processor", name: processor.name },
    box,
    outline: roundedBox(box, 8),
    marks: [
      { ink: "entry", path: ellipse(icon) },
      ...rowAt(words, { x: rightOf(icon) + 4 + rowWidth(words) / 2, y: centre.y }),
    ],
    gauge: { shape: "ellipse", box: icon },
    slot: look.results
      ? { x: rightOf(box) - 3 - BADGE_RESULT, y: centre.y - LINE / 2, width: BADGE_RESULT, height: LINE }
      : undefined,
  };
}
