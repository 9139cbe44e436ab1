import { createStore, del, get, keys, set, type UseStore } from "idb-keyval";
import { create } from "zustand";
import { NO_PROGRESS, PROGRESS_FORM, type Progress } from "../../lessons/progress";
import { fetchText } from "../share/fetch-text";
import { notify } from "../store";

/** What the browser keeps of lessons: the progress in each, and the text of those from files and links. */

export const OWN = "own:";

let store: UseStore | undefined;

function texts(): UseStore {
  store ??= createStore("strata-lessons", "texts");
  return store;
}

export async function sourceOf(key: string): Promise<string> {
  if (!key.startsWith(OWN)) return fetchText(`lessons/${key}.md`);
  const source = await get<string>(key, texts());
  if (source === undefined) throw new Error("It is no longer in this browser.");
  return source;
}

/** Where storage is blocked the lesson still opens, and the first answer tells that nothing is kept. */
export async function keepSource(key: string, source: string): Promise<void> {
  try {
    await set(key, source, texts());
  } catch {
    store = undefined;
  }
}

export function forgetSource(key: string): Promise<void> {
  return del(key, texts());
}

export async function ownKeys(): Promise<string[]> {
  return keys<string>(texts());
}

const storageKey = (key: string): string => `strata:1:progress:${key}`;

/** Progress that this tab has changed, by lesson. */
export const useProgress = create<ReadonlyMap<string, Progress>>(() => new Map());
const unkept = new Set<string>();

export function progressOf(key: string): Progress {
  const own = useProgress.getState().get(key);
  if (own && unkept.has(key)) return own;
  try {
    const stored = JSON.parse(localStorage.getItem(storageKey(key)) ?? "null");
    return stored?.form === PROGRESS_FORM ? stored : NO_PROGRESS;
  } catch {
    return NO_PROGRESS;
  }
}

/** Starts from what is stored, so that the answers given in another tab stay. */
export function changeProgress(key: string, change: (progress: Progress) => Partial<Progress>): void {
  const before = progressOf(key);
  const progress = { ...before, ...change(before) };
  useProgress.setState((all) => new Map(all).set(key, progress), true);
  try {
    localStorage.setItem(storageKey(key), JSON.stringify(progress));
    unkept.delete(key);
  } catch {
    const message = "The browser cannot keep your answers. Download them before you close this tab.";
    if (!unkept.has(key)) notify({ tone: "warning", message });
    unkept.add(key);
  }
}
