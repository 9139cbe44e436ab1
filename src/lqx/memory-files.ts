import { LqxError } from "./errors";
import type { Files, OutputFile } from "./host";

/** The attachment that stands for standard input. */
const INPUT_NAME = "stdin";

/** Folders mean nothing without a disk. */
function baseName(path: string): string {
  return path.replace(/^.*[\\/]/, "");
}

/** Files for a program that has no disk: it reads attachments and what it has written itself. */
export class MemoryFiles implements Files {
  private readonly texts: Map<string, string>;
  private inputTaken = false;

  /** `onWrite` gets each piece of text, and is told when it begins its file anew. */
  constructor(
    attachments: Readonly<Record<string, string>> = {},
    private readonly onWrite?: (name: string, text: string, isNew: boolean) => void,
  ) {
    this.texts = new Map(Object.entries(attachments));
  }

  read(path: string): string {
    const text = this.texts.get(baseName(path));
    if (text !== undefined) return text;
    throw new LqxError("lqx-file", `There is no attached file "${baseName(path)}". Attach it in the Program pane.`);
  }

  open(path: string, mode: "write" | "append"): OutputFile {
    const name = baseName(path);
    const start = mode === "append" ? (this.texts.get(name) ?? "") : "";
    this.texts.set(name, start);
    this.onWrite?.(name, start, true);
    return {
      write: (text) => {
        this.texts.set(name, this.texts.get(name) + text);
        this.onWrite?.(name, text, false);
      },
      close() {},
    };
  }

  readInput(): string | undefined {
    if (this.inputTaken) return undefined;
    this.inputTaken = true;
    return this.read(INPUT_NAME);
  }
}
