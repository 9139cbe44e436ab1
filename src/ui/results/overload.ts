import type { Diagnostic } from "../../model/diagnostic";

/** What an engine says of a queue that grows without end, if it found one. */
export function overloadIn(
  outcome: { readonly diagnostics: readonly Diagnostic[] } | undefined,
): Diagnostic | undefined {
  return outcome?.diagnostics.find(({ code }) => code === "overloaded");
}
