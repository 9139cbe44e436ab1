import { describe, expect, it } from "vitest";
import { solve } from "../engine/solve";
import { checkModel } from "../model/check";
import { FORMATS, sample } from "../testing/samples";
import { formatOfName, locate, readModel, writeModel } from ".";
import { LIMITS } from "./limits";

const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

describe("the frozen files of annotation version 1", () => {
  it.each(FORMATS)("open as %s", (format) => {
    const { model, diagnostics } = readModel(sample(format));
    expect(diagnostics).toEqual([]);
    expect(model).toMatchObject({
      name: "Bücher & Co",
      comment: "A frozen file: every release must open it. Do not write it again.",
      timeUnit: "s",
      parameters: [{ name: "$users", value: 20, min: 1, max: 100, step: 1 }],
      pragmas: [{ name: "multiserver", value: "conway" }],
      tasks: [
        { name: "Käufer", scheduling: "ref", multiplicity: "$users", thinkTime: 2.5 },
        {
          name: "db",
          comment: "Old -- and slow",
          entries: [{ phases: [{ demand: 0.125 }, { demand: 0.05, cvSquared: 0.5 }] }],
        },
        {
          name: "web",
          comment: "The pool is small on purpose.",
          precedences: [{ fork: "or", to: [{ weight: 0.75 }, { weight: 0.25 }] }],
        },
      ],
    });
    expect(model.spex).toBeUndefined();
    expect(model.processors[1]).toEqual({ name: "host", scheduling: "ps", multiplicity: 2 });
    expect(model.diagram).toEqual({
      processors: "badges",
      folded: ["web"],
      notes: [{ id: "n1", x: 300, y: -20.5, text: "Peak load\nat noon" }],
      positions: { "task:Käufer": { x: 0, y: 0 }, "task:web": { x: 40, y: 160 } },
    });
  });

  it("keep decisions and the program in classic text", () => {
    const { model } = readModel(sample("lqn"));
    expect(model.lqx).toBe("solve();");
    expect(model.decisions).toEqual([
      {
        name: "guard",
        type: "timeout",
        resource: "query",
        from: "page",
        timeoutOn: "response",
        timeout: 0.5,
        maxRetries: 2,
        sleep: 0.1,
      },
    ]);
  });

  it("take a quantum that was changed by hand as the user's", () => {
    expect(readModel(sample("lqnx").replace('quantum="0.003"', 'quantum="0.5"')).model.processors[1].quantum).toBe(0.5);
  });

  it("open a later version with a warning, and call a misspelt annotation of this one an error", () => {
    const later = readModel(sample("lqnx").replace("strata 1", "strata 2\n colour task:web red"));
    expect(codes(later)).toEqual(["later-version"]);
    expect(later.model.timeUnit).toBe("s");
    const [misspelt] = readModel(sample("lqn").replace("#@ decision", "#@ decison")).diagnostics;
    expect(misspelt).toMatchObject({ severity: "error", message: expect.stringContaining('Did you mean "decision"?') });
  });
});

describe.each(FORMATS)("%s as really saved", (format) => {
  const text = sample(format).replace("A small shop", "A small shop – 5 €");
  const { model } = readModel(text);
  const utf16 = (content) => Buffer.from(content, "utf16le");
  const copies = {
    "UTF-8 with a mark": Buffer.from(`\ufeff${text}`),
    "UTF-16 LE": utf16(`\ufeff${text}`),
    "UTF-16 BE": utf16(`\ufeff${text}`).swap16(),
    "UTF-16 LE without a mark": utf16(text),
    "UTF-16 BE without a mark": utf16(text).swap16(),
    "Windows-1252": Buffer.from(text.replace("–", "\x96").replace("€", "\x80"), "latin1"),
    "CR LF and the end mark of DOS": Buffer.from(`${text.replaceAll("\n", "\r\n")}\x1a`),
    CR: Buffer.from(text.replaceAll("\n", "\r")),
    "a code fence": Buffer.from(`\`\`\`text\n${text}\`\`\`\n`),
    "blank lines first": Buffer.from(`\n \n${text}`),
  };

  it.each(Object.keys(copies))("gives the same model in %s, whatever its name", (copy) => {
    const reading = readModel(copies[copy], "misnamed.json");
    expect(reading.format).toBe(format);
    expect(reading.model).toEqual(model);
  });

  it("gives the same results", () => {
    const throughputs = (content) =>
      solve({ ...readModel(content).model, decisions: [] }).results.entries.map(({ name, throughput }) => [
        name,
        throughput,
      ]);
    expect(throughputs(copies["UTF-16 BE"])).toEqual(throughputs(sample("lqnx")));
  });
});

it("reads UTF-8 with a stray byte as UTF-8, and says where the byte is", () => {
  const { model, diagnostics } = readModel(
    Buffer.concat([Buffer.from([0x23, 0x0a, 0x23, 0xff]), Buffer.from(sample("lqn"))]),
  );
  expect(model.name).toBe("Bücher & Co");
  expect(diagnostics).toMatchObject([{ code: "damaged-encoding", place: { line: 2, column: 2 } }]);
});

it("follows a declared encoding", () => {
  const bytes = Buffer.from(
    '<?xml version="1.0" encoding="windows-1251"?><lqn-model name="\xc1\xe0\xe7\xe0"/>',
    "latin1",
  );
  expect(readModel(bytes)).toMatchObject({ model: { name: "База" }, diagnostics: [] });
});

describe("a decimal comma", () => {
  const withDemand = (format, demand) =>
    readModel(sample(format).replace("0.125", format === "json" ? `"${demand}"` : demand));

  it.each(FORMATS)("is read in %s when it can mean nothing else", (format) => {
    expect(withDemand(format, "0,125").model).toEqual(readModel(sample(format)).model);
  });

  it.each(FORMATS)("is named once in %s when it may mark thousands, and the model opens", (format) => {
    const { model, diagnostics, places } = withDemand(format, "1,125");
    const all = locate([...diagnostics, ...checkModel(model)], places);
    expect(all).toMatchObject([{ severity: "error", message: expect.stringContaining("Write 1.125 or 1125") }]);
  });

  it("is named in a number of JSON", () => {
    expect(readModel(sample("json").replace("0.125", "0,125")).diagnostics[0].message).toContain("decimal comma");
  });
});

describe("limits", () => {
  it.each([
    ["too-large", new Uint8Array(LIMITS.size + 1)],
    ["too-deep", `<lqn-model>${"<a>".repeat(1e5)}`],
    ["too-deep", `{"processor":${"[".repeat(1e5)}`],
    ["too-many-tasks", `<lqn-model><processor name="p">${"<task/>".repeat(LIMITS.tasks + 1)}`],
    ["too-many-tasks", `P 0 p p1 f -1 T 0 ${"t t1 f -1 p1\n".repeat(LIMITS.tasks + 1)}`],
    ["xml-entity", '<!DOCTYPE lqn-model [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><lqn-model name="&b;"/>'],
    ["xml-entity", '<!DOCTYPE lqn-model [<!ENTITY a SYSTEM "other.xml">]><lqn-model>&a;</lqn-model>'],
    ["empty-file", " \n"],
    ["not-a-model", "<svg/>"],
    ["not-a-model", '{"name": "a package"}'],
    ["not-a-model", Buffer.from("PK\x03\x04\x14\0")],
  ])("refuse with %s", (code, content) => {
    const reading = readModel(content);
    expect(reading.model).toBeUndefined();
    expect(codes(reading)).toEqual([code]);
  });

  it("count the faults past the first thousand", () => {
    const { diagnostics } = readModel(
      `<lqn-model>${'<processor name="p" quantum="x"/>'.repeat(LIMITS.diagnostics + 5)}</lqn-model>`,
    );
    expect(diagnostics).toHaveLength(LIMITS.diagnostics + 1);
    expect(diagnostics.at(-1)).toMatchObject({ severity: "error", message: expect.stringMatching(/^5 more/) });
  });
});

it.each(FORMATS)("places the faults that the checks find in %s", (format) => {
  const text = sample(format).replace(/(dest="|destination": "|miss {2})query/, "$1qeury");
  const { model, places } = readModel(text);
  const { place } = locate(checkModel(model), places).find(({ message }) => message.includes("qeury"));
  const lines = text.split("\n").slice(place.line - 1, place.endLine);
  expect(lines.join("\n").slice(place.column - 1)).toMatch(
    /^(<synch-call dest="|\{\s+"destination": "|y miss {2})qeury/,
  );
});

it("says what a format cannot hold", () => {
  const { model } = readModel(sample("lqn"));
  expect(codes(writeModel(model, "lqn"))).toEqual([
    "decisions-not-portable",
    "program-not-portable",
    "parameters-not-portable",
  ]);
  expect(codes(writeModel(readModel(sample("lqnx")).model, "lqn"))).toEqual([]);
});

it("tells the format to write from a file's name", () => {
  expect(["a.LQNX", "dir.json/a.in", "a.b.json", "a.svg", "lqn"].map(formatOfName)).toEqual([
    "lqnx",
    "lqn",
    "json",
    undefined,
    undefined,
  ]);
});
