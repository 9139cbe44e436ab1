import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/**
 * Loads the command line's bundle with V8's compiled code from the build, which saves most of the time to start.
 * V8 turns down the code of another version of Node, and then compiles as usual.
 */

export const BUNDLE = "main.js";
export const CODE_CACHE = "main.cache";
/** Both files start with a line of this length that names the build, since V8 compares only the source's length. */
export const STAMP_LENGTH = 20;

export interface Bundle {
  readonly script: Script;
  readonly stamp: string;
  main(words: readonly string[]): Promise<void>;
}

function readCache(folder: string, stamp: string): Buffer | undefined {
  try {
    const cache = readFileSync(join(folder, CODE_CACHE));
    return cache.toString("latin1", 0, STAMP_LENGTH) === stamp ? cache.subarray(STAMP_LENGTH) : undefined;
  } catch {
    return undefined;
  }
}

export function loadBundle(folder: string, require: (name: string) => unknown): Bundle {
  const filename = join(folder, BUNDLE);
  const source = readFileSync(filename, "utf8");
  const stamp = source.slice(0, STAMP_LENGTH);
  const script = new Script(source, { filename, cachedData: readCache(folder, stamp) });
  const module = { exports: {} as Pick<Bundle, "main"> };
  script.runInThisContext()(module, require, folder);
  return { script, stamp, main: module.exports.main };
}
