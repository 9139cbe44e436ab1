import type { Entry, Task } from "../../model/model";
import type { Box } from "../geometry";
import { arrow, type Mark, type Part, rowAt, rowWidth, textAt, type Word } from "../marks";
import { parallelogram } from "../paths";
import { type Entrance, inputText, LINE, type Look, nameText, numberText, SLOPE, withUnit } from "./shape";

/** The height of the arrow of open arrivals, with its rate. */
export const ARRIVAL_HEIGHT = 40;

/** An entry before it has a place. */
export interface EntryPlan {
  readonly entry: Entry;
  readonly lines: readonly (readonly Word[])[];
  readonly arrivals?: Word;
  readonly width: number;
}

/** Where a task's many entries all begin with its name, they are shown without it: `Database_E1` is `E1`. */
function shownName({ name, entries }: Task, entry: Entry): string {
  const prefixed =
    entries.length >= 3 && entries.every((one) => one.name.startsWith(`${name}_`) && one.name.length > name.length + 1);
  return nameText(prefixed ? entry.name.slice(name.length + 1) : entry.name);
}

/** A number for each phase up to the last that is used, as in `[0.1, 0, 0.3]`. */
export function byPhase(values: readonly { readonly phase: number; readonly text: string }[]): string {
  const last = Math.max(1, ...values.map(({ phase }) => phase));
  return Array.from({ length: last }, (_, at) => values.find(({ phase }) => phase === at + 1)?.text ?? "0").join(", ");
}

function demandWords({ phases, start }: Entry, look: Look, foldedDemand?: number): Word[] {
  if (start !== undefined) {
    if (foldedDemand === undefined) return [];
    const total = Number.isNaN(foldedDemand) ? "…" : withUnit(`Σ ${numberText(foldedDemand, 3)}`, look);
    return [{ font: "value", text: `[${total}]` }];
  }
  const demands = byPhase(phases.map(({ phase, demand }) => ({ phase, text: inputText(demand, look) })));
  const words: Word[] = [{ font: "value", text: `[${withUnit(demands, look)}]`, field: "demands" }];
  if (phases.some(({ thinkTime }) => thinkTime)) {
    const thinking = byPhase(phases.map(({ phase, thinkTime = 0 }) => ({ phase, text: inputText(thinkTime, look) })));
    words.push({ font: "detail", text: withUnit(`Z = ${thinking}`, look) });
  }
  return words;
}

export function entryHeight(plans: readonly EntryPlan[], look: Look): number {
  return plans.length === 0
    ? 0
    : (Math.max(...plans.map(({ lines }) => lines.length)) + Number(look.results)) * LINE + 8;
}

/** `foldedDemand` is the total of its activities, when they are hidden. */
export function planEntry(task: Task, entry: Entry, look: Look, foldedDemand?: number): EntryPlan {
  const name: Word[] = [{ font: "name", text: shownName(task, entry), field: "name" }];
  if (entry.lock) name.push({ font: "detail", text: entry.lock });
  const lines = [name, demandWords(entry, look, foldedDemand)].filter((words) => words.length > 0);
  const rate = `λ = ${inputText(entry.arrivalRate ?? 0, look)}${look.timeUnit ? `/${nameText(look.timeUnit)}` : ""}`;
  const arrivals: Word | undefined = entry.arrivalRate
    ? { font: "value", text: rate, field: "arrivalRate" }
    : undefined;
  const result = look.results ? rowWidth([{ font: "result", text: withUnit("R 0.00888", look) }]) : 0;
  const widest = Math.max(24, result, arrivals ? rowWidth([arrivals]) + 12 : 0, ...lines.map(rowWidth));
  return { entry, lines, arrivals, width: Math.ceil(widest) + 10 };
}

/** Draws an entry whose top edge runs from `left` for `width`. Its bottom edge lies further left. */
export function drawEntry(
  { entry, lines, arrivals }: EntryPlan,
  { left, width, height }: { left: number; width: number; height: number },
  look: Look,
): { part: Part; entrance: Entrance } {
  const slant = height * SLOPE;
  const box: Box = { x: left - slant, y: 0, width: width + slant, height };
  const outline = parallelogram(box, slant);
  const middleAt = (line: number): { x: number; y: number } => {
    const y = 4 + (line + 0.5) * LINE;
    return { x: left + width / 2 - y * SLOPE, y };
  };
  const marks: Mark[] = [
    { ink: "entry", path: outline },
    ...lines.flatMap((words, line) => rowAt(words, middleAt(line))),
  ];
  let entrance = { left: left + 6, right: left + width - 6, y: 0 };
  if (arrivals) {
    const rate = rowWidth([arrivals]);
    const x = left + (width - 12) / 2;
    marks.push(
      textAt(arrivals, { x, y: LINE / 2 - ARRIVAL_HEIGHT }),
      ...arrow(
        [
          { x, y: LINE + 1 - ARRIVAL_HEIGHT },
          { x, y: 0 },
        ],
        "async",
      ),
    );
    entrance = { ...entrance, left: Math.min(x + rate / 2 + 6, entrance.right) };
  }
  const last = middleAt(Math.round((height - 8) / LINE) - 1);
  const slot = look.results
    ? { x: last.x - width / 2 + 3, y: last.y - LINE / 2, width: width - 6, height: LINE }
    : undefined;
  return { part: { ref: { kind: "entry", name: entry.name }, box, outline, marks, slot }, entrance };
}
