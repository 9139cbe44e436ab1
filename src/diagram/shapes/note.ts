import type { Note } from "../../model/model";
import { textAt } from "../marks";
import { roundedBox } from "../paths";
import { textWidth, wrap } from "../text";
import { NO_PORTS, type Shape } from "./shape";

const PADDING = 10;
const LEADING = 16;

export function noteShape(note: Note): Shape {
  const lines = wrap(note.text, "name", 240);
  const widths = lines.map((line) => textWidth(line, "name"));
  const box = {
    x: 0,
    y: 0,
    width: Math.ceil(Math.max(40, ...widths)) + 2 * PADDING,
    height: lines.length * LEADING + 2 * PADDING - 4,
  };
  const outline = roundedBox(box, 3);
  const texts = lines.map((text, line) =>
    textAt(
      { font: "name", text, field: "text" },
      { x: PADDING + widths[line] / 2, y: PADDING - 2 + (line + 0.5) * LEADING },
    ),
  );
  return {
    ...NO_PORTS,
    box,
    parts: [{ ref: { kind: "note", name: note.id }, box, outline, marks: [{ ink: "note", path: outline }, ...texts] }],
  };
}
