import type { Model } from "../../model/model";
import { replaceModel } from "../store";

/** Opens a model as a new document. */
export function openModel(model: Model): void {
  replaceModel(model);
}
