import type { ReactNode } from "react";
import type { ModelFormat, ResultFormat } from "../../formats";
import { formatOfName } from "../../formats/file-names";
import type { Diagnostic } from "../../model/diagnostic";
import type { Model } from "../../model/model";
import { runCommand } from "../commands/command";
import { Button, Dialog, download, fileNameFor } from "../controls";
import { ProblemList } from "../problems/ProblemList";
import { closeDialog, currentModel, currentSolution, notify, openDialog, resultsView, useEditor } from "../store";
import { fileLane } from "../worker";
import { filePickers, isDismissal, mayWrite } from "./pickers";
import { saveNow, useSession } from "./session";

const RESULT_EXTENSIONS: Record<ResultFormat, string> = { lqxo: "lqxo", json: "lqjo", csv: "csv", table: "out" };

/** Says what a file could not hold. */
function reportLosses(fileName: string, diagnostics: readonly Diagnostic[]): void {
  const losses = diagnostics.filter(({ severity }) => severity !== "note");
  if (losses.length === 0) return;
  const run = (): void =>
    openDialog(
      <Dialog title={`About "${fileName}"`} width={640}>
        <ProblemList diagnostics={diagnostics} />
      </Dialog>,
    );
  const message =
    losses.length === 1 ? losses[0].message : `There are ${losses.length} things to know about "${fileName}".`;
  notify({
    id: "losses",
    tone: "warning",
    message,
    actions: diagnostics.length > 1 ? [{ label: "Details", run }] : [],
  });
}

export async function exportModel(format: ModelFormat, model: Model = currentModel()): Promise<void> {
  const { text, diagnostics } = await fileLane.run((api) => api.writeModel(model, format));
  const fileName = fileNameFor(model.name, format);
  download(fileName, text);
  reportLosses(fileName, diagnostics);
}

/** With decisions replaced by plain calls at their solved probabilities. */
export async function exportForLqns(): Promise<void> {
  const model = currentModel();
  const results = currentSolution(useEditor.getState());
  if (model.decisions.length > 0 && !results) {
    notify({
      tone: "warning",
      message: "lqns gets the solved probabilities of the decisions, and the model is not solved yet.",
    });
    return;
  }
  const { text, diagnostics } = await fileLane.run((api) => api.writeForLqns(model, results, "lqnx"));
  const fileName = fileNameFor(`${model.name}-lqns`, "lqnx");
  download(fileName, text);
  reportLosses(fileName, diagnostics);
}

export async function exportResults(format: ResultFormat): Promise<void> {
  const { model } = useEditor.getState();
  const { results, stale } = resultsView(useEditor.getState());
  if (!results || stale) return;
  download(
    fileNameFor(model.name, RESULT_EXTENSIONS[format]),
    await fileLane.run((api) => api.writeResults(model, results, format)),
  );
}

async function writeTo(handle: FileSystemFileHandle, format: ModelFormat): Promise<void> {
  const model = currentModel();
  const { id } = useSession.getState();
  const { text, diagnostics } = await fileLane.run((api) => api.writeModel(model, format));
  const stream = await handle.createWritable();
  await stream.write(text);
  await stream.close();
  const file = { name: handle.name, format, handle, modified: (await handle.getFile()).lastModified };
  if (useSession.getState().id === id) useSession.setState({ file, saved: undefined });
  await saveNow();
  notify({ message: `Saved to "${handle.name}".` });
  reportLosses(handle.name, diagnostics);
}

/** Saves to a file of the user's choice, or downloads where the browser has no such picker. */
export async function saveAs(): Promise<void> {
  if (!filePickers.showSaveFilePicker) return exportModel("lqnx");
  const types = (["lqnx", "lqn", "json"] as const).map((format) => ({
    description: `.${format}`,
    accept: { "text/plain": [`.${format}`] },
  }));
  try {
    const handle = await filePickers.showSaveFilePicker({
      suggestedName: fileNameFor(currentModel().name, "lqnx"),
      types,
    });
    await writeTo(handle, formatOfName(handle.name) ?? "lqnx");
  } catch (error) {
    if (!isDismissal(error)) throw error;
  }
}

/** Saves back to the file that the model came from. Asks first if something else has changed that file since. */
export async function save(): Promise<void> {
  const { handle, format = "lqnx", modified } = useSession.getState().file ?? {};
  if (!handle || !(await mayWrite(handle))) return saveAs();
  const onDisk = await handle.getFile().catch(() => undefined);
  if (!onDisk) return saveAs();
  if (onDisk.lastModified === modified) return writeTo(handle, format);
  const choice = (label: string, run: () => Promise<void>, variant?: "primary"): ReactNode => (
    <Button
      variant={variant}
      onClick={() => {
        closeDialog();
        runCommand({ name: "save", label, run });
      }}
    >
      {label}
    </Button>
  );
  const actions = (
    <>
      {choice("Overwrite", () => writeTo(handle, format))}
      {choice("Save as…", saveAs, "primary")}
    </>
  );
  openDialog(
    <Dialog title={`"${handle.name}" has changed on disk`} actions={actions}>
      Something else has written to the file since you opened or saved it. Overwriting it would lose those changes.
    </Dialog>,
  );
}
