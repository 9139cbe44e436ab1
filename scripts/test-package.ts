import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

/** Installs the package outside the checkout, from `npm pack` and from the last commit, and uses it as its users would. */

const ROOT = resolve(".");

const CONSUMER = `
import { indexResults, readModel, type Results, run, simulate, solve, writeModel } from "strata-lqn";

export function throughputs(text: string): (number | undefined)[] {
  const { model } = readModel(text);
  if (!model) throw new Error("unreadable");
  const again = readModel(writeModel(model, "json").text).model ?? model;
  const of = (results?: Results) => results && indexResults(results).task("Shoppers")?.throughput.value;
  // @ts-expect-error The types are real: an engine takes no text.
  const misuse = () => solve(text);
  const { output } = run({ ...model, lqx: 'solve(); println(task("Shoppers").throughput);' });
  return [of(solve(again).results), of(simulate(model, { precision: 2 }).results), Number(output)];
}
`;

const USE = `
import { readFileSync } from "node:fs";
import { throughputs } from "./consumer.js";
console.log(JSON.stringify(throughputs(readFileSync("shop.lqnx", "utf8"))));
`;

function execute(cwd: string, program: string, ...words: string[]): string {
  return execFileSync(program, words, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

async function checkEditor(cwd: string, strata: string): Promise<void> {
  const server = spawn(strata, ["shop.lqnx", "--port", "0", "--no-open"], { cwd, stdio: ["ignore", "pipe", "ignore"] });
  try {
    const [line] = await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) });
    const url = /http\S+/.exec(String(line))?.[0];
    const textAt = async (path: string): Promise<string> => {
      const response = await fetch(new URL(path, url));
      assert.equal(response.status, 200, path);
      return response.text();
    };
    await textAt(/src="([^"]+\.js)"/.exec(await textAt("/"))?.[1] ?? "/no-script");
    assert.match(await textAt("/file"), /Shoppers/);
  } finally {
    server.kill();
  }
}

function checkLibrary(cwd: string): void {
  writeFileSync(join(cwd, "consumer.ts"), CONSUMER);
  writeFileSync(join(cwd, "use.js"), USE);
  execute(
    cwd,
    process.execPath,
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "consumer.ts",
    "--strict",
    "--module",
    "nodenext",
  );
  const [solved, ...others]: number[] = JSON.parse(execute(cwd, process.execPath, "use.js"));
  for (const other of others) assert.ok(Math.abs(other / solved - 1) < 0.05, `${other} is far from ${solved}`);
  // This fails if the library needs anything of Node's.
  buildSync({ entryPoints: [join(cwd, "consumer.js")], bundle: true, platform: "browser", write: false });
}

async function checkInstall(cwd: string, source: string): Promise<void> {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module", "private": true }');
  for (const [from, to] of [
    ["docs/examples/shop.lqnx", "shop.lqnx"],
    ["public/examples/sweep-users.lqnx", "sweep.lqnx"],
  ]) {
    copyFileSync(from, join(cwd, to));
  }
  execute(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  const strata = join(cwd, "node_modules/.bin/strata");
  assert.match(execute(cwd, strata, "solve", "shop.lqnx"), /Shoppers/);
  assert.match(execute(cwd, strata, "simulate", "shop.lqnx", "--precision", "5", "--threads", "2"), /Shoppers/);
  assert.match(execute(cwd, strata, "run", "sweep.lqnx"), /\d/);
  await checkEditor(cwd, strata);
  checkLibrary(cwd);
}

const scratch = mkdtempSync(join(tmpdir(), "strata-package-"));
try {
  const tarball = execute(ROOT, "npm", "pack", "--silent", "--pack-destination", scratch).trim().split("\n").at(-1);
  await checkInstall(join(scratch, "packed"), join(scratch, tarball ?? ""));
  console.log("The package works when installed from npm pack.");
  await checkInstall(join(scratch, "cloned"), `git+${pathToFileURL(ROOT)}`);
  console.log("The package works when installed from a git URL.");
} finally {
  rmSync(scratch, { recursive: true });
}
