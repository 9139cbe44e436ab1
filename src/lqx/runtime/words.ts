import { LqxError } from "../errors";
import type { OutputFile } from "../host";
import { LqxObject } from "./values";

const WORD = /\s*("[^"]*"|[^\s"]\S*)/y;

/** Cuts input into words as it arrives, and asks for no more than it needs, since the writer may wait for an answer. */
export class WordReader {
  private text = "";
  private at = 0;
  private ended = false;

  constructor(private readonly more: () => string | undefined) {}

  /** A string in quotes is one word. Undefined at the end of the input. */
  next(): string | undefined {
    for (;;) {
      WORD.lastIndex = this.at;
      const word = WORD.exec(this.text)?.[1];
      if (word && (this.ended || WORD.lastIndex < this.text.length || word[0] === '"')) {
        this.at = WORD.lastIndex;
        return word;
      }
      if (this.ended) return undefined;
      const chunk = this.more();
      this.ended = chunk === undefined;
      this.text = this.text.slice(this.at) + (chunk ?? "");
      this.at = 0;
    }
  }
}

/** What `file_open` puts in its variable. */
export class FileHandle extends LqxObject {
  override readonly typeName: string;
  readonly typeId: number;
  readonly noun = "a file";
  closed = false;

  constructor(
    readonly path: string,
    readonly stream: WordReader | OutputFile,
  ) {
    super();
    const reads = stream instanceof WordReader;
    this.typeName = reads ? "file_read_pointer" : "file_write_pointer";
    this.typeId = reads ? -6 : -5;
  }

  text(): string {
    return "";
  }

  private unfit(use: string): LqxError {
    return new LqxError("lqx-file", `The file "${this.path}" is ${this.closed ? "closed" : `not open for ${use}`}.`);
  }

  get reader(): WordReader {
    if (this.closed || !(this.stream instanceof WordReader)) throw this.unfit("reading");
    return this.stream;
  }

  get writer(): OutputFile {
    if (this.closed || this.stream instanceof WordReader) throw this.unfit("writing");
    return this.stream;
  }
}
