import type { Share } from "../lqx/bindings/solutions";
import { LqxError, type ProgramDiagnostic } from "../lqx/errors";
import type { Files, Host } from "../lqx/host";
import { type InterpretOptions, interpret, type LoadedProgram } from "../lqx/interpret";

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

const NO_SHARE: Share = { first: Infinity, last: -1 };

/**
 * Runs a program without solving anything, to count its solutions. Each result is an unknown that is traced through
 * the program, so a point that needs another's result ends the count with an error that says where.
 */
export function countPoints(
  loaded: LoadedProgram,
  files: Files,
  options: InterpretOptions,
  milliseconds = Infinity,
): { points: number; error?: ProgramDiagnostic } {
  const deadline = performance.now() + milliseconds;
  const pulse = (): void => {
    if (performance.now() > deadline) throw new LqxError("lqx-uncounted", "The points take too long to count.");
  };
  const host: Host = { files, pulse, print() {}, report() {} };
  const { solutions, error } = interpret(loaded, host, { ...options, share: NO_SHARE });
  return { points: solutions, error };
}

/** Consecutive points, so that each starts warm from the last and the shards' outputs join end to end. */
export function shareOf({ index, count }: Shard, points: number): Share {
  const end = (shard: number): number => Math.floor((shard * points) / count);
  return { first: index === 1 ? 0 : end(index - 1) + 1, last: end(index) };
}
