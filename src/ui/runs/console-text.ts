interface Chunk {
  readonly text: string;
  readonly lines: number;
}

const CHUNK_LENGTH = 32_768;
/** About a hundred megabytes at worst, and several million lines of a table. */
const MAX_LENGTH = 50_000_000;

function countLines(text: string): number {
  let lines = text.endsWith("\n") || text === "" ? 0 : 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  return lines;
}

/** What a run has printed, in pieces that are cut into lines only when they are in view. */
export class ConsoleText {
  /** Lines that were let go from the start, to bound the memory. */
  dropped = 0;
  private readonly chunks: Chunk[] = [];
  private chunkLines = 0;
  private length = 0;
  private tail = "";

  append(text: string): void {
    this.tail += text;
    while (this.tail.length > CHUNK_LENGTH) {
      // A line longer than a chunk is shown in parts.
      const end = this.tail.lastIndexOf("\n", CHUNK_LENGTH - 1) + 1 || CHUNK_LENGTH;
      const chunk = this.tail.slice(0, end);
      const lines = countLines(chunk);
      this.tail = this.tail.slice(end);
      this.chunks.push({ text: chunk, lines });
      this.chunkLines += lines;
      this.length += end;
    }
    while (this.length > MAX_LENGTH) {
      const [{ text: oldest, lines }] = this.chunks.splice(0, 1);
      this.length -= oldest.length;
      this.chunkLines -= lines;
      this.dropped += lines;
    }
  }

  get lineCount(): number {
    return this.chunkLines + countLines(this.tail);
  }

  /** Counted from the first line that is kept. */
  lines(first: number, count: number): string[] {
    const found: string[] = [];
    let start = 0;
    for (const { text, lines } of [...this.chunks, { text: this.tail, lines: countLines(this.tail) }]) {
      if (start + lines > first)
        found.push(...text.split("\n").slice(Math.max(0, first - start), Math.min(lines, first + count - start)));
      start += lines;
      if (start >= first + count) break;
    }
    return found;
  }

  pieces(): string[] {
    return [...this.chunks.map((chunk) => chunk.text), this.tail];
  }
}
