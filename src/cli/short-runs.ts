/** Optimize later, and keep the nursery small enough for one thread to sweep. */
const FLAGS = "--interrupt-budget=400000 --semi-space-growth-factor=1 --no-parallel-scavenge";

/**
 * Most solutions end before V8's optimized code is ready, and its compiler and growing nursery only take cores and
 * fresh pages from them. Long runs lose next to nothing by this.
 * Call it after code is loaded: V8 turns down compiled code once a flag has changed.
 */
export function tuneForShortRuns(): void {
  // These are flags of Node 20's V8. Later ones name theirs otherwise.
  if (!process.versions.v8.startsWith("11.3.")) return;
  process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS);
}
