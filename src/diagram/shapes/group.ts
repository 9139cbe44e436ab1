import type { Group } from "../../model/model";
import type { Box, Size } from "../geometry";
import { rowAt, rowWidth, type Word } from "../marks";
import { roundedBox } from "../paths";
import { inputText, LINE, type Look, NO_PORTS, nameText, numberText, type Shape } from "./shape";

/** Between a group's frame and its tasks. */
export const GROUP_PADDING = 14;

/** The room inside a group that has no task yet. */
export const EMPTY_GROUP: Size = { width: 150, height: 84 };

function captionLines({ name, share, cap }: Group, look: Look): Word[][] {
  const amount = typeof share === "number" ? `${numberText(100 * share)}%` : inputText(share, look);
  return [
    [{ font: "title", text: nameText(name), field: "name" }],
    [{ font: "value", text: `${cap ? "cap" : "share"} ${amount}`, field: "share" }],
  ];
}

/** The caption stands at the left of the tasks, where no call has to pass. */
export function captionBox(group: Group, look: Look): Box {
  const width = Math.ceil(Math.max(look.results ? 66 : 0, ...captionLines(group, look).map(rowWidth)));
  return { x: 10, y: 9, width, height: (look.results ? 4 : 2) * (LINE + 1) };
}

/** From the frame's left side to its tasks. */
export function groupGutter(group: Group, look: Look): number {
  return captionBox(group, look).width + 26;
}

/** A labelled frame around tasks that take up `inner`. */
export function groupShape(group: Group, inner: Size, look: Look): Shape {
  const caption = captionBox(group, look);
  const box = {
    x: 0,
    y: 0,
    width: groupGutter(group, look) + inner.width + GROUP_PADDING,
    height: inner.height + 2 * GROUP_PADDING,
  };
  const outline = roundedBox(box, 10);
  const texts = captionLines(group, look).flatMap((words, line) =>
    rowAt(words, { x: caption.x + caption.width / 2, y: caption.y + (line + 0.5) * (LINE + 1) }),
  );
  const slot = look.results ? { ...caption, y: caption.y + 2 * (LINE + 1), height: 2 * (LINE + 1) } : undefined;
  const part = { ref: { kind: "group", name: group.name } as const, box, outline, slot };
  return { ...NO_PORTS, box, parts: [{ ...part, marks: [{ ink: "group", path: outline }, ...texts] }] };
}
