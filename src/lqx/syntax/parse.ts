import type { Token } from "../../model/program/tokens";
import { LqxError, type ProgramDiagnostic, placed } from "../errors";
import { Cursor } from "./cursor";
import { parseExpression, parseList, parseVariable, skipTypeName } from "./expressions";
import type { Expression, FunctionDeclaration, Program, Statement, Variable } from "./tree";

export interface Parsed {
  /** Holds the statements that could be read, even when others could not. */
  readonly program: Program;
  readonly diagnostics: readonly ProgramDiagnostic[];
}

/** Gives the text of an included file, or throws an LqxError that says why not. */
export type ReadFile = (path: string) => string;

const MAX_ERRORS = 50;
const MAX_INCLUDE_DEPTH = 16;

class Parser {
  readonly functions: FunctionDeclaration[] = [];
  readonly diagnostics: ProgramDiagnostic[] = [];
  private readonly including: string[] = [];

  constructor(
    private cursor: Cursor,
    private readonly readFile: ReadFile,
  ) {}

  /** Reads to `close`. After a fault it resumes at the next statement, so that one text shows all of its faults. */
  statements(close: string): Statement[] {
    const { cursor } = this;
    const body: Statement[] = [];
    while (!cursor.atEnd && !cursor.sees(close) && this.diagnostics.length < MAX_ERRORS) {
      const first = cursor.peek();
      try {
        if (cursor.take("function")) this.declaration();
        else body.push(this.statement());
      } catch (error) {
        if (!(error instanceof LqxError)) throw error;
        this.diagnostics.push(error.toDiagnostic());
        this.skipStatement(first);
      }
    }
    return body;
  }

  private skipStatement(first: Token): void {
    const { cursor } = this;
    if (cursor.peek() === first) cursor.next();
    const { line } = cursor.last;
    while (!cursor.atEnd && !cursor.sees("{") && !cursor.sees("}") && cursor.peek().line === line) cursor.next();
  }

  private declaration(): void {
    const { cursor } = this;
    const { name, at } = parseVariable(cursor);
    const parameters: Variable[] = [];
    let variadic = false;
    cursor.expect("(");
    parseList(cursor, ")", () => {
      if (variadic) throw cursor.unexpected('")" after "..."');
      variadic = cursor.take("...");
      skipTypeName(cursor);
      if (!variadic) parameters.push(parseVariable(cursor));
    });
    if (!cursor.sees("{")) throw cursor.unexpected('"{"');
    this.functions.push({ kind: "function", name, at, parameters, variadic, body: this.statement() });
  }

  private include(token: Token): Statement {
    const outer = this.cursor;
    const at = outer.span(token);
    const rest = token.text.replace(/^#?include/, "");
    const path = (/["<]([^">]*)/.exec(rest)?.[1] ?? rest.replace(/;.*/, "")).trim();
    if (this.including.includes(path) || this.including.length >= MAX_INCLUDE_DEPTH) {
      throw new LqxError("lqx-include", `The file "${path}" includes itself, or includes are nested too deeply.`, at);
    }
    try {
      this.including.push(path);
      this.cursor = new Cursor(this.readFile(path), "lqx", path);
      return { kind: "block", body: this.statements(""), at };
    } catch (error) {
      throw placed(error, at);
    } finally {
      this.including.pop();
      this.cursor = outer;
    }
  }

  /** Listings often drop the semicolon at the end of a line. */
  private end(): void {
    const { cursor } = this;
    if (cursor.take(";")) return;
    if (!cursor.atEnd && !cursor.sees("}") && cursor.peek().line === cursor.last.line) throw cursor.unexpected('";"');
    const message = 'A ";" is missing here. Strata does without it, but lqns does not.';
    this.diagnostics.push({ severity: "warning", code: "lqx-semicolon", message, place: cursor.span(cursor.last) });
  }

  private condition(): Expression {
    this.cursor.expect("(");
    const test = parseExpression(this.cursor);
    this.cursor.expect(")");
    return test;
  }

  private clause(close: string): Expression | undefined {
    const { cursor } = this;
    skipTypeName(cursor);
    const clause = cursor.sees(close) ? undefined : parseExpression(cursor);
    cursor.expect(close);
    return clause;
  }

  private statement(): Statement {
    const { cursor } = this;
    const first = cursor.peek();
    const at = cursor.span(first, first);
    if (first.kind === "include") return this.include(cursor.next());
    if (cursor.take(";")) return { kind: "block", body: [], at };
    if (cursor.take("{")) {
      const body = this.statements("}");
      if (!cursor.take("}")) throw new LqxError("lqx-syntax", 'This "{" has no "}".', at);
      return { kind: "block", body, at: cursor.span(first) };
    }
    if (cursor.take("if")) {
      const test = this.condition();
      const yes = this.statement();
      return { kind: "if", test, yes, no: cursor.take("else") ? this.statement() : undefined, at };
    }
    if (cursor.take("while")) return { kind: "loop", test: this.condition(), body: this.statement(), at };
    if (cursor.take("for")) {
      cursor.expect("(");
      const [start, test, step] = [";", ";", ")"].map((close) => this.clause(close));
      return { kind: "loop", start, test, step, body: this.statement(), at };
    }
    if (cursor.take("foreach")) {
      cursor.expect("(");
      const names = [parseVariable(cursor)];
      if (cursor.take(",")) names.unshift(parseVariable(cursor));
      cursor.expect("in");
      const array = parseExpression(cursor);
      cursor.expect(")");
      return { kind: "foreach", item: names[0], key: names[1], array, body: this.statement(), at };
    }
    // lqns has no `do` or `continue`, so its programs may use these words for variables.
    if (cursor.sees("{", 1) && cursor.take("do")) {
      const body = this.statement();
      cursor.expect("while");
      const test = this.condition();
      this.end();
      return { kind: "loop", test, body, bodyFirst: true, at };
    }
    const simple = this.simpleStatement(first);
    this.end();
    return simple;
  }

  private simpleStatement(first: Token): Statement {
    const { cursor } = this;
    const at = cursor.span(first, first);
    if (cursor.take("break")) return { kind: "break", at };
    if (cursor.sees(";", 1) && cursor.take("continue")) return { kind: "continue", at };
    if (cursor.take("return")) {
      return { kind: "return", value: cursor.sees(";") ? undefined : parseExpression(cursor), at };
    }
    const declares = skipTypeName(cursor);
    const expression = parseExpression(cursor);
    if (!declares) return { kind: "expression", expression, at };
    const items = expression.kind === "sequence" ? expression.items : [expression];
    const initialized = items.filter((item) => item.kind === "assign");
    return { kind: "expression", expression: { kind: "sequence", items: initialized, at }, at };
  }
}

export function parseProgram(source: string, readFile: ReadFile): Parsed {
  const parser = new Parser(new Cursor(source), readFile);
  try {
    const body = parser.statements("");
    return { program: { functions: parser.functions, body }, diagnostics: parser.diagnostics };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const fault = new LqxError("lqx-syntax", "The program is nested too deeply to read.");
    return { program: { functions: [], body: [] }, diagnostics: [fault.toDiagnostic()] };
  }
}
