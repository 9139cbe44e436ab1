import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/** Fails the build if the scripts that the page loads at once exceed their budget. */

const BUDGET = 400_000;
const page = process.env.STRATA_OUT ?? "dist/page";

// Vite names the entry script and preloads all that it imports statically.
const scripts = new Set(readFileSync(join(page, "index.html"), "utf8").match(/(?<=(?:src|href)=")[^"]+\.js(?=")/g));
const sizes = [...scripts].map((script) => ({ script, bytes: gzipSync(readFileSync(join(page, script))).length }));
const total = sizes.reduce((sum, { bytes }) => sum + bytes, 0);
const kB = (bytes: number): string => `${Math.round(bytes / 1000)} kB`;

console.log(`First load: ${kB(total)} of gzipped script, of ${kB(BUDGET)} allowed.`);
if (total === 0 || total > BUDGET) {
  for (const { script, bytes } of sizes) console.error(`  ${kB(bytes).padStart(7)}  ${script}`);
  console.error(total === 0 ? "The page names no script." : "Load what the first diagram does not need with import().");
  process.exitCode = 1;
}
