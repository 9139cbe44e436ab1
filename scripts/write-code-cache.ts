import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type BundleName, loadBundle } from "../src/cli/bundle";

/** Runs beside a bundle. V8 compiles a function when it is first called, so the bundle does some work before its code is saved. */

const SAMPLE = "docs/examples/shop.lqnx";
const EXPERIMENT = "public/examples/sweep-users.lqnx";

async function writeCodeCache(name: BundleName): Promise<void> {
  const { main, script, stamp } = loadBundle(name, __dirname, require);
  if (name === "main") await main(["run", EXPERIMENT]);
  else {
    const scratch = mkdtempSync(join(tmpdir(), "strata-"));
    await main(["solve", SAMPLE, "--out-dir", scratch]);
    await main(["solve", SAMPLE]);
    rmSync(scratch, { recursive: true });
  }
  const cache = Buffer.concat([Buffer.from(stamp, "latin1"), script.createCachedData()]);
  writeFileSync(join(__dirname, `${name}.cache`), cache);
}

writeCodeCache(process.argv[2] as BundleName);
