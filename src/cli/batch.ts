import { CommandError, EXIT, endWith } from "./exit";
import { clearProgress, printMessage, showProgress } from "./terminal";

export function reportFailure(error: unknown, file?: string): void {
  if (error instanceof CommandError) {
    printMessage(`strata: error: ${error.message}`);
    endWith(error.exitCode);
    return;
  }
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  printMessage(
    `${file ?? "strata"}: error: Strata met a fault of its own. Please report it, with the model.\n${detail}`,
  );
  endWith(EXIT.failed);
}

/** Works on each file in turn, showing progress. One that fails does not stop the others. */
export async function forEachFile(
  files: readonly string[],
  verb: string,
  work: (file: string) => void | Promise<void>,
): Promise<void> {
  for (const [index, file] of files.entries()) {
    showProgress(`${verb} ${file}${files.length > 1 ? ` (${index + 1} of ${files.length})` : ""}…`);
    try {
      await work(file);
    } catch (error) {
      reportFailure(error, file);
    }
  }
  clearProgress();
}
