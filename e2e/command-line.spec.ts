import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { builtCli } from "../src/testing/built-cli";
import { expect, solved, test } from "./support";

test("strata FILE serves the editor with the file open", async ({ page }) => {
  // The page under test may have been built to another folder than the command line's.
  const folder = mkdtempSync(join(tmpdir(), "strata-serve-"));
  cpSync(process.env.STRATA_BUILT ? "dist/cli" : join(builtCli(), ".."), join(folder, "cli"), { recursive: true });
  symlinkSync(resolve(process.env.STRATA_OUT ?? "dist/page"), join(folder, "page"));
  const server = spawn(process.execPath, [join(folder, "cli/strata.js"), "docs/examples/shop.lqnx", "--port", "0"]);
  try {
    const [line] = await once(server.stdout, "data");
    expect(String(line)).toMatch(/^Strata is at http:\/\/127\.0\.0\.1:\d+\/\?file=shop\.lqnx\n$/);
    await page.goto(String(line).split(" ").at(-1).trim());
    await expect(page.getByRole("treeitem", { name: "Shoppers", exact: true })).toBeVisible();
    await solved(page);
  } finally {
    server.kill();
    rmSync(folder, { recursive: true });
  }
});
