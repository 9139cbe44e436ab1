import { type Diagnostic, hasErrors } from "../../model/diagnostic";
import { elementKey } from "../../model/element";
import { type EditorState, useEditor } from "./editor";
import { solvesAlike } from "./results";

function isAsRead({ model, reading }: EditorState): boolean {
  return reading !== undefined && solvesAlike(reading.model, model);
}

/** The file had faults that the model does not show. Solving it would answer for a model that nobody wrote. */
export function isMisread(state: EditorState): boolean {
  return isAsRead(state) && hasErrors(state.reading?.read ?? []);
}

function fieldKey({ element, field, message }: Diagnostic): string {
  return element && field ? `${elementKey(element)} ${field}` : message;
}

function gather({ reading, verdict }: EditorState, asRead: boolean): readonly Diagnostic[] {
  const found = verdict?.diagnostics ?? [];
  if (!reading) return found;
  if (!asRead) {
    // An unreadable number stays in the model as text, so the checks know whether it has been mended.
    const lasting = reading.read.filter(
      ({ severity, code, field }) => severity === "error" && !(code === "bad-number" && field),
    );
    return [
      ...found,
      ...lasting.map(
        (one): Diagnostic => ({ ...one, severity: "warning", message: `In the file as it was opened: ${one.message}` }),
      ),
    ];
  }
  const faultyFields = new Set(reading.read.filter(({ severity }) => severity === "error").map(fieldKey));
  const placed = new Set(reading.checked.map(({ message }) => message));
  const others = [...reading.checked, ...found.filter(({ message }) => !placed.has(message))];
  return [...reading.read, ...others.filter((one) => !faultyFields.has(fieldKey(one)))];
}

let last: { inputs: readonly unknown[]; diagnostics: readonly Diagnostic[] } | undefined;

/** What the reader, the checks and the solver have to say. The same array for as long as that stays the same. */
export function diagnosticsOf(state: EditorState): readonly Diagnostic[] {
  const asRead = isAsRead(state);
  const inputs = [state.reading, state.verdict, asRead];
  if (!last?.inputs.every((input, at) => input === inputs[at])) last = { inputs, diagnostics: gather(state, asRead) };
  return last.diagnostics;
}

export function useDiagnostics(): readonly Diagnostic[] {
  return useEditor(diagnosticsOf);
}

/** Takes the model as it was read, and drops what was said about its file. */
export function forgetFileFaults(): void {
  useEditor.setState({ reading: undefined });
}
