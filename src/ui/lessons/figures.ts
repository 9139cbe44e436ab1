import { type Check, type Step, withValues } from "../../lessons/lesson";
import type { Model } from "../../model/model";
import { judgingLane } from "./lane";

/** The `{{figures}}` of a lesson's texts, worked out before their step is shown, and remembered. */

interface Filling {
  readonly done: Promise<string>;
  text?: string;
}

/** A step whose figures take longer than this is shown with gaps. */
const PATIENCE_MS = 2500;

const fillings = new WeakMap<Model, Map<string, Filling>>();
const askedModels = new WeakMap<Check, Model>();

/** The model that a question is about; the same object each time. */
export function askedModel(start: Model, check: Check): Model {
  const model = askedModels.get(check) ?? withValues(start, check.given);
  askedModels.set(check, model);
  return model;
}

/** The text with its figures, if they are at hand. */
export function filledText(model: Model, text: string): string | undefined {
  return text.includes("{{") ? fillings.get(model)?.get(text)?.text : text;
}

export async function fillText(model: Model, text: string): Promise<string> {
  if (!text.includes("{{")) return text;
  const known = fillings.get(model) ?? new Map<string, Filling>();
  const filling = known.get(text) ?? { done: judgingLane.run((api) => api.fillFigures(model, text)) };
  fillings.set(model, known.set(text, filling));
  try {
    filling.text = await filling.done;
    return filling.text;
  } catch (error) {
    // It may only have been stopped.
    known.delete(text);
    throw error;
  }
}

/** Works out the figures of a step. A failure is left for the text to report when it is shown. */
export async function prepareStep({ model: { model }, blocks }: Step): Promise<void> {
  const texts = blocks.flatMap((block) => {
    if (block.kind === "facts") return [];
    if (block.kind === "text") return [fillText(model, block.text)];
    const options = block.kind === "choose" ? block.options.map(({ text }) => text) : [];
    return [block.ask, ...options].map((text) => fillText(askedModel(model, block), text));
  });
  await Promise.race([Promise.allSettled(texts), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
}
