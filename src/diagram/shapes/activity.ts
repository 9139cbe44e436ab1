import type { Activity } from "../../model/model";
import { type Box, centreOf, type Point, type Size } from "../geometry";
import { type Mark, type Part, rowAt, rowWidth, type Word } from "../marks";
import { arrowhead, roundedBox, roundedLine } from "../paths";
import { inputText, LINE, type Look, nameText, withUnit } from "./shape";

const REPLY_ICON = 15;

function activityLines(activity: Activity, look: Look): Word[][] {
  const work: Word[] = [
    { font: "value", text: `[${withUnit(inputText(activity.demand, look), look)}]`, field: "demand" },
  ];
  if (activity.thinkTime)
    work.push({
      font: "detail",
      text: withUnit(`Z = ${inputText(activity.thinkTime, look)}`, look),
      field: "thinkTime",
    });
  const replies = (activity.replies ?? []).map((entry): Word[] => [{ font: "detail", text: nameText(entry) }]);
  return [[{ font: "name", text: nameText(activity.name), field: "name" }], work, ...replies];
}

export function activitySize(activity: Activity, look: Look): Size {
  const lines = activityLines(activity, look);
  const widest = Math.max(44, ...lines.map((words, line) => rowWidth(words) + (line < 2 ? 0 : REPLY_ICON)));
  return { width: Math.ceil(widest) + 14, height: lines.length * LINE + 6 };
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

export function drawActivity(task: string, activity: Activity, box: Box, look: Look): Part {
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
