import type { Spex } from "../../model/model";
import { Source, Unreadable } from "../source";
import { Cursor } from "./cursor";
import type { Token } from "./lexer";

const OPERANDS: ReadonlySet<string> = new Set(["number", "variable", "text", "word"]);

function endsOperand({ kind, text }: Token): boolean {
  return OPERANDS.has(kind) || kind === "end" || kind === "key" || text === ")" || text === "]";
}

/** SPEX has no separator: a statement ends where one operand follows another. */
function startsStatement(previous: Token, { kind, text, leads }: Token): boolean {
  if (!endsOperand(previous)) return false;
  if (text === "(") return previous.kind !== "word";
  return (OPERANDS.has(kind) && !/^[-\u2212]/.test(text)) || (text === "!" && leads);
}

/**
 * The text of a section of SPEX, a statement to a line, with its comments. `isOver` says where it ends.
 * Its syntax is left to the interpreter, but for what shows that a statement is unfinished.
 */
function readStatements(cursor: Cursor, isOver: (depth: number) => boolean, assignsOnly: boolean): string | undefined {
  let text = "";
  let previous: Token | undefined;
  let depth = 0;
  const addComments = (all: boolean): void => {
    for (const comment of cursor.takeComments(all)) {
      text += `${comment.leads ? "\n" : " "}${comment.text.startsWith("#") ? "" : "# "}${comment.text.trimEnd()}`;
    }
  };
  while (cursor.token.kind !== "eof" && !isOver(depth)) {
    const { token } = cursor;
    const isFirst = !previous || (depth === 0 && startsStatement(previous, token));
    if (isFirst && assignsOnly && (token.kind !== "variable" || !/^[=,]$/.test(cursor.peek().text))) {
      cursor.complain("an assignment such as $users = 10");
    }
    addComments(true);
    text += `${isFirst || token.leads ? "\n" : cursor.end < token.start ? " " : ""}${token.text}`;
    if (token.text === "(" || token.text === "[") depth++;
    if (token.text === ")" || token.text === "]") depth--;
    previous = cursor.next();
  }
  if (depth !== 0) cursor.complain("brackets that pair up in the statements above");
  else if (previous && !endsOperand(previous)) cursor.complain(`a value after "${previous.text}"`);
  addComments(!assignsOnly);
  return text.trim() || undefined;
}

/** The assignments before the model. */
export function readSpexParameters(cursor: Cursor): string | undefined {
  if (cursor.token.kind !== "variable") return undefined;
  cursor.source.hasSpex = true;
  cursor.giveComments(cursor.file, true);
  return readStatements(cursor, () => cursor.token.text === "G" || cursor.token.text === "P", true);
}

/** The results or the convergence section, after its letter and count. `$a-1` is a difference, `$a -1` the end. */
export function readSpexSection(cursor: Cursor): string | undefined {
  const isOver = (depth: number): boolean => {
    const { kind, start, leads } = cursor.token;
    return kind === "end" && (leads || (depth === 0 && start > cursor.end));
  };
  const text = readStatements(cursor, isOver, false);
  if (cursor.token.kind === "end") cursor.next();
  else cursor.complain("-1 at the end of the section");
  return text;
}

/** Whether statements from another format can stand in a classic text without breaking it. */
export function fitsClassic(section: keyof Spex, statements: string): boolean {
  const isFirst = section === "parameters";
  try {
    const cursor = new Cursor(new Source(`${statements}\n${isFirst ? "G" : "-1"}`));
    if (isFirst) readSpexParameters(cursor);
    else readSpexSection(cursor);
    const isAtEnd = isFirst ? cursor.token.start > statements.length : cursor.token.kind === "eof";
    return isAtEnd && !cursor.hasSyntaxFaults && cursor.annotations.length + cursor.pragmas.length === 0;
  } catch (error) {
    if (error instanceof Unreadable) return false;
    throw error;
  }
}
