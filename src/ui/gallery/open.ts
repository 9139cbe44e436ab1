import type { Model } from "../../model/model";
import { openModel } from "../documents/open";
import { fetchText } from "../share/fetch-text";
import { isEmbedded } from "../share/mode";
import { closeDialog, messageOf, notify, showPane } from "../store";
import { fileLane } from "../worker";
import { EXAMPLES } from "./catalogue";

export async function loadExample(id: string): Promise<Model> {
  const file = EXAMPLES.find((example) => example.id === id)?.file;
  if (!file) throw new Error(`There is none named "${id}".`);
  const text = await fetchText(`examples/${file}`);
  const { model, read } = await fileLane.run((api) => api.openFile(text, file));
  if (!model) throw new Error(read[0].message);
  return model;
}

/** Opens a copy of an example as a new document, with its program in view but not run. Gives whether it opened. */
export async function openExample(id: string): Promise<boolean> {
  try {
    const model = await loadExample(id);
    await openModel(model, { scratch: isEmbedded() });
    if (model.lqx) showPane("side", "program");
    closeDialog();
    return true;
  } catch (error) {
    notify({ tone: "error", message: `The example could not be opened. ${messageOf(error)}` });
    return false;
  }
}
