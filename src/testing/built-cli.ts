import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

let built = false;

/** The path of the command line, built from the present sources once in each test process. */
export function builtCli(): string {
  if (!built) execFileSync(process.execPath, ["--import", "tsx", "scripts/build-cli.ts"], { cwd: ROOT });
  built = true;
  return join(ROOT, "dist/cli/strata.js");
}
