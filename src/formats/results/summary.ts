import type { Results } from "../../model/results";

/** Who computed the results, and how. Stored results name their own solver. */
export function solverInfo({ engine, method }: Results): string {
  return engine === "stored" ? method : `Strata: ${method}`;
}
