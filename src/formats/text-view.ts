import { checkModel } from "../model/check";
import { type Diagnostic, hasErrors } from "../model/diagnostic";
import { EMPTY_MODEL, type Model } from "../model/model";
import { writeClassic } from "./classic/write";
import type { ModelFormat } from "./file-names";
import { locate } from "./locate";
import { writeLqnx } from "./lqnx/write";
import { readModel } from "./read";
import type { Mention } from "./source";
import { walk } from "./walk";

/** A model as text beside its diagram. What only clutters the text is left out of it, for the editor to carry over. */

export type TextFormat = "lqn" | "lqnx";

export interface TextReading {
  /** Absent if the text has a fault that a Model cannot hold, so that taking it would lose something. */
  readonly model?: Model;
  readonly format: ModelFormat;
  /** Those of the reader and of the checks, with their places. */
  readonly diagnostics: readonly Diagnostic[];
  readonly mentions: readonly Mention[];
}

export function readText(text: string): TextReading {
  const { model, format, diagnostics, places, mentions } = readModel(text);
  const checks = model ? checkModel(model) : [];
  const lossy = diagnostics.filter(({ code, field }) => !(code === "bad-number" && field));
  return {
    model: hasErrors(lossy) ? undefined : model,
    format,
    diagnostics: locate([...diagnostics, ...checks], places),
    mentions,
  };
}

/** Classic text could show the names of phases, and what other tools added, only as annotations. */
function withoutBookkeeping(original: Model): Model {
  const model = structuredClone(original);
  Reflect.deleteProperty(model.settings, "foreign");
  walk(model, ({ kind, element }) => {
    Reflect.deleteProperty(element, "foreign");
    if (kind === "phase") Reflect.deleteProperty(element, "name");
  });
  return model;
}

export function showText(
  model: Model,
  format: TextFormat,
): Omit<TextReading, "model" | "format"> & { readonly text: string } {
  const bare = { ...model, diagram: EMPTY_MODEL.diagram };
  const options = { audience: "editor" } as const;
  const text = format === "lqn" ? writeClassic(withoutBookkeeping(bare), options) : writeLqnx(bare, options);
  const { diagnostics, mentions } = readText(text);
  return { text, diagnostics, mentions };
}
