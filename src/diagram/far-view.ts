import { centreOf, clamp } from "./geometry";
import { isText, type Mark, textAt } from "./marks";
import type { Reading } from "./readings";
import { gaugeMarks } from "./result-marks";
import type { Shape } from "./shapes/shape";
import { textWidth } from "./text";

/** Below this zoom, small text is less than five pixels high. */
export const FAR_ZOOM = 0.42;

const MOST_SCALE = 2.3;

/** A name on two lines, broken between the two of its words that lie nearest to its middle. */
function halves(name: string): string[] {
  const breaks = [...name.matchAll(/(?<=[_ .-])(?=.)|(?<=\p{Ll})(?=\p{Lu})/gu)].map(({ index }) => index);
  const [at] = breaks.sort((a, b) => Math.abs(a - name.length / 2) - Math.abs(b - name.length / 2));
  return at === undefined ? [name] : [name.slice(0, at), name.slice(at)];
}

/** A node from afar: its outline, filled to its utilization, with only its name and first result, as large as fit. */
export function farMarks({ parts: [part] }: Shape, reading?: Reading): Mark[] {
  const { box, gauge, marks, ref } = part;
  if (ref.kind === "note" || ref.kind === "group") return [...marks];
  const shapes = marks.filter((mark) => !isText(mark));
  const name = marks.find(isText);
  if (!name || ref.kind === "decision") return name ? [...shapes, { ...name, scale: 1.6 }] : shapes;

  const slant = gauge?.shape === "bar" ? (gauge.slant / gauge.box.height) * box.height : 0;
  const room = slant > 0 ? box.width - slant - 8 : box.width * 0.86;
  const most = clamp(box.height / 36, 1, box.height > 200 ? 2 * MOST_SCALE : MOST_SCALE);
  const result = slant > 0 ? reading?.lines[0]?.[0].split(" · ")[0] : undefined;
  const lines = textWidth(name.text, name.font) * 1.5 > room && slant > 0 ? halves(name.text) : [name.text];
  const words = [
    ...lines.map((text) => ({ font: name.font, text })),
    ...(result ? [{ font: "result", text: result } as const] : []),
  ];
  const fitting = (own: typeof words): number =>
    Math.min(most, box.height / (15 * words.length), ...own.map(({ text, font }) => room / textWidth(text, font)));
  const scales = words.map((word, line) => fitting(line < lines.length ? words.slice(0, lines.length) : [word]));
  const { x, y } = centreOf(box);
  const texts = words.map((word, line) =>
    textAt({ ...word, scale: scales[line] }, { x, y: y + (line - (words.length - 1) / 2) * 14 * fitting([]) }),
  );
  return [...shapes, ...gaugeMarks({ gauge: slant > 0 ? { shape: "bar", box, slant } : gauge }, reading), ...texts];
}
