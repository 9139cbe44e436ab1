import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { builtCli, ROOT } from "./built-cli";

export { builtCli, ROOT };

export interface Run {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs `strata` to its end, by default in the project's root. */
export function runCli(words: readonly string[], options: { cwd?: string; input?: string } = {}): Run {
  return spawnSync(process.execPath, [builtCli(), ...words], { cwd: ROOT, encoding: "utf8", ...options });
}

/** A folder that is removed when the running test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "strata-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
