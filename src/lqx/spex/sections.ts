import { LqxError, type ProgramDiagnostic } from "../errors";
import { Cursor } from "../syntax/cursor";
import { parseChoice, parseVariable } from "../syntax/expressions";
import type { Expression, Span } from "../syntax/tree";

export type Section = NonNullable<ProgramDiagnostic["section"]>;

/** An expression of a SPEX section, with its text, which is also valid LQX. */
interface Formula {
  readonly tree: Expression;
  readonly text: string;
}

/** `$name = formula`, or in the results a formula alone. */
export interface Definition extends Formula {
  readonly name?: string;
  readonly at: Span;
  /** `[first:last,step]`, of which the formula is the first. */
  readonly range?: { readonly last: string; readonly step: string };
  /** `$i, $name = formula` computes it anew for every point. */
  readonly everyPoint?: boolean;
}

function parseFormula(cursor: Cursor): Formula {
  const first = cursor.peek();
  return { tree: parseChoice(cursor), text: cursor.textFrom(first) };
}

/** A colon before the closing bracket, with no `?` to explain it. */
function seesRange(cursor: Cursor): boolean {
  if (!cursor.sees("[")) return false;
  let ahead = 1;
  while (!/^[\],?:]?$/.test(cursor.peek(ahead).text)) ahead++;
  return cursor.sees(":", ahead);
}

function parseDefinition(cursor: Cursor, section: Section): Definition {
  const first = cursor.peek();
  const everyPoint = section === "parameters" && cursor.sees(",", 1);
  if (everyPoint) {
    parseVariable(cursor);
    cursor.next();
  }
  if (section === "results" && !cursor.sees("=", 1)) return { ...parseFormula(cursor), at: cursor.span(first) };
  if (cursor.peek().text[0] !== "$") throw cursor.unexpected("a $variable");
  const { name } = parseVariable(cursor);
  cursor.expect("=");
  if (section !== "parameters" || !seesRange(cursor)) {
    return { name, everyPoint, ...parseFormula(cursor), at: cursor.span(first) };
  }
  cursor.next();
  const start = parseFormula(cursor);
  cursor.expect(":");
  const last = parseFormula(cursor).text;
  const step = cursor.take(",") ? parseFormula(cursor) : undefined;
  cursor.expect("]");
  if (step && (step.tree.kind === "unary" || Number(step.text) <= 0)) {
    throw new LqxError("spex-range", `The step of ${name} must be above 0.`, step.tree.at);
  }
  return { name, ...start, range: { last, step: step?.text ?? "1" }, at: cursor.span(first) };
}

/** SPEX has no separators, so a line that begins with a bracket could pass for more of the line above. */
function separated(text: string): string {
  let depth = 0;
  let open = true;
  return text
    .split("\n")
    .map((line) => {
      const code = line.replace(/#.*/, "").trim();
      const begins = depth === 0 && !open && code[0] === "(";
      depth += code.replace(/[^([]/g, "").length - code.replace(/[^)\]]/g, "").length;
      if (code) open = !/[\w)\]"]$/.test(code);
      return begins ? `;${line}` : line;
    })
    .join("\n");
}

/** Throws an LqxError at the first fault. */
export function parseSection(text: string, section: Section): Definition[] {
  const cursor = new Cursor(separated(text.replace(/^\s*\$solver\b.*/gm, "")), "spex");
  const definitions: Definition[] = [];
  while (!cursor.atEnd) if (!cursor.take(";")) definitions.push(parseDefinition(cursor, section));
  return definitions;
}
