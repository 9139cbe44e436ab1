import { readFileSync } from "node:fs";
import { readModel } from "../formats";
import type { Model } from "../model/model";

/** The model in a file of public/examples. For tests. */
export function exampleModel(file: string): Model {
  const { model, diagnostics } = readModel(readFileSync(`public/examples/${file}`), file);
  if (!model || diagnostics.length > 0) throw new Error(`${file}: ${diagnostics[0].message}`);
  return model;
}
