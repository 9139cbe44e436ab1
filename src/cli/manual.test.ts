import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { ROOT, runCli, scratchFolder } from "../testing/cli";

/** Runs the examples of the manual's pages on the command line, the library, decisions and lqns. */

function blocksIn(language) {
  const fence = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms");
  return ["cli.md", "decisions.md", "from-lqns.md"].flatMap((page) =>
    [...readFileSync(join(ROOT, "docs", page), "utf8").matchAll(fence)].map(([, code]) => code),
  );
}

const commands = blocksIn("sh")
  .flatMap((block) => block.split("\n"))
  .filter((line) => /^strata (solve|simulate|run|check|convert) /.test(line))
  .map((line) => line.replace(/\s+#.*/, ""));

test("the commands succeed, in order", () => {
  const cwd = scratchFolder();
  cpSync(join(ROOT, "docs/examples"), cwd, { recursive: true });
  cpSync(join(ROOT, "public/examples/sweep-users.lqnx"), join(cwd, "sweep-users.lqnx"));
  expect(commands.length).toBeGreaterThan(8);
  for (const command of commands) {
    const { status, stderr } = runCli(command.replaceAll("'", "").split(" ").slice(1), { cwd });
    expect(status, `${command}\n${stderr}`).toBe(0);
  }
});

test.each(blocksIn("js").map((code, index) => [index + 1, code]))(
  "program %d prints what its comments say",
  async (_, code) => {
    const file = join(scratchFolder(), "example.mjs");
    const pathOf = (name) => JSON.stringify(join(ROOT, name));
    writeFileSync(
      file,
      code.replace('"strata-lqn"', pathOf("src/index.ts")).replaceAll('"shop.lqnx"', pathOf("docs/examples/shop.lqnx")),
    );
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    await import(file);
    const promised = [...code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => line);
    expect(promised).not.toEqual([]);
    expect(log.mock.calls.map((values) => values.join(" ").trim())).toEqual(promised);
  },
);
