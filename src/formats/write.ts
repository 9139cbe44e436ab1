import type { Model } from "../model/model";
import type { Results } from "../model/results";
import type { ModelFormat, ResultFormat } from "./file-names";
import { writeLqnx } from "./lqnx/write";
import type { WriteOptions, Written } from "./writing";

export function writeModel(model: Model, format: ModelFormat, options: WriteOptions = {}): Written {
  if (format !== "lqnx") throw new Error(`The ${format} writer is not there yet.`);
  return { text: writeLqnx(model, options), diagnostics: [] };
}

export function writeResults(model: Model, results: Results, format: ResultFormat): string {
  if (format !== "lqxo") throw new Error(`The ${format} writer is not there yet.`);
  return writeLqnx(model, { audience: "lqns" }, results);
}
