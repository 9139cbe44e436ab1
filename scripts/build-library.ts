import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";

/** Builds the library into dist/lib: one module for Node and browsers, and its types. */

const OUT = "dist/lib";
const RELATIVE_IMPORT = /(?<=from "|import\(")\.[^"]*/g;

/** Gives the imports of each type file their extensions, as Node's resolution demands, and drops the files that no type needs. */
function finishTypes(): void {
  const needed = new Set([join(OUT, "index.d.ts")]);
  for (const path of needed) {
    const text = readFileSync(path, "utf8").replace(RELATIVE_IMPORT, (specifier) => {
      const file = existsSync(join(dirname(path), `${specifier}.d.ts`)) ? specifier : `${specifier}/index`;
      needed.add(join(dirname(path), `${file}.d.ts`));
      return `${file}.js`;
    });
    writeFileSync(path, text);
  }
  for (const name of readdirSync(OUT, { recursive: true, encoding: "utf8" })) {
    if (name.endsWith(".d.ts") && !needed.has(join(OUT, name))) rmSync(join(OUT, name));
  }
}

rmSync(OUT, { recursive: true, force: true });
buildSync({
  entryPoints: ["src/index.ts"],
  outdir: OUT,
  bundle: true,
  format: "esm",
  platform: "browser",
  target: "es2023",
  logLevel: "warning",
});
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.lib.json"], {
  stdio: "inherit",
});
finishTypes();
