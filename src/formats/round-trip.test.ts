import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkModel } from "../model/check";
import { arbitraryModel } from "../testing/arbitrary-model";
import { FORMATS, sample } from "../testing/samples";
import { locate, readModel, writeModel } from ".";

/** Classic text and JSON group the calls of a phase, and their order means nothing. */
function withSortedCalls(model) {
  const byTarget = (one, other) => (one.to + one.kind < other.to + other.kind ? -1 : 1);
  return JSON.parse(JSON.stringify(model), (key, value) =>
    key === "calls" || key === "pragmas"
      ? value.sort(key === "calls" ? byTarget : (one, other) => one.name.localeCompare(other.name))
      : value,
  );
}

describe.each([...FORMATS.map((format) => [format, undefined]), ["lqn", "editor"]])("%s for %s", (format, audience) => {
  it("brings random models back whole", () => {
    const comesBack = (model) => {
      const { text } = writeModel(model, format, { audience });
      const reading = readModel(text);
      expect(
        reading.diagnostics.filter(({ code }) => code !== "unknown-attribute" && code !== "unknown-element"),
      ).toEqual([]);
      expect(reading.format).toBe(format);
      expect(withSortedCalls(reading.model)).toEqual(withSortedCalls(model));
    };
    fc.assert(fc.property(arbitraryModel, comesBack), { seed: 1, numRuns: 50, endOnFailure: true });
  });
});

describe.each(FORMATS)("damaged %s", (format) => {
  const splinters = [
    "<",
    ">",
    '"',
    "-1",
    "{",
    "}",
    "[",
    "]",
    "#@ ",
    "\0",
    "&",
    ",",
    ":",
    "\n",
    "1e999",
    "$",
    "null",
    "<!--",
    "]]>",
    "(",
    "%u",
    "__proto__",
  ];
  const damage = fc.record({
    at: fc.nat(),
    cut: fc.oneof(fc.nat(3), fc.nat(200)),
    insert: fc.constantFrom("", ...splinters),
  });

  it("gives placed diagnostics and a model that can be checked and written, never an exception", () => {
    const texts = [
      sample(format),
      ...fc.sample(arbitraryModel, { seed: 2, numRuns: 8 }).map((model) => writeModel(model, format).text),
    ];
    const survives = (whole, damages) => {
      const text = damages.reduce(
        (so, { at, cut, insert }) =>
          so.slice(0, at % (so.length + 1)) + insert + so.slice((at % (so.length + 1)) + cut),
        whole,
      );
      const { model, diagnostics, places } = readModel(text);
      for (const { place } of diagnostics) expect(place.line).toBeLessThanOrEqual(text.split("\n").length);
      if (!model) {
        expect(diagnostics.some(({ severity }) => severity === "error")).toBe(true);
        return;
      }
      locate(checkModel(model), places);
      for (const target of FORMATS) {
        const again = readModel(writeModel(model, target).text);
        expect(again.model, `${target}: ${again.diagnostics.at(-1)?.message}`).toBeDefined();
      }
    };
    fc.assert(fc.property(fc.constantFrom(...texts), fc.array(damage, { minLength: 1, maxLength: 3 }), survives), {
      seed: 3,
      numRuns: 250,
    });
  });

  it("is never taken for a whole model when it is cut short", () => {
    const text = sample(format);
    // Classic text has no mark at its end, so there only the sections can tell.
    const end = format === "lqn" ? text.indexOf("-1\n\nA web") : text.trimEnd().length;
    for (let length = 0; length < end; length += 7) expect(readModel(text.slice(0, length)).model).toBeUndefined();
  });
});
