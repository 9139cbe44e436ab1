import type { ChildProcess, SpawnOptions } from "node:child_process";

/** Stands for `node:child_process` in the bundle. Commander imports that, and Node's network stack with it, at every start. */
export function spawn(command: string, words: readonly string[], options: SpawnOptions): ChildProcess {
  return process.getBuiltinModule("node:child_process").spawn(command, words, options);
}
