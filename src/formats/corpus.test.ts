import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { solve } from "../engine/solve";
import { corpusModels, corpusPath, hasCorpus, SHARED } from "../testing/corpus";
import { sample } from "../testing/samples";
import { readModel, writeModel, writeResults } from ".";

const RANDOM_SUITES = [
  "layered",
  "interlock",
  "pools",
  "phases",
  "open",
  "forkjoin",
  "priority",
  "services",
  "fairshare",
];
const read = (path) => readModel(readFileSync(path), path);
const hasXmllint = spawnSync("xmllint", ["--version"]).status === 0;

describe.skipIf(!hasCorpus)("the corpus", () => {
  it("opens, and outside `faulty` with no error", () => {
    const folders = readdirSync(corpusPath(), { withFileTypes: true }).filter((item) => item.isDirectory());
    const failures = folders.flatMap(({ name }) =>
      corpusModels(name).filter((path) => {
        const { model, diagnostics } = read(path);
        return !model || (name !== "faulty" && diagnostics.some(({ severity }) => severity === "error"));
      }),
    );
    expect(failures).toEqual([]);
  });

  it("survives read, write, read", () => {
    for (const path of ["carleton", "locks-and-joins", "petri", "field", "experiments", "dialects"].flatMap(
      corpusModels,
    )) {
      const { model, format } = read(path);
      expect(readModel(writeModel(model, format).text).model, path).toEqual(model);
    }
  });

  it("holds one experiment in three formats, which all read alike", () => {
    const parts = ["spex-09.xlqn", "spex-xml-09.lqnx", "spex-json-09.json"].map((name) => {
      const { tasks, processors, parameters } = read(corpusPath("experiments", name)).model;
      const [client] = tasks[0].entries[0].phases;
      return [processors, tasks[0].observations, client.observations, client.calls, parameters.slice(0, 3)];
    });
    expect(parts[1]).toEqual(parts[0]);
    expect(parts[2]).toEqual(parts[0]);
  });

  it.each(["09-sanity", "85-fork", "92-open"])("holds the results of %s as XML and JSON, which read alike", (name) => {
    const [xml, json] = ["lqxo", "lqjo"].map(
      (extension) => read(corpusPath("outputs", `${name}.${extension}`)).results,
    );
    const figures = ({ tasks, entries, calls, joins }) => [
      tasks,
      calls,
      joins,
      entries.map(({ serviceTime, openWait }) => [serviceTime, openWait]),
    ];
    expect(figures(json)).toEqual(figures(xml));
    expect(xml.entries.every(({ throughput }) => throughput.value > 0)).toBe(true);
  });

  describe.skipIf(!hasXmllint)("against the schema", () => {
    const folder = hasCorpus && hasXmllint ? mkdtempSync(join(tmpdir(), "strata-")) : "";
    afterAll(() => rmSync(folder, { recursive: true }));
    const complaints = (texts) => {
      const files = texts.map(([name, text]) => {
        writeFileSync(join(folder, name), text);
        return join(folder, name);
      });
      const { stderr } = spawnSync("xmllint", ["--noout", "--schema", join(SHARED, "schema/lqn.xsd"), ...files], {
        encoding: "utf8",
      });
      const lines = stderr.trim().split("\n");
      expect(lines.length).toBeGreaterThanOrEqual(files.length);
      return lines.filter((line) => !line.endsWith(" validates"));
    };

    it("validates exports of the random suites", () => {
      expect(
        complaints(
          RANDOM_SUITES.flatMap(corpusModels).map((path) => [
            basename(path),
            writeModel(read(path).model, "lqnx").text,
          ]),
        ),
      ).toEqual([]);
    });

    it("validates a model with a diagram and parameters, and its results", () => {
      const { model } = readModel(sample("lqnx"));
      expect(
        complaints([
          ["a.lqnx", writeModel(model, "lqnx").text],
          ["a.lqxo", writeResults(model, solve(model).results, "lqxo")],
        ]),
      ).toEqual([]);
    });
  });
});
