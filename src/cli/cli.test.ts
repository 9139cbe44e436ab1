import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readModel, writeModel } from "../formats";
import { ROOT, runCli, scratchFolder } from "../testing/cli";

const SHOP = "docs/examples/shop.lqnx";
const shopText = readFileSync(join(ROOT, SHOP), "utf8");
const misspelt = shopText.replace('dest="query"', 'dest="qeury"');
const read = (...path) => readModel(readFileSync(join(...path)));

test("check names the place, the cause and the way out, and exits with 1", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "shop.lqnx"), misspelt);
  const lines = misspelt.split("\n");
  const line = lines.findIndex((text) => text.includes("qeury"));
  const { status, stderr } = runCli(["check", "shop.lqnx"], { cwd });
  expect(status).toBe(1);
  expect(stderr.split("\n")[0]).toBe(
    `shop.lqnx:${line + 1}:${lines[line].indexOf("<") + 1}: error: Entry "page" calls "qeury", which does not exist. Did you mean "query"?`,
  );
  expect(runCli(["check", "-"], { input: shopText })).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

test("in a batch, a bad or missing file does not stop the others, and no results replace another's", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "other"));
  writeFileSync(join(cwd, "bad.lqnx"), misspelt);
  for (const name of ["good.lqnx", "other/good.lqnx", "last.lqnx"]) copyFileSync(join(ROOT, SHOP), join(cwd, name));
  const { status, stdout, stderr } = runCli(
    ["solve", "bad.lqnx", "absent.lqnx", "good.lqnx", "other/good.lqnx", "last.lqnx", "--out-dir", "out/new"],
    { cwd },
  );
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(
    /Did you mean "query".*Cannot read "absent.lqnx": there is no such file.*would replace those of "good.lqnx"/s,
  );
  expect(readdirSync(join(cwd, "out/new"))).toEqual(["good.lqxo", "last.lqxo"]);
});

test("a pragma without effect gets a note, and one that is followed none", () => {
  expect(runCli(["solve", SHOP, "-P", "tau=8"])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/note: The pragma tau=8 .*no effect/),
  });
  expect(runCli(["solve", SHOP, "--method", "mva", "-P", "layering=srvn"]).stderr).toBe("");
});

test("--set gives a parameter a value, which the results keep", () => {
  const { status, stdout } = runCli(["solve", SHOP, "--set", "$users=3", "--set", "users=1", "--format", "lqxo"]);
  const { model, results } = readModel(stdout);
  expect(status).toBe(0);
  expect(model.parameters[0]).toEqual({ name: "$users", value: 1 });
  expect(results.tasks[0].throughput.value).toBeCloseTo(1 / (5 + 0.02 + 3 * 0.015), 5);
  expect(runCli(["solve", SHOP, "--set", "usres=1"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "$users"?'),
  });
});

test.each([
  ["slove shop.lqnx", 'Did you mean "solve"?'],
  ["solve", "missing required argument"],
  [`solve ${SHOP} --method guess`, "Allowed choices are auto"],
  [`solve ${SHOP} --set =3`, "single quotes"],
  [`solve ${SHOP} --set users=1,500`, "decimals or thousands"],
  [`solve ${SHOP} ${SHOP} --format csv`, "add --out-dir"],
  [`convert ${SHOP} -o shop.png`, "tells no format"],
  ["--port 70000", "65535"],
])("strata %s is wrong usage", (words, advice) => {
  expect(runCli(words.split(" "))).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(advice) });
});

test("results that miss their precision are written, with exit code 3", () => {
  const { status, stdout } = runCli(["simulate", SHOP, "--time", "100", "--precision", "0.001", "--threads", "1"]);
  expect([status, stdout.includes("Shoppers")]).toEqual([3, true]);
});

test("convert keeps the model through every format, and draws it", () => {
  const folder = scratchFolder();
  const steps = [SHOP, ...["a.lqn", "b.json", "c.lqnx", "d.svg"].map((name) => join(folder, name))];
  for (let step = 1; step < steps.length; step++)
    expect(runCli(["convert", steps[step - 1], "-o", steps[step]]).status).toBe(0);
  expect(read(folder, "c.lqnx").model).toEqual(read(ROOT, SHOP).model);
  expect(readFileSync(steps[4], "utf8")).toMatch(/^<svg.*>Database/s);
});

test("convert --for-lqns puts a decision's solved probability in its place", () => {
  const guarded = { ...read(ROOT, SHOP).model, decisions: [{ name: "guard", type: "abort", resource: "page" }] };
  const input = writeModel(guarded, "lqnx").text;
  const solved = readModel(runCli(["solve", "-", "--format", "lqxo"], { input }).stdout).results;
  const { model } = readModel(runCli(["convert", "-", "-o", "-", "--format", "lqnx", "--for-lqns"], { input }).stdout);
  expect(model.decisions).toEqual([]);
  expect(model.tasks[0].entries[0].phases[0].calls[0].mean).toBeCloseTo(
    solved.decisions[0].successProbability.value,
    4,
  );
});

test("a name cannot steer the terminal through a message", () => {
  const input = 'G "" 0.1 50 1 0.9 -1 P 0 p "a\x1b[2J" f -1';
  const { status, stderr } = runCli(["check", "-"], { input });
  expect([status, stderr.includes("\x1b")]).toEqual([1, false]);
});

test("each command's help has examples", () => {
  const { status, stdout } = runCli(["--help"]);
  const commands = [
    ...stdout
      .split("Commands:")[1]
      .split("\n\n")[0]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name);
  expect([status, commands]).toEqual([0, expect.arrayContaining(["solve", "simulate", "run", "check", "convert"])]);
  for (const name of commands)
    expect(runCli([name, "--help"]).stdout).toMatch(new RegExp(`Examples:\\n {2}strata ${name} `));
});

test("a guess at a file's encoding is said", () => {
  const cwd = scratchFolder();
  const text = writeModel({ ...readModel(shopText).model, name: "café" }, "json").text;
  writeFileSync(join(cwd, "shop.json"), Buffer.from(text, "latin1"));
  expect(runCli(["solve", "shop.json"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("café"),
    stderr: expect.stringContaining("read as Windows-1252"),
  });
});

test("solve loads the simulator for a layer that asks for it", () => {
  const { status, stdout } = runCli(["solve", SHOP, "--method", "simulation"]);
  expect([status, stdout.split("\n")[1]]).toEqual([0, expect.stringMatching(/^Method: .*simulat/i)]);
});
