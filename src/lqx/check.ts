import { didYouMean } from "../model/check/suggest";
import { parametersUsed } from "../model/edit/values";
import type { Model } from "../model/model";
import { kindNamedBy } from "../model/program/tokens";
import { ATTRIBUTES, type ElementKind } from "./bindings/attributes";
import { DOCUMENT_HELP } from "./bindings/document";
import { noSuchAttribute } from "./bindings/element";
import { namesOf, noSuchElement } from "./bindings/elements";
import type { ProgramDiagnostic } from "./errors";
import { LIBRARY } from "./library";
import { countFault, signatureOf } from "./library/builtin";
import { FILE_WORDS } from "./library/files";
import { CONSTANTS } from "./runtime/runtime";
import {
  assignedBy,
  type Call,
  type Expression,
  type FunctionDeclaration,
  isGlobal,
  type Node,
  nodesIn,
  type Program,
  type Span,
  type Statement,
} from "./syntax/tree";

/** The attributes of a type that a signature names, with their help. */
export function attributesOf(type: string | undefined): Readonly<Record<string, string>> | undefined {
  if (type === "document") return DOCUMENT_HELP;
  if (type === "array") return { size: "The number of items" };
  if (type === "pragma") return { value: "The pragma's value, as a string" };
  if (type === undefined || !Object.hasOwn(ATTRIBUTES, type)) return undefined;
  return Object.fromEntries(Object.entries(ATTRIBUTES[type as ElementKind]).map(([name, [help]]) => [name, help]));
}

/** The type of an expression, where the text alone tells it: through calls, and variables that hold one type only. */
export function typeOf(node: Expression, program: Program, scope: readonly Node[], depth = 0): string | undefined {
  if (node.kind === "array" || node.kind === "map") return "array";
  if (node.kind === "call") {
    const builtin = program.functions.some(({ name }) => name === node.name) ? undefined : LIBRARY.get(node.name);
    const type = builtin && signatureOf(builtin).returns;
    return type === "element" ? node.args[0] && typeOf(node.args[0], program, scope, depth) : type;
  }
  if (node.kind !== "variable" || isGlobal(node.name) || depth > 2) return undefined;
  const setters = scope.filter((other) => assignedBy(other).some(({ name }) => name === node.name));
  const types = setters.map((set) =>
    set.kind === "assign" ? typeOf(set.value, program, scope, depth + 1) : undefined,
  );
  return types.every((type) => type === types[0]) ? types[0] : undefined;
}

/** Finds what it can without running. An error is reported only where a run that got there would surely stop. */
class Checker {
  readonly diagnostics: ProgramDiagnostic[] = [];
  private readonly functions = new Map<string, FunctionDeclaration>();

  constructor(
    private readonly program: Program,
    private readonly model: Model,
  ) {}

  private report(severity: "error" | "warning", code: string, message: string, place: Span): void {
    this.diagnostics.push({ severity, code, message, place });
  }

  run(): void {
    const { functions, body } = this.program;
    for (const declared of functions) {
      const { name, at } = declared;
      if (this.functions.has(name)) this.report("error", "lqx-function", `${name}() is defined twice.`, at);
      this.functions.set(name, declared);
    }
    const scopes = [nodesIn(body), ...functions.map((declared) => nodesIn([declared]))];
    for (const nodes of scopes) {
      this.locals(nodes);
      for (const node of nodes) {
        if (node.kind === "call") this.call(node);
        if (node.kind === "member") this.member(node, nodes);
      }
    }
    this.globals(scopes.flat());
    for (const statement of [...body, ...functions.map((declared) => declared.body)]) this.jumps(statement);
  }

  private call({ name, args, at }: Call): void {
    const declared = this.functions.get(name);
    const builtin = LIBRARY.get(name);
    const least = declared?.parameters.length ?? 0;
    const signature = declared
      ? { name, least, most: declared.variadic ? Infinity : least }
      : builtin && signatureOf(builtin);
    const fault = signature
      ? countFault(signature, args.length)
      : `There is no function ${name}().${didYouMean(name, [...this.functions.keys(), ...LIBRARY.keys()])}`;
    if (fault) this.report("error", "lqx-call", fault, at);
    args.forEach((arg, argument) => {
      const kind = declared ? undefined : kindNamedBy({ name, argument, first: 0 });
      if (!kind || arg.kind !== "literal" || typeof arg.value !== "string") return;
      const names = namesOf(this.model, kind);
      if (names.includes(arg.value)) return;
      const givesNull = name === "call" || name === "forward";
      this.report(givesNull ? "warning" : "error", "lqx-element", noSuchElement(kind, arg.value, names), arg.at);
    });
  }

  private member({ object, name, at }: Extract<Expression, { kind: "member" }>, scope: readonly Node[]): void {
    const type = typeOf(object, this.program, scope);
    const known = attributesOf(type);
    if (!known || Object.hasOwn(known, name)) return;
    const place = { ...at, line: at.endLine, column: at.endColumn - name.length };
    this.report("error", "lqx-attribute", noSuchAttribute(`this ${type}`, name, Object.keys(known)), place);
  }

  private locals(nodes: readonly Node[]): void {
    const known = new Set(["endl", "_va_list", ...FILE_WORDS, ...nodes.flatMap(assignedBy).map(({ name }) => name)]);
    const hint = nodes[0]?.kind === "function" ? " A function sees only its arguments and the $parameters." : "";
    for (const node of nodes) {
      if (node.kind !== "variable" || isGlobal(node.name) || known.has(node.name)) continue;
      const message = `${node.name} is never given a value.${didYouMean(node.name, known) || hint}`;
      this.report("warning", "lqx-unset", message, node.at);
      known.add(node.name);
    }
  }

  /** A misspelt parameter would give a flat curve and no error, so one that nothing reads is reported. */
  private globals(nodes: readonly Node[]): void {
    const used = parametersUsed(this.model);
    const targets = new Set(nodes.flatMap(assignedBy));
    const variables = nodes.filter((node) => node.kind === "variable").filter(({ name }) => isGlobal(name));
    const assigned = new Set([...targets].map(({ name }) => name));
    const read = new Set(variables.filter((variable) => !targets.has(variable)).map(({ name }) => name));
    const given = new Set([...Object.keys(CONSTANTS), ...this.model.parameters.map(({ name }) => name), ...used]);
    for (const { name, at } of variables) {
      if (given.has(name)) continue;
      const guess = didYouMean(name, given);
      given.add(name);
      if (!assigned.has(name)) this.report("warning", "lqx-unset", `${name} is never given a value.${guess}`, at);
      else if (guess || !read.has(name)) {
        this.report(
          "warning",
          "lqx-unused",
          `No number of the model uses ${name}, so it changes no result.${guess}`,
          at,
        );
      }
    }
  }

  private jumps(statement: Statement): void {
    if (statement.kind === "break" || statement.kind === "continue") {
      this.report("error", "lqx-syntax", `This "${statement.kind}" is outside any loop.`, statement.at);
    }
    if (statement.kind === "block") for (const inner of statement.body) this.jumps(inner);
    if (statement.kind === "if") for (const inner of [statement.yes, statement.no]) if (inner) this.jumps(inner);
  }
}

export function checkProgram(program: Program, model: Model): ProgramDiagnostic[] {
  const checker = new Checker(program, model);
  checker.run();
  return checker.diagnostics;
}
