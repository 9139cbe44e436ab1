import { elementKey } from "../../model/element";
import type { Decision } from "../../model/model";
import { type Box, boxAround, centreOf, rightOf } from "../geometry";
import { arrow, type Mark, rowAt, rowWidth, textAt, type Word } from "../marks";
import { parallelogram } from "../paths";
import { inputText, LINE, type Look, nameText, type Shape, SLOPE, withUnit } from "./shape";

const BODY = { width: 50, height: 30 };
const LOOP = 17;
const SLOT = 70;

function retries({ type, maxRetries }: Decision): boolean {
  return type !== "abort" && maxRetries !== undefined && maxRetries !== 0;
}

/** Whether it retries for ever, and so has no abort path. */
export function isEndless(decision: Decision): boolean {
  return retries(decision) && typeof decision.maxRetries === "number" && decision.maxRetries < 0;
}

/** Abort, Timeout, Infinite retry or finite Retry. */
function letterOf(decision: Decision): "A" | "T" | "I" | "R" {
  if (decision.type === "retry") return isEndless(decision) ? "I" : "R";
  return decision.type === "timeout" ? "T" : "A";
}

function settingLines(decision: Decision, look: Look): Word[][] {
  const { type, timeout = 0, timeoutOn, queueLimit, maxRetries = 0 } = decision;
  const words: Word[] = [];
  if (type === "timeout") {
    const text = `${timeoutOn === "response" ? "reply" : "wait"} ≤ ${withUnit(inputText(timeout, look), look)}`;
    words.push({ font: "detail", text, field: "timeout" });
  } else if (queueLimit)
    words.push({ font: "detail", text: `queue ≤ ${inputText(queueLimit, look)}`, field: "queueLimit" });
  if (retries(decision) && !isEndless(decision)) {
    words.push({ font: "detail", text: `retries ≤ ${inputText(maxRetries, look)}`, field: "maxRetries" });
  }
  return words.map((word) => [word]);
}

/** The keys of a decision's two ways out. */
export function pathKey(decision: Decision, path: "success" | "abort"): string {
  return `${elementKey({ kind: "decision", name: decision.name })}:${path}`;
}

/** A shaded parallelogram with its letter, its retry path as a loop on the left, and its settings on the right. */
export function decisionShape(decision: Decision, look: Look): Shape {
  const ref = { kind: "decision", name: decision.name } as const;
  const looped = retries(decision);
  const lines: Word[][] = [
    [{ font: "name", text: nameText(decision.name), field: "name" }],
    ...settingLines(decision, look),
  ];
  const hasSlot = looped && look.results;
  const textWidth = Math.ceil(Math.max(hasSlot ? SLOT : 0, ...lines.map(rowWidth)));
  const textHeight = (lines.length + Number(hasSlot)) * LINE;
  const height = Math.max(BODY.height, textHeight);
  const body: Box = { x: looped ? LOOP : 0, y: (height - BODY.height) / 2, ...BODY };
  const slant = BODY.height * SLOPE;
  const outline = parallelogram(body, slant);
  const centre = centreOf(body);
  const lineAt = (line: number): { x: number; y: number } => ({
    x: rightOf(body) + 7 + textWidth / 2,
    y: (height - textHeight) / 2 + (line + 0.5) * LINE,
  });
  const marks: Mark[] = [
    { ink: "decision", path: outline },
    textAt({ font: "letter", text: letterOf(decision) }, centre),
    ...lines.flatMap((words, line) => rowAt(words, lineAt(line))),
  ];
  if (looped) {
    const [low, high] = [centre.y + 8, centre.y - 8];
    const loop = [
      { x: body.x + 1.4, y: low },
      { x: 1, y: low },
      { x: 1, y: high },
      { x: body.x + 4.6, y: high },
    ];
    marks.push(...arrow(loop, "flow"));
  }
  const exit = (x: number): { x: number; y: number }[] => [
    { x, y: body.y + body.height },
    { x, y: height },
  ];
  const slot = hasSlot ? boxAround(lineAt(lines.length), { width: SLOT, height: LINE }) : undefined;
  return {
    box: { x: 0, y: 0, width: rightOf(body) + 7 + textWidth, height },
    parts: [{ ref, box: body, outline, marks, slot }],
    exits: new Map([
      [pathKey(decision, "success"), exit(centre.x - 3)],
      [pathKey(decision, "abort"), exit(decision.abortTo === undefined ? centre.x - 3 : rightOf(body) - slant - 5)],
    ]),
    entrances: new Map([[elementKey(ref), { left: centre.x - 19, right: centre.x + 13, y: body.y }]]),
  };
}
