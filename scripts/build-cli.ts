import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type BuildOptions, build, buildSync, type Plugin } from "esbuild";
import { BUNDLES, type BundleName, STAMP_LENGTH } from "../src/cli/bundle";

/** Builds the command line into dist/cli. Each file is moved there whole, so builds and runs may overlap. */

const OUT = "dist/cli";
/** CommonJS, since Node starts it faster than a module. */
const NODE: BuildOptions = { bundle: true, platform: "node", format: "cjs", target: "node20", logLevel: "warning" };

const LAZY_SIMULATOR: Plugin = {
  name: "lazy-simulator",
  setup({ onResolve }): void {
    onResolve({ filter: /^\.\/simulate$/ }, () => ({ path: resolve("scripts/lazy-simulate.ts") }));
    onResolve({ filter: /^\.\/simulator\.js$/ }, () => ({ external: true }));
  },
};

/** Names are kept, for stack traces. */
async function writeBundle(name: BundleName, folder: string): Promise<void> {
  const { outputFiles } = await build({
    ...NODE,
    entryPoints: [`src/cli/${name}.ts`],
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    alias: { "node:child_process": "./scripts/lazy-child-process.ts" },
    plugins: name === "solve-main" ? [LAZY_SIMULATOR] : [],
    write: false,
  });
  const [{ text }] = outputFiles;
  const wide = /.{0,40}\P{ASCII}/u.exec(text);
  if (wide) console.warn(`V8 reads the bundle faster if it is all ASCII. Use a \\u escape in: ${wide[0]}`);
  const stamp = `//${createHash("sha256").update(text).digest("hex")}`.slice(0, STAMP_LENGTH - 1);
  writeFileSync(join(folder, `${name}.js`), `${stamp}\n(function (module, require, __dirname) {${text}\n})`);
}

function writeCodeCache(name: BundleName, folder: string): void {
  const writer = join(folder, "write-code-cache.js");
  buildSync({ ...NODE, entryPoints: ["scripts/write-code-cache.ts"], outfile: writer });
  const { status } = spawnSync(process.execPath, [writer, name], {
    stdio: ["ignore", "ignore", "inherit"],
    timeout: 60_000,
  });
  if (status !== 0) console.warn("The command line failed on its sample model, and will start more slowly.");
  rmSync(writer);
}

mkdirSync(OUT, { recursive: true });
const staging = mkdtempSync("dist/staging-");
try {
  const workers = readdirSync("src/cli").filter((name) => name.endsWith("-worker.ts"));
  buildSync({ ...NODE, entryPoints: ["strata.ts", ...workers].map((name) => `src/cli/${name}`), outdir: staging });
  buildSync({ ...NODE, entryPoints: { simulator: "src/engine/simulate.ts" }, outdir: staging });
  writeFileSync(join(staging, "package.json"), '{ "type": "commonjs" }\n');
  for (const name of BUNDLES) {
    await writeBundle(name, staging);
    writeCodeCache(name, staging);
  }
  for (const name of readdirSync(staging)) renameSync(join(staging, name), join(OUT, name));
} finally {
  rmSync(staging, { recursive: true });
}
