import { tableOf } from "./draft";

export type ModelFormat = "lqnx" | "lqn" | "json";
export type ResultFormat = "lqxo" | "json" | "csv" | "table";

const MODEL_FORMATS = tableOf<ModelFormat>({
  lqnx: "lqnx",
  xml: "lqnx",
  lqxo: "lqnx",
  lqn: "lqn",
  xlqn: "lqn",
  in: "lqn",
  spex: "lqn",
  txt: "lqn",
  json: "json",
  lqnj: "json",
  lqjo: "json",
});

/** The extensions of the files that `readModel` opens, each with its dot. */
export const MODEL_EXTENSIONS: readonly string[] = [...MODEL_FORMATS.keys()].map((extension) => `.${extension}`);

/** The format that a file's extension stands for. Only writing needs it: reading goes by the content. */
export function formatOfName(fileName: string): ModelFormat | undefined {
  return MODEL_FORMATS.get(/\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? "");
}

/** A file's name without its folders and its extension. */
export function stemOfName(fileName: string): string {
  return fileName.replace(/^.*[/\\]/s, "").replace(/(?<=.)\.\w+$/, "");
}
