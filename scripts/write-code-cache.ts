import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CODE_CACHE, loadBundle } from "../src/cli/bundle";

/** Runs beside the bundle. V8 compiles a function when it is first called, so a model is solved before the code is saved. */

const SAMPLE = "docs/examples/shop.lqnx";
const EXPERIMENT = "public/examples/sweep-users.lqnx";

async function writeCodeCache(): Promise<void> {
  const { main, script, stamp } = loadBundle(__dirname, require);
  const scratch = mkdtempSync(join(tmpdir(), "strata-"));
  await main(["solve", SAMPLE, "--out-dir", scratch]);
  await main(["solve", SAMPLE]);
  await main(["run", EXPERIMENT]);
  rmSync(scratch, { recursive: true });
  writeFileSync(join(__dirname, CODE_CACHE), Buffer.concat([Buffer.from(stamp, "latin1"), script.createCachedData()]));
}

writeCodeCache();
