import { parametersUsed } from "../../model/edit/values";
import type { ElementRef } from "../../model/element";
import type { Model } from "../../model/model";
import {
  enclosingCalls,
  KEYWORDS,
  kindNamedBy,
  type OpenCall,
  quote,
  type Token,
  tokenize,
  unquote,
} from "../../model/program/tokens";
import { namesOf } from "../bindings/elements";
import { attributesOf, typeOf } from "../check";
import { LqxError } from "../errors";
import { LIBRARY } from "../library";
import { signatureOf } from "../library/builtin";
import { CONSTANTS } from "../runtime/runtime";
import { Cursor } from "../syntax/cursor";
import { parseChoice } from "../syntax/expressions";
import { parseProgram, type ReadFile } from "../syntax/parse";
import {
  assignedBy,
  type FunctionDeclaration,
  isGlobal,
  type Node,
  nodesIn,
  type Program,
  type Span,
} from "../syntax/tree";
import { SNIPPETS } from "./snippets";

export interface Completion {
  readonly label: string;
  readonly kind: "function" | "attribute" | "variable" | "element" | "keyword" | "snippet";
  readonly detail?: string;
  readonly help?: string;
  /** In the snippet syntax of editors, with `$1` for places to fill in. The label itself when absent. */
  readonly template?: string;
}

export interface Help {
  readonly title: string;
  readonly text?: string;
}

function signatureText({ name, parameters, variadic }: FunctionDeclaration): string {
  return `${name}(${[...parameters.map((parameter) => parameter.name), ...(variadic ? ["..."] : [])].join(", ")})`;
}

/** What an editor can tell about one offset of a program, which may be half typed. */
export class Assistant {
  private readonly tokens: Token[];
  private readonly program: Program;
  /** The index of the word at the offset or, between words, of the one that follows. */
  private readonly index: number;
  /** The name or string that the offset is in or at the end of. */
  readonly word?: Token;
  private readonly inComment: boolean;
  private readonly call?: OpenCall;

  constructor(
    private readonly source: string,
    offset: number,
    private readonly model: Model,
    readFile: ReadFile,
  ) {
    const all = tokenize(source);
    const end = ({ start, text }: Token): number => start + text.length;
    this.inComment = all.some((token) => token.kind === "comment" && token.start < offset && offset <= end(token));
    this.tokens = all.filter((token) => token.kind !== "comment");
    const isWord = ({ kind, text }: Token): boolean =>
      /^(name|string|unclosed)$/.test(kind) || text === "$" || text === "@";
    this.word = this.tokens.find((token) => isWord(token) && token.start <= offset && offset <= end(token));
    this.index = this.tokens.findIndex((token) => token === this.word || token.start >= offset);
    this.call = enclosingCalls(this.tokens)[this.index];
    this.program = parseProgram(source, readFile).program;
  }

  /** The nodes of the function that the offset is in, or of the main program. */
  private scope(): Node[] {
    const { line } = this.tokens[this.index];
    const around = this.program.functions.find(
      ({ at, body }) => !at.file && at.line <= line && line <= body.at.endLine,
    );
    return nodesIn(around ? [around] : this.program.body);
  }

  /** The attributes of what stands before the dot, if a dot comes before the offset. */
  private attributes(): Readonly<Record<string, string>> | undefined {
    const { tokens, index } = this;
    if (tokens[index - 1]?.text !== ".") return undefined;
    const closes = tokens[index - 2]?.text === ")" ? enclosingCalls(tokens)[index - 2] : undefined;
    const first = tokens[closes ? closes.first - 2 : index - 2];
    try {
      const owner = parseChoice(new Cursor(this.source.slice(first?.start, tokens[index - 1].start)));
      const known = attributesOf(typeOf(owner, this.program, this.scope()));
      if (known) return known;
    } catch (error) {
      if (!(error instanceof LqxError)) throw error;
    }
    return Object.assign({}, ...["array", "call", "decision", "phase", "task", "entry"].map(attributesOf));
  }

  private variables(): Completion[] {
    const everywhere = nodesIn([...this.program.body, ...this.program.functions]).flatMap(assignedBy);
    const parameters = [...this.model.parameters.map(({ name }) => name), ...parametersUsed(this.model)];
    const own = [...everywhere.filter(({ name }) => isGlobal(name)), ...this.scope().flatMap(assignedBy)].map(
      ({ name }) => name,
    );
    return [...new Set([...parameters, ...own, ...Object.keys(CONSTANTS), "endl"])].map((label) => ({
      label,
      kind: "variable",
      detail: parameters.includes(label) ? "parameter" : undefined,
    }));
  }

  /** Each replaces `word`. */
  completions(): Completion[] {
    if (this.inComment) return [];
    const attributes = this.attributes();
    if (attributes) return Object.entries(attributes).map(([label, help]) => ({ label, kind: "attribute", help }));
    const kind = kindNamedBy(this.call);
    const names = (kind ? [...new Set(namesOf(this.model, kind))] : []).map(
      (name): Completion => ({ label: quote(name), kind: "element", detail: kind }),
    );
    if (this.word?.text[0] === '"' || (names.length > 0 && !this.word)) return names;
    const callable = (label: string, detail: string, help?: string): Completion => {
      return { label, kind: "function", detail, help, template: `${label}(${detail.includes("()") ? "" : "$1"})` };
    };
    return [
      ...this.variables(),
      ...this.program.functions.map((declared) => callable(declared.name, signatureText(declared))),
      ...[...LIBRARY].map(([name, { signature, help }]) => callable(name, signature, help)),
      ...[...KEYWORDS, "true", "false", "null"].map((label): Completion => ({ label, kind: "keyword" })),
      ...SNIPPETS,
    ];
  }

  private functionHelp(name: string): (Help & { parameters: readonly string[] }) | undefined {
    const declared = this.program.functions.find((one) => one.name === name);
    if (declared) return { title: signatureText(declared), parameters: declared.parameters.map((one) => one.name) };
    const builtin = LIBRARY.get(name);
    return builtin && { title: builtin.signature, text: builtin.help, parameters: signatureOf(builtin).parameters };
  }

  private get isCalled(): boolean {
    return this.tokens[this.index + 1]?.text === "(";
  }

  help(): Help | undefined {
    if (this.word?.kind !== "name") return undefined;
    const { text } = this.word;
    const attributes = this.attributes();
    if (attributes) return Object.hasOwn(attributes, text) ? { title: text, text: `${attributes[text]}.` } : undefined;
    if (this.isCalled) return this.functionHelp(text);
    if (Object.hasOwn(CONSTANTS, text)) return { title: `${text} = ${CONSTANTS[text]}`, text: "A constant." };
    if (text[0] !== "$") return undefined;
    const value = this.model.parameters.find(({ name }) => name === text)?.value;
    if (!parametersUsed(this.model).has(text)) return { title: text, text: "No number of the model uses it." };
    return {
      title: text,
      text: `A parameter of the model, ${value === undefined ? "with no default" : `${value} by default`}.`,
    };
  }

  /** The function whose arguments are being typed, and which of its parameters the offset is at. */
  signature(): (Help & { parameters: readonly string[]; active: number }) | undefined {
    const help = this.call && this.functionHelp(this.call.name);
    return help && { ...help, active: Math.min(this.call?.argument ?? 0, help.parameters.length - 1) };
  }

  /** Where the function is declared, or the variable first gets a value. */
  definition(): Span | undefined {
    if (this.word?.kind !== "name" || this.attributes()) return undefined;
    const { text } = this.word;
    const { body, functions } = this.program;
    const nodes = isGlobal(text) ? nodesIn([...body, ...functions]) : this.scope();
    return (this.isCalled ? functions : nodes.flatMap(assignedBy)).find(({ name, at }) => name === text && !at.file)
      ?.at;
  }

  /** The element of the model that the string at the offset names. */
  element(): ElementRef | undefined {
    const kind = kindNamedBy(this.call);
    if (this.word?.kind !== "string" || !kind) return undefined;
    const name = unquote(this.word.text);
    if (kind !== "activity") return namesOf(this.model, kind).includes(name) ? { kind, name } : undefined;
    const task = this.model.tasks.find(({ activities }) => activities.some((activity) => activity.name === name));
    return task && { kind, task: task.name, name };
  }
}
