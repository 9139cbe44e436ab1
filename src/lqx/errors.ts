import type { Diagnostic } from "../model/diagnostic";
import type { Span } from "./syntax/tree";

/** A call of a user's function that was under way. */
export interface StackFrame {
  readonly name: string;
  readonly calledAt: Span;
}

/** A Diagnostic whose place is in the program's own text. */
export interface ProgramDiagnostic extends Diagnostic {
  readonly place?: Span;
  /** For SPEX, the section that the place is in. */
  readonly section?: "parameters" | "results" | "convergence";
  /** Innermost first. */
  readonly stack?: readonly StackFrame[];
}

const MAX_FRAMES = 20;

/** Ends a program. Library functions throw it without a place, and the interpreter adds that of the call. */
export class LqxError extends Error {
  private readonly frames: StackFrame[] = [];

  constructor(
    readonly code: string,
    message: string,
    public at?: Span,
  ) {
    super(message);
  }

  /** Adds a call that the error passes on its way out. Of a deep recursion only the two ends are kept. */
  called(frame: StackFrame): void {
    if (this.frames.push(frame) > MAX_FRAMES) this.frames.splice(MAX_FRAMES / 2, 1);
  }

  toDiagnostic(): ProgramDiagnostic {
    const { code, message, at, frames } = this;
    return { severity: "error", code, message, ...(at && { place: at }), ...(frames.length > 0 && { stack: frames }) };
  }
}

/** Gives an error that has no place yet this one. */
export function placed(error: unknown, at: Span): unknown {
  if (error instanceof LqxError) error.at ??= at;
  return error;
}

export function badArgument(message: string): LqxError {
  return new LqxError("lqx-argument", message);
}
