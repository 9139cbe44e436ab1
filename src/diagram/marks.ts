import type { ElementRef } from "../model/element";
import { type Box, boxAround, type Point, straightened, towards } from "./geometry";
import { arrowhead, roundedLine } from "./paths";
import { FONTS, type Font, textWidth } from "./text";

/** A diagram is a list of marks. The page and the SVG file draw the same ones, in the styles of `palette.ts`. */

export type Ink =
  | "task"
  | "entry"
  | "activity"
  | "junction"
  | "processor"
  | "decision"
  | "group"
  | "note"
  | "call"
  | "forward"
  | "host"
  | "flow"
  | "head"
  | "flowHead"
  | "plate"
  | "load"
  | "overload"
  | "bottleneck"
  | "bottleneckBadge"
  | "tag"
  | "quietTag";

export interface PathMark {
  readonly ink: Ink;
  readonly path: string;
}

/** What a text shows, where it can be changed in place. `amount` is a call's mean or a forwarding's probability. */
export type Field =
  | "name"
  | "multiplicity"
  | "replication"
  | "thinkTime"
  | "demands"
  | "demand"
  | "amount"
  | "arrivalRate"
  | "share"
  | "quorum"
  | "timeout"
  | "maxRetries"
  | "queueLimit"
  | "text"
  | { readonly branch: number };

export interface TextMark {
  readonly font: Font;
  readonly text: string;
  /** The text is centred in this, which is just large enough. */
  readonly box: Box;
  readonly field?: Field;
  /** Enlarges the font, for a view from afar. */
  readonly scale?: number;
}

export type Mark = PathMark | TextMark;

export const isText = (mark: Mark): mark is TextMark => "text" in mark;

/** A text that has no place yet. */
export type Word = Omit<TextMark, "box">;

const WORD_GAP = 5;

export function textAt(word: Word, centre: Point): TextMark {
  const { scale = 1 } = word;
  const size = { width: textWidth(word.text, word.font) * scale, height: (FONTS[word.font].size + 1) * scale };
  return { ...word, box: boxAround(centre, size) };
}

export function rowWidth(words: readonly Word[]): number {
  return words.reduce((sum, { text, font }, at) => sum + textWidth(text, font) + (at > 0 ? WORD_GAP : 0), 0);
}

/** Words side by side, centred together. */
export function rowAt(words: readonly Word[], centre: Point): TextMark[] {
  let left = centre.x - rowWidth(words) / 2;
  return words.map((word) => {
    const width = textWidth(word.text, word.font);
    const mark = textAt(word, { x: left + width / 2, y: centre.y });
    left += width + WORD_GAP;
    return mark;
  });
}

export function baselineOf({ box, font, scale = 1 }: TextMark): number {
  return box.y + box.height / 2 + 0.33 * FONTS[font].size * scale;
}

export type ArrowStyle = "sync" | "async" | "forward" | "flow" | "host";

/** A line with the head of its kind: filled for a synchronous call, open for an asynchronous one. */
export function arrow(line: readonly Point[], style: ArrowStyle): PathMark[] {
  const points = straightened(line);
  if (points.length < 2) return [];
  if (style === "host") return [{ ink: "host", path: roundedLine(points, 14) }];
  const [before, tip] = points.slice(-2);
  const length = style === "flow" ? 6.5 : 10;
  const head = arrowhead(before, tip, length);
  if (style === "async") return [{ ink: "call", path: roundedLine(points, 14) + head }];
  // The line stops inside a filled head, so that it does not blunt the tip.
  const shaft = roundedLine([...points.slice(0, -1), towards(tip, before, 3)], style === "flow" ? 6 : 14);
  return [
    { ink: style === "sync" ? "call" : style, path: shaft },
    { ink: style === "flow" ? "flowHead" : "head", path: `${head}Z` },
  ];
}

/** The region that fills up with an element's utilization. */
type Gauge =
  | { readonly shape: "bar"; readonly box: Box; readonly slant: number }
  | { readonly shape: "ellipse"; readonly box: Box };

/** The drawing of one element within a node, in the node's coordinates. */
export interface Part {
  readonly ref: ElementRef;
  readonly box: Box;
  /** Its edge, as path data, for selections and faults. */
  readonly outline: string;
  readonly marks: readonly Mark[];
  readonly gauge?: Gauge;
  /** The room that is kept for a line of results, so that results never move anything. */
  readonly slot?: Box;
}
