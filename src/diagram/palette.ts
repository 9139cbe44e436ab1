import type { Ink } from "./marks";
import { FONTS, type Font } from "./text";

export interface Palette {
  readonly paper: string;
  readonly text: string;
  readonly muted: string;
  readonly line: string;
  readonly faint: string;
  readonly task: string;
  readonly entry: string;
  readonly decision: string;
  readonly note: string;
  readonly noteEdge: string;
  readonly result: string;
  readonly load: string;
  readonly overload: string;
  readonly alarm: string;
}

export const PALETTES = {
  light: {
    paper: "#ffffff",
    text: "#1c1f26",
    muted: "#565d6b",
    line: "#3d4351",
    faint: "#8b92a1",
    task: "#f3f5f9",
    entry: "#ffffff",
    decision: "#c5cad6",
    note: "#fff9e3",
    noteEdge: "#d9c47e",
    result: "#2b3fb0",
    load: "#4a6cf0",
    overload: "#ee5a36",
    alarm: "#b9301a",
  },
  dark: {
    paper: "#121317",
    text: "#e7e8ec",
    muted: "#aeb4c1",
    line: "#b4bac8",
    faint: "#6d7484",
    task: "#20232b",
    entry: "#2b2f39",
    decision: "#4d5465",
    note: "#2e2917",
    noteEdge: "#70632f",
    result: "#b3c0ff",
    load: "#6c8aff",
    overload: "#ff6f4d",
    alarm: "#ff9780",
  },
  print: {
    paper: "#ffffff",
    text: "#000000",
    muted: "#333333",
    line: "#000000",
    faint: "#666666",
    task: "#ffffff",
    entry: "#ffffff",
    decision: "#c8c8c8",
    note: "#ffffff",
    noteEdge: "#666666",
    result: "#000000",
    load: "#666666",
    overload: "#222222",
    alarm: "#000000",
  },
} as const satisfies Record<string, Palette>;

export type Theme = keyof typeof PALETTES;

/** SVG presentation attributes, which are CSS properties too. */
export type Style = Readonly<Record<string, string | number>>;

export function inkStyles(palette: Palette): Record<Ink, Style> {
  const shape = (fill: string, stroke: string, width: number): Style => ({ fill, stroke, "stroke-width": width });
  const wash = (fill: string, opacity: number): Style => ({ fill, "fill-opacity": opacity });
  return {
    task: shape(palette.task, palette.line, 1.25),
    entry: shape(palette.entry, palette.line, 1),
    activity: shape(palette.entry, palette.muted, 1),
    junction: shape(palette.entry, palette.line, 1),
    processor: shape(palette.task, palette.line, 1.25),
    decision: shape(palette.decision, palette.line, 1.25),
    group: { ...shape("none", palette.faint, 1.25), "stroke-dasharray": "2 3" },
    note: shape(palette.note, palette.noteEdge, 1),
    call: shape("none", palette.line, 1.25),
    forward: { ...shape("none", palette.line, 1.25), "stroke-dasharray": "6 4" },
    host: shape("none", palette.faint, 1),
    flow: shape("none", palette.muted, 1),
    head: { fill: palette.line },
    flowHead: { fill: palette.muted },
    plate: { fill: palette.paper },
    load: wash(palette.load, 0.22),
    overload: wash(palette.overload, 0.26),
    bottleneck: shape("none", palette.alarm, 2.5),
    bottleneckBadge: shape("none", palette.alarm, 1.25),
    tag: { fill: palette.alarm },
    quietTag: { fill: palette.muted },
  };
}

export function fontStyles(palette: Palette): Record<Font, Style> {
  const style = (font: Font, fill: string): Style => ({ fill, ...(FONTS[font].bold && { "font-weight": "bold" }) });
  return {
    title: style("title", palette.text),
    name: style("name", palette.text),
    value: style("value", palette.text),
    detail: style("detail", palette.muted),
    // Italics tell results from inputs where there is no colour.
    result: { ...style("result", palette.result), "font-style": "italic" },
    letter: style("letter", palette.text),
    tag: style("tag", palette.paper),
  };
}
