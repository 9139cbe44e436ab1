import type { Diagnostic, Place } from "../model/diagnostic";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { applyAnnotations, parseAnnotations } from "./annotations/read";
import type { Annotation } from "./annotations/syntax";
import { readClassic } from "./classic/read";
import { decode } from "./decode";
import type { Draft } from "./draft";
import { formatOfName, type ModelFormat, stemOfName } from "./file-names";
import { parseJson } from "./json/parse";
import { LIMITS } from "./limits";
import { parseXml } from "./lqnx/parse-xml";
import { readTree } from "./lqnx/read-model";
import { TreeReader } from "./lqnx/tree-reader";
import { readStoredResults } from "./results/read";
import { type Mention, Source, Unreadable } from "./source";
import { constantsAsParameters, spexDefaults } from "./spex-defaults";

export interface Reading {
  /** Absent when the text cannot be parsed. A model with faults is there, beside the errors that name them. */
  readonly model?: Model;
  /** Those that a .lqxo or .lqjo stores. */
  readonly results?: Results;
  readonly format: ModelFormat;
  /** What only a reader can see. `checkModel` finds the rest. */
  readonly diagnostics: readonly Diagnostic[];
  /** By `elementKey`, and under "lqx" the text of the program. Worked out on first use. */
  readonly places: ReadonlyMap<string, Place>;
  /** Every place that states an element, for finding the element under a cursor. Worked out on first use. */
  readonly mentions: readonly Mention[];
}

const START = { start: 0, end: 0 };

function detect(text: string, fileName: string): ModelFormat {
  const first = text[text.search(/\S/)];
  if (first === undefined) return formatOfName(fileName) ?? "lqn";
  return first === "<" ? "lqnx" : "{[/".includes(first) ? "json" : "lqn";
}

function refuseNonText(source: Source): void {
  const head = source.text.slice(0, 1000);
  if (!/\S/.test(source.text)) source.refuse("empty-file", "The file is empty.", START);
  if (head.startsWith("PK\x03\x04") || head.startsWith("\x1f‹")) {
    source.refuse("not-a-model", "This is a compressed archive. Unpack it, and open the model inside.", START);
  }
  if (head.includes("\0")) source.refuse("not-a-model", "This is not a text file, so it holds no model.", START);
}

function complete(source: Source, format: ModelFormat, read: Model, annotations: readonly Annotation[]): Model {
  const model: Draft<Model> = format === "lqnx" ? read : constantsAsParameters(read);
  if (model.spex) model.parameters = spexDefaults(model);
  applyAnnotations(source, model, annotations);
  return model;
}

function parse(source: Source, format: ModelFormat, name: string): Pick<Reading, "model" | "results"> {
  refuseNonText(source);
  if (format === "lqn") {
    const { model, annotations } = readClassic(source, name);
    return { model: complete(source, format, model, annotations) };
  }
  const document = format === "json" ? parseJson(source) : parseXml(source);
  const reader = new TreeReader(source);
  const annotations = parseAnnotations(source, document.annotations);
  const model = complete(source, format, readTree(reader, document.root, name), annotations);
  const results = readStoredResults(model, reader.stored, annotations);
  return results ? { model, results } : { model };
}

/**
 * Reads a model in any format and encoding, told from the content. It never throws.
 * A model without a name of its own is named after `fileName`.
 */
export function readModel(content: string | Uint8Array, fileName = ""): Reading {
  const isTooLarge = content.length > LIMITS.size;
  const decoded = decode(isTooLarge ? "" : content);
  const source = new Source(decoded.text);
  const format = detect(decoded.text, fileName);
  let parsed: Pick<Reading, "model" | "results"> = {};
  try {
    if (isTooLarge)
      source.refuse(
        "too-large",
        `The file is larger than ${LIMITS.size / 2 ** 20} MB, the most that Strata opens.`,
        START,
      );
    parsed = parse(source, format, stemOfName(fileName) || "untitled");
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  let places: Reading["places"] | undefined;
  let mentions: Reading["mentions"] | undefined;
  return {
    ...parsed,
    format,
    diagnostics: [...decoded.diagnostics, ...source.diagnostics],
    get places() {
      places ??= source.places();
      return places;
    },
    get mentions() {
      mentions ??= source.mentions();
      return mentions;
    },
  };
}
