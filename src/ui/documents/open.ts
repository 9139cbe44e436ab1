import type { Model } from "../../model/model";
import { prepareScene } from "../canvas/state";
import { type FileFaults, notify, replaceModel } from "../store";
import { deleteDocument, listDocuments, loadDocument, loadKept } from "./database";
import { beginSession, newDocumentId, saveNow, useSession } from "./session";
import { type FileLink, toJson } from "./stored";

export interface OpenOptions {
  readonly file?: FileLink;
  readonly faults?: FileFaults;
  /** Never stored: for a model that is only being shown. */
  readonly scratch?: boolean;
}

/** Drops earlier openings of the very same model that were never edited and have nothing kept with them, so that they do not pile up. */
async function dropDuplicates(id: string, model: Model, file?: FileLink): Promise<void> {
  const heads = await listDocuments();
  if (!heads.some((head) => head.id === id)) return;
  for (const head of heads) {
    if (head.id === id || head.revision > 1 || head.name !== model.name || head.file?.name !== file?.name) continue;
    if ((await loadKept(head.id)).length > 0) continue;
    if (toJson((await loadDocument(head.id))?.model) === toJson(model)) await deleteDocument(head.id);
  }
}

/** A diagram that cannot be drawn says so in its own pane, and must not keep the model from opening. */
const prepare = (model: Model): Promise<void> => prepareScene(model).catch(() => undefined);

/** Opens a model as a new document. The one that was open stays among the user's models. */
export async function openModel(model: Model, { file, faults, scratch }: OpenOptions = {}): Promise<void> {
  await prepare(model);
  await saveNow();
  const id = scratch ? undefined : newDocumentId();
  beginSession({ id, revision: 0, file });
  replaceModel(model, faults);
  // A failure of the storage has just been reported.
  if (id) saveNow().then(() => dropDuplicates(id, model, file).catch(() => undefined));
}

/** Opens a stored document. Gives whether it was there. */
export async function openStored(id: string): Promise<boolean> {
  await saveNow();
  const stored = await loadDocument(id);
  if (!stored) return false;
  await prepare(stored.model);
  // The open model may have been edited meanwhile.
  await saveNow();
  beginSession({ id, revision: stored.head.revision, file: stored.head.file, saved: stored.model });
  replaceModel(stored.model, stored.faults);
  return true;
}

/** Deletes a document, with a chance to take it back. If it is the open one, `next` takes its place. */
export async function discard(id: string, next: Model): Promise<void> {
  if (useSession.getState().id === id) await openModel(next);
  const stored = await loadDocument(id).catch(() => undefined);
  await deleteDocument(id);
  if (!stored) return;
  const run = (): Promise<void> => openModel(stored.model, { file: stored.head.file, faults: stored.faults });
  notify({ message: `"${stored.model.name}" was deleted.`, actions: [{ label: "Bring it back", run }] });
}
