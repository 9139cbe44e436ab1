import { create } from "zustand";
import type { Model } from "../../model/model";
import { currentModel, dismiss, edit, messageOf, notify, solvesAlike, useEditor } from "../store";
import { writePreference } from "../store/preferences";
import { loadDocument, type Save, saveDocument } from "./database";
import type { FileLink } from "./stored";
import { forgetUnsaved, keepUnsaved } from "./unsaved";

/** The document that this tab has open. */
export interface Session {
  /** Absent for a model that is not to be stored. */
  readonly id?: string;
  readonly revision: number;
  readonly file?: FileLink;
  /** The model as the browser has it. */
  readonly saved?: Model;
  /** The next save begins a version, so that what is stored now can be gone back to. */
  readonly newVersion: boolean;
  readonly failed?: boolean;
}

const SAVE_DELAY_MS = 250;
const TAB_DOCUMENT = "strata:1:document";

export const useSession = create<Session>(() => ({ revision: 0, newVersion: true }));

const otherTabs = new BroadcastChannel("strata:1:documents");
let saving: Promise<void> = Promise.resolve();

export function newDocumentId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

/** The document that this tab had open before it was reloaded. */
export function tabDocument(): string | undefined {
  try {
    return sessionStorage.getItem(TAB_DOCUMENT) ?? undefined;
  } catch {
    return undefined;
  }
}

export function beginSession(session: Omit<Session, "newVersion">): void {
  useSession.setState({ ...session, newVersion: true }, true);
  if (session.id === undefined) return;
  writePreference("document", session.id);
  try {
    sessionStorage.setItem(TAB_DOCUMENT, session.id);
  } catch {
    // A reload then opens the last document of any tab.
  }
}

function pendingSave(): Save | undefined {
  const { id, revision, file, saved, newVersion } = useSession.getState();
  const { model, reading } = useEditor.getState();
  if (id === undefined || model === saved) return undefined;
  const faults =
    reading && solvesAlike(reading.model, model) ? { read: reading.read, checked: reading.checked } : undefined;
  return { id, revision, file, model, faults, newVersion };
}

function reportFailure(error: unknown, { id, model }: Save): void {
  const cause =
    error instanceof DOMException && error.name === "QuotaExceededError"
      ? "its storage is full"
      : `its storage is blocked (${messageOf(error).replace(/\.$/, "")})`;
  const run = async (): Promise<void> => (await import("./export")).exportModel("lqnx", model);
  notify({
    // Its own, so that the offer stands when another model is opened.
    id: `storage ${id}`,
    tone: "error",
    message: `The browser cannot keep "${model.name}": ${cause}. Download it so as not to lose it.`,
    actions: [{ label: "Download", run }],
  });
}

/** Another tab saved first. Both keep their work: this one goes on in a copy. */
async function continueInCopy(): Promise<void> {
  const { name } = currentModel();
  beginSession({ id: newDocumentId(), revision: 0 });
  edit((model) => ({ ...model, name: `${name} (copy)` }));
  notify({
    tone: "warning",
    message: `Another tab has changed "${name}" too. Nothing was overwritten: your edits here are now in "${name} (copy)".`,
  });
  await writePending();
}

async function writePending(): Promise<void> {
  const save = pendingSave();
  if (!save) return;
  const isOpen = (): boolean => useSession.getState().id === save.id;
  try {
    const revision = await saveDocument(save);
    if (!isOpen()) return;
    if (revision === undefined) return await continueInCopy();
    // The first version stays as it was opened.
    useSession.setState({ revision, saved: save.model, newVersion: revision === 1, failed: false });
    forgetUnsaved(save.id);
    dismiss(`storage ${save.id}`);
    otherTabs.postMessage(save.id);
  } catch (error) {
    if (isOpen()) useSession.setState({ failed: true });
    reportFailure(error, save);
  }
}

/** Stores the open model now, if it has changed. A failure is reported, not thrown. */
export function saveNow(): Promise<void> {
  saving = saving.then(writePending);
  return saving;
}

/** Stores the open model even if it is the first example, untouched. */
export function saveEvenIfUntouched(): Promise<void> {
  if (useSession.getState().revision === 0) useSession.setState({ saved: undefined });
  return saveNow();
}

/** Takes over what another tab has saved, as a step that can be undone, unless this tab has edits of its own. */
async function follow(id: string): Promise<void> {
  if (useSession.getState().id !== id) return;
  const stored = await loadDocument(id);
  const { id: open, revision } = useSession.getState();
  if (!stored || open !== id || stored.head.revision <= revision || pendingSave()) return;
  useSession.setState({
    revision: stored.head.revision,
    saved: stored.model,
    file: stored.head.file,
    newVersion: true,
  });
  edit(() => stored.model);
  notify({ id: "followed", message: `"${stored.model.name}" was changed in another tab, and this one has followed.` });
}

/** Saves as the user goes, and when the tab is hidden or closed. */
export function saveOnEveryEdit(): void {
  let isDue = false;
  useEditor.subscribe((now, before) => {
    if (now.model === before.model || isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      saveNow();
    }, SAVE_DELAY_MS);
  });
  otherTabs.addEventListener("message", ({ data }) => follow(data));
  document.addEventListener("visibilitychange", () => document.hidden && saveNow());
  addEventListener("pagehide", () => {
    // Leaving a field commits what is typed in it.
    document.querySelector("[data-typing]")?.dispatchEvent(new FocusEvent("focusout", { bubbles: true }));
    const save = pendingSave();
    if (save) keepUnsaved(save);
  });
  addEventListener("beforeunload", (event) => {
    if (useSession.getState().failed && useEditor.getState().past.length > 0) event.preventDefault();
  });
}
