import type { ElementRef } from "../model/element";
import { quote } from "../model/program/tokens";

/** The LQX expression that finds an element. What has no results of its own gives the document. */
export function elementSource(ref: ElementRef): string {
  switch (ref.kind) {
    case "processor":
    case "group":
    case "task":
    case "entry":
    case "decision":
      return `${ref.kind}(${quote(ref.name)})`;
    case "phase":
      return `phase(entry(${quote(ref.entry)}), ${ref.phase})`;
    case "activity":
      return `activity(task(${quote(ref.task)}), ${quote(ref.name)})`;
    case "call":
      return `call(${elementSource(ref.from)}, ${quote(ref.to)})`;
    case "forward":
      return `forward(entry(${quote(ref.from)}), ${quote(ref.to)})`;
    default:
      return "document()";
  }
}

/** The LQX literal for a number. */
export function numberSource(value: number): string {
  return String(value).replace("Infinity", "@infinity");
}

/** Indents lines by their braces. Each line holds a statement, or opens or closes a block. */
export function indented(lines: readonly string[]): string {
  let depth = 0;
  const indent = (line: string): string => {
    if (line.startsWith("}")) depth--;
    const text = line && "  ".repeat(depth) + line;
    if (line.endsWith("{")) depth++;
    return text;
  };
  return `${lines.map(indent).join("\n")}\n`;
}
