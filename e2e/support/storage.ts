import type { Page } from "@playwright/test";

/** What the browser holds: the values of localStorage, and the keys and records of the documents' database. */
export interface Stored {
  readonly localStorage: Record<string, unknown>;
  readonly indexedDB: [IDBValidKey, unknown][];
}

/** Puts a frozen sample into the browser, for the next load of the page. */
export function store(page: Page, sample: Stored): Promise<void> {
  return page.evaluate(async (stored) => {
    for (const [key, value] of Object.entries(stored.localStorage)) localStorage.setItem(key, JSON.stringify(value));
    sessionStorage.clear();
    const opening = indexedDB.open("strata");
    await new Promise((resolve) => opening.addEventListener("success", resolve));
    const transaction = opening.result.transaction("documents", "readwrite");
    for (const [key, value] of stored.indexedDB) transaction.objectStore("documents").put(value, key);
    await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  }, sample);
}

/** The kind of each thing that is kept with a document. */
export function keptKinds(page: Page): Promise<string[]> {
  return page.evaluate(async () => {
    const opening = indexedDB.open("strata");
    await new Promise((resolve) => opening.addEventListener("success", resolve));
    const reading = opening.result.transaction("documents").objectStore("documents").getAllKeys();
    await new Promise((resolve) => reading.addEventListener("success", resolve));
    return (reading.result as string[][]).filter(([what]) => what === "kept").map(([, , kind]) => kind);
  });
}
