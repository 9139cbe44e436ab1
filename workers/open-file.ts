import { locate, type Reading, readModel } from "../src/formats";
import { checkModel } from "../src/model/check";
import type { Diagnostic } from "../src/model/diagnostic";

export interface OpenedFile extends Pick<Reading, "model" | "results" | "format"> {
  readonly read: readonly Diagnostic[];
  readonly checked: readonly Diagnostic[];
}

/** Reads and checks a file, leaving its map of places behind, which would be slow to send to the page. */
export function openFile(content: Uint8Array | string, fileName: string): OpenedFile {
  const reading = readModel(content, fileName);
  const { model, results, format, diagnostics } = reading;
  const checks = model ? checkModel(model) : [];
  return {
    model,
    results,
    format,
    read: diagnostics,
    checked: checks.length > 0 ? locate(checks, reading.places) : [],
  };
}
