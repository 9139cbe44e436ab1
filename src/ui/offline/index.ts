/** The first diagram and its results have the network to themselves for this long. */
const DELAY_MS = 2000;

/** Browsers allow this only on HTTPS and localhost. Where it fails, the page works as any other does. */
export function prepareForOffline(): void {
  if (!import.meta.env.PROD || !("serviceWorker" in navigator)) return;
  setTimeout(() => import("./register").then(({ workOffline }) => workOffline()).catch(() => undefined), DELAY_MS);
}
