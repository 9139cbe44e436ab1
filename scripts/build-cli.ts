import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";
import { BUNDLE, STAMP_LENGTH } from "../src/cli/bundle";

/** Builds the command line into dist/cli. Each file is moved there whole, so builds and runs may overlap. */

const OUT = "dist/cli";
/** CommonJS, since Node starts it faster than a module. */
const NODE: BuildOptions = { bundle: true, platform: "node", format: "cjs", target: "node20", logLevel: "warning" };

function writeBundle(folder: string): void {
  const [{ text }] = buildSync({ ...NODE, entryPoints: ["src/cli/main.ts"], write: false }).outputFiles;
  const stamp = `//${createHash("sha256").update(text).digest("hex")}`.slice(0, STAMP_LENGTH - 1);
  writeFileSync(join(folder, BUNDLE), `${stamp}\n(function (module, require, __dirname) {${text}\n})`);
}

function writeCodeCache(folder: string): void {
  const writer = join(folder, "write-code-cache.js");
  buildSync({ ...NODE, entryPoints: ["scripts/write-code-cache.ts"], outfile: writer });
  const { status } = spawnSync(process.execPath, [writer], { stdio: ["ignore", "ignore", "inherit"], timeout: 60_000 });
  if (status !== 0) console.warn("The command line failed on its sample model, and will start more slowly.");
  rmSync(writer);
}

mkdirSync(OUT, { recursive: true });
const staging = mkdtempSync("dist/staging-");
try {
  const workers = readdirSync("src/cli").filter((name) => name.endsWith("-worker.ts"));
  buildSync({ ...NODE, entryPoints: ["strata.ts", ...workers].map((name) => `src/cli/${name}`), outdir: staging });
  writeFileSync(join(staging, "package.json"), '{ "type": "commonjs" }\n');
  writeBundle(staging);
  writeCodeCache(staging);
  for (const name of readdirSync(staging)) renameSync(join(staging, name), join(OUT, name));
} finally {
  rmSync(staging, { recursive: true });
}
