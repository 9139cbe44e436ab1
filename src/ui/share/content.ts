import type { Box } from "../../diagram/geometry";

/** What a link of version 1 holds: a model and its view, or a lesson. */
export interface LinkContent {
  /** LQNX, which has the layout and the program too. */
  readonly model?: string;
  readonly view?: View;
  /** The Markdown file. */
  readonly lesson?: string;
}

export interface View {
  /** The part of the diagram in view; all of it when absent. */
  readonly frame?: Box;
  /** By `elementKey`. */
  readonly selection: readonly string[];
  /** The ids of the panes in view. */
  readonly panes: readonly string[];
}

const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
const texts = (value: unknown): string[] => (Array.isArray(value) ? value.flatMap((item) => text(item) ?? []) : []);

function frameOf(value: unknown): Box | undefined {
  const { x, y, width, height } = Object(value);
  const isSane = [x, y, width, height].every((side) => typeof side === "number" && Math.abs(side) < 1e7);
  return isSane && width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** Takes from a stranger's JSON only what has the right shape. */
export function contentOf(json: unknown): LinkContent {
  const { model, lesson, view } = Object(json);
  const { frame, selection, panes } = Object(view);
  return {
    model: text(model),
    lesson: text(lesson),
    view: { frame: frameOf(frame), selection: texts(selection), panes: texts(panes) },
  };
}
