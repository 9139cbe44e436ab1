import { openAddress } from "../share/address";
import { messageOf, notify, replaceModel } from "../store";
import { readPreference } from "../store/preferences";
import { listDocuments, saveDocument } from "./database";
import { FIRST_MODEL } from "./example";
import { openStored } from "./open";
import { beginSession, newDocumentId, tabDocument } from "./session";
import { forgetUnsaved, listUnsaved } from "./unsaved";

/** The file that `strata FILE` serves. Its name then leaves the address, so that a reload keeps the edits. */
async function openServedFile(): Promise<boolean> {
  const address = new URL(location.href);
  const name = address.searchParams.get("file");
  if (name === null) return false;
  address.searchParams.delete("file");
  history.replaceState(null, "", address);
  const response = await fetch("./file");
  if (!response.ok) throw new Error(`The server did not give "${name}" (${response.status}).`);
  return (await import("./files")).openFile(new File([await response.blob()], name));
}

async function openLastDocument(): Promise<boolean> {
  const wanted = tabDocument() ?? readPreference<string | undefined>("document", undefined);
  if (wanted !== undefined && (await openStored(wanted))) return true;
  const [latest] = await listDocuments();
  return latest !== undefined && openStored(latest.id);
}

/** Where the first model may come from, in order. Each gives whether it has opened one. */
const OPENERS: readonly (() => Promise<boolean>)[] = [openAddress, openServedFile, openLastDocument];

/** Stores what closing tabs left behind. Edits that another tab has overtaken become a document of their own. */
async function recoverUnsaved(): Promise<void> {
  for (const unsaved of listUnsaved()) {
    if ((await saveDocument({ ...unsaved, newVersion: true })) === undefined) {
      const model = { ...unsaved.model, name: `${unsaved.model.name} (recovered)` };
      const id = newDocumentId();
      await saveDocument({ id, revision: 0, model, newVersion: true });
      notify({
        tone: "warning",
        message: `The last edits of a closed tab were kept as "${model.name}".`,
        actions: [{ label: "Open", run: () => openStored(id) }],
      });
    }
    forgetUnsaved(unsaved.id);
  }
}

/** Opens what the address asks for, or else the last document, or else the example. */
export async function openFirstModel(): Promise<void> {
  // They stay where they are for a later start, and the next step reports the storage.
  await recoverUnsaved().catch(() => undefined);
  for (const opener of OPENERS) {
    try {
      if (await opener()) return;
    } catch (error) {
      const what =
        opener === openLastDocument ? "The models in this browser cannot be read" : "The model could not be opened";
      notify({
        tone: "error",
        message: `${what}: ${messageOf(error)}`,
      });
    }
  }
  // The example is stored from its first edit.
  beginSession({ id: newDocumentId(), revision: 0, saved: FIRST_MODEL });
  replaceModel(FIRST_MODEL);
}
