import { Workbox } from "workbox-window";
import { saveNow, useSession } from "../documents/session";
import { isEmbedded } from "../share/mode";
import { notify } from "../store";

/** A new version waits until the user asks for it, or until every tab of the old one has closed. */

/** Whether all that the user has done is in the browser's storage, once that has been tried. */
async function isSafe(): Promise<boolean> {
  await saveNow();
  const { failed } = useSession.getState();
  if (failed)
    notify({ tone: "warning", message: "Strata was not reloaded, since your model is not saved. Download it first." });
  return !failed;
}

function offer(message: string, label: string, act: () => void): void {
  const run = async (): Promise<void> => ((await isSafe()) ? act() : offer(message, label, act));
  if (!isEmbedded()) notify({ id: "update", brief: false, message, actions: [{ label, run }] });
}

/** Has the browser keep every file of the page, and offers each new version. */
export async function workOffline(): Promise<void> {
  const workbox = new Workbox("./sw.js");
  let hasVersion = navigator.serviceWorker.controller !== null;
  let isAsked = false;
  workbox.addEventListener("waiting", () =>
    offer("A new version of Strata is ready. Your work is kept.", "Update", () => {
      isAsked = true;
      workbox.messageSkipWaiting();
    }),
  );
  navigator.serviceWorker.addEventListener("controllerchange", async () => {
    if (isAsked && (await isSafe())) location.reload();
    // The files of this tab's version have gone, so what it has not loaded yet will fail.
    else if (hasVersion) offer("Strata was updated. Reload this tab to go on.", "Reload", () => location.reload());
    else if (!isEmbedded()) notify({ message: "Strata now works without a network." });
    hasVersion = true;
  });
  await workbox.register();
}
