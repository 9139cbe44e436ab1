import { MODEL_EXTENSIONS } from "../../formats/file-names";
import { LIMITS } from "../../formats/limits";
import { type Diagnostic, hasErrors } from "../../model/diagnostic";
import { Button, Dialog } from "../controls";
import { ProblemList } from "../problems/ProblemList";
import { closeDialog, messageOf, notify, openDialog, showPane, showResults } from "../store";
import { fileLane } from "../worker";
import { openModel } from "./open";
import { filePickers, isDismissal } from "./pickers";

function refuse(name: string, diagnostics: readonly Diagnostic[]): void {
  openDialog(
    <Dialog
      title={`"${name}" could not be opened`}
      width={640}
      actions={
        <Button variant="primary" onClick={closeDialog}>
          OK
        </Button>
      }
    >
      <ProblemList diagnostics={diagnostics} />
      <p className="muted padded">The model that was open is unchanged.</p>
    </Dialog>,
  );
}

/** Opens a file as a new document, faults and all. One that cannot be parsed replaces nothing. Gives whether it opened. */
export async function openFile(file: File, handle?: FileSystemFileHandle): Promise<boolean> {
  try {
    if (/\.(md|markdown)$/i.test(file.name)) return await (await import("../lessons/open")).openLessonFile(file);
    // One byte past the limit is enough for the reader to refuse it.
    const bytes = new Uint8Array(await file.slice(0, LIMITS.size + 1).arrayBuffer());
    const { model, results, format, read, checked } = await fileLane.run((api) => api.openFile(bytes, file.name));
    if (!model) {
      refuse(file.name, read);
      return false;
    }
    // Saving back over a result file would wipe its results.
    const link = { name: file.name, format, ...(handle && !results && { handle, modified: file.lastModified }) };
    await openModel(model, { file: link, faults: { read, checked } });
    if (results) showResults({ model, results, label: `Stored in ${file.name}` });
    if (hasErrors([...read, ...checked])) showPane("bottom", "problems");
    else if (results) showPane("bottom", "results");
    return true;
  } catch (error) {
    notify({ tone: "error", message: `"${file.name}" could not be read: ${messageOf(error)}` });
    return false;
  }
}

/** Asks for a file: with the picker that allows saving back, where the browser has it. */
export async function chooseFile(): Promise<void> {
  try {
    const types = [{ description: "LQN models and lessons", accept: { "text/plain": [...MODEL_EXTENSIONS, ".md"] } }];
    const [handle] = (await filePickers.showOpenFilePicker?.({ types })) ?? [];
    if (handle) return void (await openFile(await handle.getFile(), handle));
  } catch (error) {
    if (isDismissal(error)) return;
  }
  document.querySelector<HTMLInputElement>("#file-input")?.click();
}
