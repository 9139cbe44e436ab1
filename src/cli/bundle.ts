import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/**
 * Loads a bundle of the command line with V8's compiled code from the build, which saves most of the time to start.
 * V8 turns down the code of another version of Node, and then compiles as usual.
 */

/** Each is NAME.js, built from NAME.ts here, with its code in NAME.cache. */
export const BUNDLES = ["main", "solve-main"] as const;
export type BundleName = (typeof BUNDLES)[number];

/** Both files start with a line of this length that names the build, since V8 compares only the source's length. */
export const STAMP_LENGTH = 20;

export interface Bundle {
  readonly script: Script;
  readonly stamp: string;
  main(words: readonly string[]): Promise<void>;
}

function readCache(file: string, stamp: string): Buffer | undefined {
  try {
    const cache = readFileSync(file);
    return cache.toString("latin1", 0, STAMP_LENGTH) === stamp ? cache.subarray(STAMP_LENGTH) : undefined;
  } catch {
    return undefined;
  }
}

export function loadBundle(name: BundleName, folder: string, require: (name: string) => unknown): Bundle {
  const filename = join(folder, `${name}.js`);
  const source = readFileSync(filename, "utf8");
  const stamp = source.slice(0, STAMP_LENGTH);
  const script = new Script(source, { filename, cachedData: readCache(join(folder, `${name}.cache`), stamp) });
  const module = { exports: {} as Pick<Bundle, "main"> };
  script.runInThisContext()(module, require, folder);
  return { script, stamp, main: module.exports.main };
}
