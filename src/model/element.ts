import type { PhaseNumber } from "./model";

/** A phase of an entry, or an activity of a task: whatever can make calls. */
export type WorkRef =
  | { readonly kind: "phase"; readonly entry: string; readonly phase: PhaseNumber }
  | { readonly kind: "activity"; readonly task: string; readonly name: string };

export interface CallRef {
  readonly kind: "call";
  readonly from: WorkRef;
  readonly to: string;
  readonly call: "sync" | "async";
}

export interface ForwardRef {
  readonly kind: "forward";
  readonly from: string;
  readonly to: string;
}

/** Names one element of a Model, for selections, diagnostics, positions and results. */
export type ElementRef =
  | { readonly kind: "model" }
  | {
      readonly kind: "processor" | "group" | "task" | "entry" | "decision" | "parameter" | "pragma" | "note";
      readonly name: string;
    }
  | { readonly kind: "precedence"; readonly task: string; readonly index: number }
  | WorkRef
  | CallRef
  | ForwardRef;

const part = (name: string): string => (/[%:]/.test(name) ? name.replaceAll("%", "%25").replaceAll(":", "%3A") : name);

/** A text that is equal for two references exactly when they name the same element. Files store it. */
export function elementKey(ref: ElementRef): string {
  switch (ref.kind) {
    case "model":
      return "model";
    case "phase":
      return `phase:${part(ref.entry)}:${ref.phase}`;
    case "activity":
      return `activity:${part(ref.task)}:${part(ref.name)}`;
    case "precedence":
      return `precedence:${part(ref.task)}:${ref.index}`;
    case "call":
      return `${ref.call}:${elementKey(ref.from)}:${part(ref.to)}`;
    case "forward":
      return `forward:${part(ref.from)}:${part(ref.to)}`;
    default:
      return `${ref.kind}:${part(ref.name)}`;
  }
}

export function isActivityKey(key: string): boolean {
  return key.startsWith("activity:");
}

/** The element in words, to stand inside a sentence: `phase 1 of entry "checkout"`. */
export function describeElement(ref: ElementRef): string {
  switch (ref.kind) {
    case "model":
      return "the model";
    case "phase":
      return `phase ${ref.phase} of entry "${ref.entry}"`;
    case "activity":
      return `activity "${ref.name}" of task "${ref.task}"`;
    case "precedence":
      return `link ${ref.index + 1} in the activity graph of task "${ref.task}"`;
    case "call":
      return `the call from ${describeElement(ref.from)} to "${ref.to}"`;
    case "forward":
      return `the forwarding from entry "${ref.from}" to "${ref.to}"`;
    default:
      return `${ref.kind} "${ref.name}"`;
  }
}
