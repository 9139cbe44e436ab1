import { layerOfPragma } from "../../model/methods";
import type { Model } from "../../model/model";
import { edit } from "../store";

function without(model: Model, drops: (name: string) => boolean): Model["pragmas"] {
  return model.pragmas.filter(({ name }) => !drops(name.toLowerCase()));
}

/** Sets a pragma, or removes it if there is no value. */
export function setPragma(name: string, value: string | undefined): void {
  edit((model) => ({
    ...model,
    pragmas: [...without(model, (own) => own === name), ...(value ? [{ name, value }] : [])],
  }));
}

/** Another layering numbers the layers anew, so their own methods go with the old one. */
export function setLayering(value: string): void {
  const goes = (name: string): boolean => name === "layering" || layerOfPragma(name) !== undefined;
  edit((model) => ({ ...model, pragmas: [...without(model, goes), { name: "layering", value }] }));
}

export function pragmaOf({ pragmas }: Model, name: string): string | undefined {
  return pragmas.findLast((pragma) => pragma.name.toLowerCase() === name)?.value.toLowerCase();
}
