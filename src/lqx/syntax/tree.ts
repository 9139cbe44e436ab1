import type { Place } from "../../model/diagnostic";

/** A stretch of program text. */
export interface Span extends Required<Place> {
  /** The included file; absent in the program itself. */
  readonly file?: string;
}

export type Literal = number | string | boolean | null;

export type Arithmetic = "+" | "-" | "*" | "/" | "%" | "**" | "<<" | ">>";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

export interface Variable {
  readonly kind: "variable";
  readonly at: Span;
  readonly name: string;
}

export interface Call {
  readonly kind: "call";
  readonly at: Span;
  readonly name: string;
  readonly args: readonly Expression[];
  /** The source of each argument, which names its column in a table. */
  readonly labels: readonly string[];
}

type Operation =
  | { readonly kind: "literal"; readonly value: Literal }
  /** The items of a map are key, value, key, value. */
  | { readonly kind: "array" | "map" | "sequence"; readonly items: readonly Expression[] }
  | { readonly kind: "index"; readonly array: Expression; readonly key: Expression }
  | { readonly kind: "member"; readonly object: Expression; readonly name: string }
  | { readonly kind: "unary"; readonly operator: "-" | "!"; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: Arithmetic | Comparison | "&&" | "||";
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "choice"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: "assign"; readonly target: Expression; readonly value: Expression }
  | { readonly kind: "filter"; readonly item: Variable; readonly array: Expression; readonly test: Expression }
  | {
      readonly kind: "generate";
      readonly item: Variable;
      readonly start: Expression;
      readonly test: Expression;
      readonly step: Expression;
    };

export type Expression = Variable | Call | (Operation & { readonly at: Span });

export interface FunctionDeclaration {
  readonly kind: "function";
  /** Of its name. */
  readonly at: Span;
  readonly name: string;
  readonly parameters: readonly Variable[];
  /** Further arguments arrive in `_va_list`. */
  readonly variadic: boolean;
  readonly body: Statement;
}

type Control =
  | { readonly kind: "expression"; readonly expression: Expression }
  | { readonly kind: "block"; readonly body: readonly Statement[] }
  | { readonly kind: "if"; readonly test: Expression; readonly yes: Statement; readonly no?: Statement }
  | {
      readonly kind: "loop";
      readonly start?: Expression;
      readonly test?: Expression;
      readonly step?: Expression;
      readonly body: Statement;
      /** A `do` loop runs once before its test. */
      readonly bodyFirst?: boolean;
    }
  | {
      readonly kind: "foreach";
      readonly key?: Variable;
      readonly item: Variable;
      readonly array: Expression;
      readonly body: Statement;
    }
  | { readonly kind: "break" | "continue" }
  | { readonly kind: "return"; readonly value?: Expression };

export type Statement = Control & { readonly at: Span };

export type Node = Expression | Statement | FunctionDeclaration;

export interface Program {
  readonly functions: readonly FunctionDeclaration[];
  readonly body: readonly Statement[];
}

/** The nodes and all that they hold, parents first. */
export function nodesIn(roots: readonly Node[]): Node[] {
  const nodes: Node[] = [];
  const visit = (part: unknown): void => {
    if (Array.isArray(part)) part.forEach(visit);
    else if (typeof part === "object" && part !== null && "kind" in part) {
      nodes.push(part as Node);
      visit(Object.values(part));
    }
  };
  visit(roots);
  return nodes;
}

/** The variables that a node gives a value by itself, not by its parts. */
export function assignedBy(node: Node): readonly Variable[] {
  const variables = (parts: readonly (Expression | undefined)[]): Variable[] =>
    parts.filter((part) => part?.kind === "variable");
  switch (node.kind) {
    case "assign":
      return variables([node.target]);
    case "foreach":
      return variables([node.key, node.item]);
    case "filter":
    case "generate":
      return [node.item];
    case "function":
      return node.parameters;
    case "call":
      if (node.name === "file_open") return variables([node.args[0]]);
      return node.name === "read_data" ? variables(node.args.slice(1)) : [];
    default:
      return [];
  }
}

/** `$parameters` and `@constants` are seen everywhere; any other variable belongs to one function. */
export function isGlobal(name: string): boolean {
  return name[0] === "$" || name[0] === "@";
}
