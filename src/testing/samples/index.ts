import { readFileSync } from "node:fs";
import type { ModelFormat } from "../../formats";

export const FORMATS: readonly ModelFormat[] = ["lqnx", "lqn", "json"];

/** The text of the frozen sample in a format. For tests. */
export function sample(format: ModelFormat): string {
  return readFileSync(new URL(`shop-v1.${format}`, import.meta.url), "utf8");
}
