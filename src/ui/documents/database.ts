import { createStore, promisifyRequest, type UseStore } from "idb-keyval";
import {
  type FileLink,
  type Head,
  type Kept,
  restore,
  STORED_FORM,
  type StoredModel,
  toJson,
  versionsAfter,
} from "./stored";

/**
 * Documents in IndexedDB: a head under ["head", id], each version's model under ["model", id, version], and what is
 * kept with them under ["kept", id, kind, time].
 */

let store: UseStore | undefined;

/** Runs `work` in one transaction, and answers once that has been committed. */
async function transact<Answer>(
  mode: IDBTransactionMode,
  work: (table: IDBObjectStore) => Promise<Answer>,
): Promise<Answer> {
  store ??= createStore("strata", "documents");
  try {
    return await store(
      mode,
      async (table) => (await Promise.all([work(table), promisifyRequest(table.transaction)]))[0],
    );
  } catch (error) {
    // The next attempt connects afresh.
    store = undefined;
    throw error;
  }
}

const below = (...prefix: string[]): IDBKeyRange => IDBKeyRange.bound(prefix, [...prefix, []]);

function read<Stored>(table: IDBObjectStore, ...key: IDBValidKey[]): Promise<Stored | undefined> {
  return promisifyRequest(table.get(key));
}

export function lastSaved(head: Head): number {
  return head.versions.at(-1)?.savedAt ?? 0;
}

/** The last saved first. */
export async function listDocuments(): Promise<Head[]> {
  const heads = await transact("readonly", (table) => promisifyRequest<Head[]>(table.getAll(below("head"))));
  return heads.sort((one, other) => lastSaved(other) - lastSaved(one));
}

/** A document as it stands, or at an earlier version. */
export function loadDocument(id: string, version?: number): Promise<(StoredModel & { head: Head }) | undefined> {
  return transact("readonly", async (table) => {
    const head = await read<Head>(table, "head", id);
    const stored =
      head && (await read<StoredModel>(table, "model", id, version ?? restore(head).versions.at(-1)?.id ?? 0));
    return stored && head && { ...restore(stored), head };
  });
}

export interface Save extends Omit<StoredModel, "form"> {
  readonly id: string;
  /** The revision that the model was made from. */
  readonly revision: number;
  readonly file?: FileLink;
  /** Keeps what is stored as an earlier version, however recent it is. */
  readonly newVersion: boolean;
}

/** Saves a model, and gives its revision. Saves nothing, and gives nothing, if another tab has saved something else. */
export function saveDocument({
  id,
  revision: known,
  model,
  faults,
  file,
  newVersion,
}: Save): Promise<number | undefined> {
  return transact("readwrite", async (table) => {
    const before = await read<Head>(table, "head", id);
    if (before && restore(before).revision !== known) {
      const theirs = await read<StoredModel>(table, "model", id, before.versions.at(-1)?.id ?? 0);
      return toJson(theirs?.model) === toJson(model) ? before.revision : undefined;
    }
    const revision = known + 1;
    const earlier = before?.versions ?? [];
    const versions = versionsAfter(
      earlier,
      { id: revision, savedAt: Date.now(), tasks: model.tasks.length },
      newVersion,
    );
    for (const version of earlier)
      if (!versions.some((kept) => kept.id === version.id)) table.delete(["model", id, version.id]);
    table.put({ form: STORED_FORM, model, faults } satisfies StoredModel, [
      "model",
      id,
      versions[versions.length - 1].id,
    ]);
    table.put(
      { form: STORED_FORM, id, name: model.name, revision, file: file ?? before?.file, versions } satisfies Head,
      ["head", id],
    );
    return revision;
  });
}

export function deleteDocument(id: string): Promise<void> {
  return transact("readwrite", async (table) => {
    table.delete(["head", id]);
    table.delete(below("model", id));
    table.delete(below("kept", id));
  });
}

/** By kind, and the oldest first. */
export function loadKept(id: string): Promise<Kept[]> {
  return transact("readonly", (table) => promisifyRequest<Kept[]>(table.getAll(below("kept", id))));
}

/** Adds to what is kept with a document, if that is still there. Only the `most` latest of a kind stay. */
export function saveKept(id: string, kept: Kept, most: number): Promise<void> {
  return transact("readwrite", async (table) => {
    if (!(await read<Head>(table, "head", id))) return;
    table.put(kept, ["kept", id, kept.kind, kept.time]);
    const keys = await promisifyRequest(table.getAllKeys(below("kept", id, kept.kind)));
    for (const key of keys.slice(0, -most)) table.delete(key);
  });
}

/** Deletes one that is kept, or without its time all of a kind. */
export function deleteKept(id: string, kind: Kept["kind"], time?: number): Promise<void> {
  return transact("readwrite", async (table) => {
    table.delete(time === undefined ? below("kept", id, kind) : ["kept", id, kind, time]);
  });
}
