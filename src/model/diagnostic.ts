import type { ElementRef } from "./element";

/** A place in a text. Lines and columns count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly endLine?: number;
  readonly endColumn?: number;
}

/** What any reader, check or engine has to say about a model. */
export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  /** Stable and in kebab case, for programs to match. */
  readonly code: string;
  /** Plain sentences that name the thing, the cause and the way out. */
  readonly message: string;
  readonly element?: ElementRef;
  /** The element's field at fault, as the Model names it. */
  readonly field?: string;
  readonly place?: Place;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

/** Whether to say it unasked. Of the notes, only those of a pragma that does not act, and of a guess at the user's text. */
export function isWorthSaying({ severity, code }: Diagnostic): boolean {
  return severity !== "note" || code === "pragma-without-effect" || code === "assumed-encoding";
}

/** Thrown by whatever cannot go on with a model. The engine façade returns its diagnostics instead. */
export class ModelError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
    this.name = "ModelError";
  }
}

/** The error for one cause. */
export function modelError(code: string, message: string, element?: ElementRef): ModelError {
  return new ModelError([{ severity: "error", code, message, ...(element && { element }) }]);
}
