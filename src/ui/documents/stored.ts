import type { ModelFormat } from "../../formats";
import type { Model } from "../../model/model";
import type { Measurements } from "../runs/store";
import type { StoredRun } from "../runs/stored-run";
import type { FileFaults, ResultsOf } from "../store/editor";

/** The forms in which documents rest in the browser. Every later release must read them. */

export const STORED_FORM = 1;

/** The file that a document came from, or was last saved to. */
export interface FileLink {
  readonly name: string;
  readonly format: ModelFormat;
  /** Where the browser allows saving back. */
  readonly handle?: FileSystemFileHandle;
  /** When the file had last changed, as far as Strata knows. */
  readonly modified?: number;
}

export interface Version {
  /** The revision of its document that began it; its key among the stored models. */
  readonly id: number;
  readonly begunAt: number;
  readonly savedAt: number;
  readonly tasks: number;
}

/** All about a document but its models, so that a list of them is quick to read. */
export interface Head {
  readonly form: number;
  readonly id: string;
  readonly name: string;
  /** Counts its saves. A tab may save only over the revision that it knows. */
  readonly revision: number;
  readonly file?: FileLink;
  /** The oldest first; the last is the document as it stands. */
  readonly versions: readonly Version[];
}

export interface StoredModel {
  readonly form: number;
  readonly model: Model;
  readonly faults?: FileFaults;
}

/** Edits that a closing tab may not have had time to save. */
export interface Unsaved extends StoredModel {
  readonly id: string;
  /** The revision that they were made on. */
  readonly revision: number;
}

export type KeptContent =
  | { readonly kind: "baseline"; readonly baseline: ResultsOf }
  | { readonly kind: "run"; readonly run: StoredRun }
  | { readonly kind: "measured"; readonly measured: Measurements };

/** Results that are kept with a document. */
export type Kept = KeptContent & { readonly form: number; readonly time: number };

/** The one step that brings a stored form of any release up to date. Throws for one from a later release. */
export function restore<Stored extends { readonly form: number }>(stored: Stored): Stored {
  if (stored.form !== STORED_FORM) throw new Error("It was stored by a newer Strata. Reload the page to update.");
  return stored;
}

/** JSON that keeps infinite numbers. */
export function toJson(stored: unknown): string {
  return JSON.stringify(stored, (_, value) =>
    typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value,
  );
}

export function fromJson<Stored>(text: string): Stored {
  return JSON.parse(text, (_, value) => (typeof value?.$number === "string" ? Number(value.$number) : value));
}

/** Edits within this time are one version. */
const VERSION_SPAN_MS = 3 * 60_000;
const MOST_VERSIONS = 40;

/**
 * The versions after a save at `now`. It goes into the last version if that is recent and not to be `kept`. When there
 * are too many, the one goes that is nearest to its neighbours for its age, so recent work keeps the most detail.
 */
export function versionsAfter(versions: readonly Version[], added: Omit<Version, "begunAt">, kept: boolean): Version[] {
  const now = added.savedAt;
  const last = versions.at(-1);
  if (last && !kept && now - last.begunAt < VERSION_SPAN_MS)
    return versions.with(-1, { ...added, id: last.id, begunAt: last.begunAt });
  const all = [...versions, { ...added, begunAt: now }];
  if (all.length <= MOST_VERSIONS) return all;
  const worth = all
    .slice(1, -2)
    .map(({ savedAt }, at) => (all[at + 2].savedAt - all[at].savedAt) / Math.max(1, now - savedAt));
  return all.toSpliced(1 + worth.indexOf(Math.min(...worth)), 1);
}
