/**
 * Most solutions end before V8's optimized code is ready, and its compiler and growing nursery only take cores and
 * fresh pages from them. This makes it optimize later, which costs long runs next to nothing.
 * Call it after code is loaded: V8 turns down compiled code once a flag has changed.
 */
export function tuneForShortRuns(): void {
  // These are flags of Node 20's V8. Later ones name theirs otherwise.
  if (!process.versions.v8.startsWith("11.3.")) return;
  process.getBuiltinModule("node:v8").setFlagsFromString("--interrupt-budget=400000 --semi-space-growth-factor=1");
}
