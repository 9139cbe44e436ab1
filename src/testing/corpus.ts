import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Reference material that may stand beside the checkout. Tests that need it skip when it is absent. */
export const SHARED: string = fileURLToPath(new URL("../../../shared", import.meta.url));

export const hasCorpus: boolean = existsSync(join(SHARED, "corpus"));

export function corpusPath(...parts: string[]): string {
  return join(SHARED, "corpus", ...parts);
}

/** Paths of the model files in a folder of the corpus; none when the corpus is absent. */
export function corpusModels(folder: string): string[] {
  if (!hasCorpus) return [];
  return readdirSync(corpusPath(folder))
    .filter((name) => /\.(lqnx|lqn|in|xlqn|xml|json)$/.test(name) && name !== "reference.json")
    .map((name) => corpusPath(folder, name));
}
