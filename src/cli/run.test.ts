import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeModel } from "../formats";
import { builtCli, runCli, scratchFolder } from "../testing/cli";
import { REPAIRMAN } from "../testing/program";

/** A scratch folder with work/, where the command runs, models/m.lqnx and other/. */
function setUp(lqx) {
  const root = scratchFolder();
  for (const name of ["work", "models", "other"]) mkdirSync(join(root, name));
  const text = writeModel({ ...REPAIRMAN, lqx }, "lqnx").text;
  writeFileSync(join(root, "models/m.lqnx"), text);
  return { root, text, run: (...words) => runCli(["run", "../models/m.lqnx", ...words], { cwd: join(root, "work") }) };
}

test("a run writes result files only when asked", () => {
  const { root, run } = setUp(
    'solve(); $n = 1; solve("one/user"); println(entry("Users").response_time); plot($n, 2);',
  );
  expect(run()).toMatchObject({ status: 0, stdout: "1\n", stderr: "" });
  expect([...readdirSync(join(root, "work")), ...readdirSync(join(root, "models"))]).toEqual(["m.lqnx"]);
  run("--out-dir", "out", "--table", "t.csv");
  expect(readdirSync(join(root, "work/out"))).toEqual(["m-001.lqxo", "m-one_user.lqxo"]);
  expect(readFileSync(join(root, "work/t.csv"), "utf8")).toBe("$n,y\n1,2\n");
});

test("a pragma without effect is named once, by any method", () => {
  const { run } = setUp("solve(); solve();");
  expect(run("--pragma", "tau=8").stderr.match(/note: The pragma tau=8 .*no effect/g)).toHaveLength(1);
  expect(run("--pragma", "method=exact", "--pragma", "layering=srvn").stderr).toMatch(/layering=srvn has no effect/);
});

test("an error gives its line in the model's file, and the calls", () => {
  const { text, run } = setUp('\nfunction f() {\n  return 1 / 0;\n}\nprintln("before");\nf();\n');
  const line = text.split("\n").indexOf("  return 1 / 0;") + 1;
  const stderr = `../models/m.lqnx:${line}:10: error: Division by zero.\n    in f(), called at ../models/m.lqnx:${line + 3}:1\n`;
  expect(run()).toMatchObject({ status: 1, stdout: "before\n", stderr });
});

test("check finds the faults of a program without running it", () => {
  const { root } = setUp('println("ran"); x = ;');
  const stderr = expect.stringMatching(/m\.lqnx:\d+:\d+: error: Expected a value/);
  expect(runCli(["check", join(root, "models/m.lqnx")])).toMatchObject({ status: 1, stdout: "", stderr });
});

test("files stay in the working folder and the model's, unless more is allowed", () => {
  const { root, run } = setUp(
    'include "lib.lqx"\nread_data(stdin, path); file_open(f, path, write); println(f, two());',
  );
  writeFileSync(join(root, "models/lib.lqx"), "function two() { return 2; }");
  symlinkSync(join(root, "other"), join(root, "work/link"));
  symlinkSync(join(root, "other/new.txt"), join(root, "work/dangling"));
  const write = (path, ...words) =>
    runCli(["run", "../models/m.lqnx", ...words], { cwd: join(root, "work"), input: `"${path}"` });
  expect(write("a.txt").status).toBe(0);
  expect(readFileSync(join(root, "work/a.txt"), "utf8")).toBe("2\n");
  for (const path of ["../other/new.txt", "link/new.txt", "dangling"]) expect(write(path).stderr).toContain("--allow");
  expect(existsSync(join(root, "other/new.txt"))).toBe(false);
  expect(write("../other/new.txt", "--allow", "../other").status).toBe(0);

  writeFileSync(join(root, "other/lib.lqx"), "x = 1;");
  writeFileSync(join(root, "models/lib.lqx"), 'include "../other/lib.lqx"');
  expect(run().stderr).toMatch(/^lib\.lqx:1:1: error: .* is outside/);
});

test("a parent process can steer a run through pipes", async () => {
  const { root } = setUp(
    'on = true; while (true) { read_data(stdin, read_loop); if (!on) break; solve(); println(task("Users").throughput); }',
  );
  const child = spawn(process.execPath, [builtCli(), "run", join(root, "models/m.lqnx")]);
  const ask = async (words) => {
    child.stdin.write(`${words} STOP_READ\n`);
    return String((await once(child.stdout, "data"))[0]);
  };
  expect([await ask("$n 1"), await ask("$z 1")]).toEqual(["0.2\n", "0.5\n"]);
  child.stdin.end("on false STOP_READ");
  expect((await once(child, "exit"))[0]).toBe(0);
});

test("wrong usage and a model without a program are told apart", () => {
  const { run } = setUp(undefined);
  expect(run("--shard", "3/2").status).toBe(2);
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining("no LQX program") });
});

test.skipIf(spawnSync("parallel", ["--version"]).status !== 0)(
  "shards under GNU parallel join to the unsharded output",
  () => {
    const model = "public/examples/sweep-users.lqnx";
    const words = ["--will-cite", "-k", "-j", "2", "-q", process.execPath, builtCli(), "run", model, "--shard", "{}/7"];
    const joined = spawnSync("parallel", [...words, ":::", ..."1234567"], { encoding: "utf8" });
    expect(joined.stdout.split("\n")).toHaveLength(122);
    expect(joined).toMatchObject({ status: 0, stdout: runCli(["run", model]).stdout });
  },
);
