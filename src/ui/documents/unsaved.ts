import type { Save } from "./database";
import { fromJson, restore, STORED_FORM, toJson, type Unsaved } from "./stored";

/** A closing tab cannot wait for IndexedDB, so it leaves its last edits in localStorage for the next start. */

const PREFIX = "strata:1:unsaved:";

export function keepUnsaved({ id, revision, model, faults }: Save): void {
  try {
    localStorage.setItem(PREFIX + id, toJson({ form: STORED_FORM, id, revision, model, faults } satisfies Unsaved));
  } catch {
    // The tab is closing, so there is nobody to tell. All but the last moment is in IndexedDB.
  }
}

export function forgetUnsaved(id: string): void {
  try {
    localStorage.removeItem(PREFIX + id);
  } catch {
    // Then nothing was kept there.
  }
}

/** Those that cannot be read are left where they are. */
export function listUnsaved(): Unsaved[] {
  return Object.keys(localStorage).flatMap((key) => {
    try {
      return key.startsWith(PREFIX) ? [restore(fromJson<Unsaved>(localStorage.getItem(key) ?? ""))] : [];
    } catch {
      return [];
    }
  });
}
