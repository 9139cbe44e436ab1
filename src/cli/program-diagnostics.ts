import { readModel } from "../formats";
import type { ProgramDiagnostic } from "../lqx/errors";
import type { Span } from "../lqx/syntax/tree";
import type { Place } from "../model/diagnostic";
import { readInput } from "./files";
import { diagnosticLine, printMessage } from "./terminal";

/** Where the program begins in its file. It is seldom needed, so the file is read again for it. */
function programPlace(file: string): Place | undefined {
  return file === "-" ? undefined : readModel(readInput(file), file).places.get("lqx");
}

/** Prints a diagnostic with its line in the model's file, and then the calls that led there. */
export function printProgramDiagnostic(file: string, diagnostic: ProgramDiagnostic): void {
  const { place, section, stack = [], message } = diagnostic;
  if (!place || section) {
    const where = place ? `In line ${place.line} of the SPEX ${section}: ` : "";
    printMessage(diagnosticLine(file, { ...diagnostic, message: where + message, place: undefined }));
    return;
  }
  const program = programPlace(file);
  const inFile = ({ file: included, line, column }: Span): [string, Place] => {
    const start = included === undefined ? program : undefined;
    if (!start) return [included ?? `${file} (LQX)`, { line, column }];
    return [file, { line: start.line + line - 1, column: line === 1 ? start.column + column - 1 : column }];
  };
  const [name, at] = inFile(place);
  printMessage(diagnosticLine(name, { ...diagnostic, place: at }));
  for (const frame of stack) {
    const [caller, { line, column }] = inFile(frame.calledAt);
    printMessage(`    in ${frame.name}(), called at ${caller}:${line}:${column}`);
  }
}
