import { type Dialect, type Token, tokenize } from "../../model/program/tokens";
import { LqxError } from "../errors";
import type { Span } from "./tree";

/** `a--b` is a subtraction, so `--` and `++` stay whole only at the edge of an expression. */
function splitSigns(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token, at) => {
    if (token.text !== "--" && token.text !== "++") return token;
    if (/^[;),\]]$/.test(tokens[at + 1].text) || /^[;(){},]?$/.test(tokens[at - 1]?.text ?? "")) return token;
    const sign = { ...token, text: token.text[0] };
    return [sign, { ...sign, start: sign.start + 1, column: sign.column + 1 }];
  });
}

/** A position in the tokens of one text. */
export class Cursor {
  private readonly tokens: Token[];
  private index = 0;

  constructor(
    private readonly source: string,
    dialect: Dialect = "lqx",
    private readonly file?: string,
  ) {
    this.tokens = splitSigns(tokenize(source, dialect).filter((token) => token.kind !== "comment"));
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  get last(): Token {
    return this.tokens[Math.max(0, this.index - 1)];
  }

  get atEnd(): boolean {
    return this.peek().kind === "end";
  }

  next(): Token {
    const token = this.peek();
    if (!this.atEnd) this.index++;
    return token;
  }

  sees(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.index++;
    return true;
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.unexpected(`"${text}"`);
  }

  unexpected(wanted: string): LqxError {
    const token = this.peek();
    const fault = (message: string, at = token): LqxError => new LqxError("lqx-syntax", message, this.span(at, at));
    if (token.kind === "end") return fault(`Expected ${wanted}, but the program ends here.`, this.last);
    if (token.kind !== "unclosed") return fault(`Expected ${wanted}, but found ${JSON.stringify(token.text)}.`);
    return fault(token.text[0] === '"' ? "This string has no closing quote." : 'This comment has no closing "*/".');
  }

  /** From `first` to the last token taken. */
  span(first: Token, last: Token = this.last): Span {
    const { line, column } = first;
    const file = this.file;
    return { line, column, endLine: last.line, endColumn: last.column + last.text.length, ...(file && { file }) };
  }

  /** The source from `first` to the last token taken, on one line. */
  textFrom(first: Token): string {
    return this.source.slice(first.start, this.last.start + this.last.text.length).replace(/\s*\n\s*/g, " ");
  }
}
