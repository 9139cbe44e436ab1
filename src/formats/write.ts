import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { writeClassic } from "./classic/write";
import type { ModelFormat, ResultFormat } from "./file-names";
import { forLqns } from "./for-lqns";
import { writeJson } from "./json/write";
import { writeLqnx } from "./lqnx/write";
import { portabilityNotes } from "./portability";
import { writeCsv } from "./results/csv";
import { writeText } from "./results/text";
import type { WriteOptions, Written } from "./writing";

/** The text of a model, which `readModel` brings back whole. A model with faults is written with them. */
export function writeModel(model: Model, format: ModelFormat, options: WriteOptions = {}): Written {
  const text =
    format === "lqnx" ? writeLqnx(model, options) : format === "lqn" ? writeClassic(model, options) : writeJson(model);
  return { text, diagnostics: portabilityNotes(model, format, options) };
}

/** The text of `forLqns(model, results)`, spelt as lqns reads it. It throws what that throws. */
export function writeForLqns(model: Model, results: Results | undefined, format: ModelFormat): Written {
  const written = writeModel(forLqns(model, results), format, { audience: "lqns" });
  if (model.decisions.length === 0 || (model.lqx === undefined && !model.spex)) return written;
  const message = "The model's program is left out, since its decisions are solved for the default parameters only.";
  return {
    ...written,
    diagnostics: [...written.diagnostics, { severity: "warning", code: "program-left-out", message }],
  };
}

/** `lqxo` and `json` hold the model too, as those of lqns do. */
export function writeResults(model: Model, results: Results, format: ResultFormat): string {
  switch (format) {
    case "lqxo":
      return writeLqnx(model, { audience: "lqns" }, results);
    case "json":
      return writeJson(model, results);
    case "csv":
      return writeCsv(model, results);
    case "table":
      return writeText(model, results);
  }
}
