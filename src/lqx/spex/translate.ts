import { walk } from "../../formats/walk";
import { didYouMean } from "../../model/check/suggest";
import { parametersUsed } from "../../model/edit/values";
import { ExpressionError, evaluate, parametersIn } from "../../model/expression";
import type { Model } from "../../model/model";
import { quote } from "../../model/program/tokens";
import { LqxError, type ProgramDiagnostic } from "../errors";
import { indented } from "../sources";
import { nodesIn } from "../syntax/tree";
import { reportOf } from "./columns";
import { observationsOf } from "./observations";
import { type Definition, parseSection, type Section } from "./sections";

/** A SPEX experiment as an LQX program. */
export interface Translation {
  /** Absent if the diagnostics hold an error. */
  readonly source?: string;
  /** The model's expressions that only the interpreter can compute. The program holds number n in `$_n_`. */
  readonly expressions: readonly string[];
  readonly diagnostics: readonly ProgramDiagnostic[];
}

const SETTINGS: ReadonlyMap<string | undefined, string> = new Map([
  ["$convergence_value", "conv_val"],
  ["$iteration_limit", "it_limit"],
  ["$underrelaxation", "underrelax_coeff"],
  ["$print_interval", "print_int"],
  ["$spex_convergence", "spex_convergence"],
  ["$spex_iteration_limit", "spex_it_limit"],
  ["$spex_underrelaxation", "spex_underrelax_coeff"],
]);

/** Thrown with the section that its place is in. */
class SectionError extends Error {
  constructor(readonly diagnostic: ProgramDiagnostic) {
    super(diagnostic.message);
  }
}

function within<Result>(section: Section, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof LqxError ? new SectionError({ ...error.toDiagnostic(), section }) : error;
  }
}

export function expressionVariable(index: number): string {
  return `$_${index}_`;
}

function interpretedExpressions(model: Model, used: ReadonlySet<string>): string[] {
  const ones = Object.fromEntries([...used].map((name) => [name, 1]));
  const found = new Set<string>();
  walk(model, ({ kind, element }) => {
    const weights = kind === "precedence" ? element.to.map((branch) => branch.weight) : [];
    for (const [field, value] of [...Object.entries(element), ...weights.entries()]) {
      if (kind === "model" || field === "comment" || typeof value !== "string" || !/\$.*[[(]|\(.*\$/.test(value))
        continue;
      try {
        evaluate(value, ones);
      } catch (error) {
        if (!(error instanceof ExpressionError)) throw error;
        found.add(value);
      }
    }
  });
  return [...found];
}

/** Each definition after those that it reads, since in SPEX their order does not matter. */
function inOrderOfUse(definitions: readonly Definition[]): Definition[] {
  const byName = new Map<string | undefined, Definition>();
  for (const definition of definitions) {
    const { name, at } = definition;
    if (byName.has(name)) throw new LqxError("spex-duplicate", `${name} is defined twice.`, at);
    byName.set(name, definition);
  }
  const ordered = new Set<Definition>();
  const visit = (definition: Definition | undefined, path: readonly Definition[]): void => {
    if (!definition || ordered.has(definition)) return;
    const { name, text, at } = definition;
    if (path.includes(definition)) throw new LqxError("spex-cycle", `${name} is defined by way of itself.`, at);
    for (const read of parametersIn(text)) visit(byName.get(read), [...path, definition]);
    ordered.add(definition);
  };
  for (const definition of definitions) visit(definition, []);
  return [...ordered];
}

function checkVariables(definitions: readonly Definition[], known: Set<string>): void {
  for (const { name, tree } of definitions) {
    for (const node of nodesIn([tree])) {
      if (node.kind !== "variable" || node.name[0] === "@" || known.has(node.name)) continue;
      throw new LqxError("spex-undefined", `${node.name} is not defined.${didYouMean(node.name, known)}`, node.at);
    }
    if (name) known.add(name);
  }
}

/** As in lqns, each variable starts at 1 whatever its definition, and moves part of the way to its formula. */
function converging(updates: readonly Definition[], point: readonly string[]): string[] {
  const old = (name = ""): string => `old_${name.slice(1).replace(/\W/g, "_")}`;
  const settled = updates.map(({ name }) => `abs(${name} - ${old(name)}) < document().spex_convergence`);
  return [
    ...updates.map(({ name }) => `${name} = 1;`),
    "weight = document().spex_underrelax_coeff;",
    "for (repeat = 1; ; repeat += 1) {",
    ...point,
    ...updates.map(({ name }) => `${old(name)} = ${name};`),
    ...updates.map(({ name, text }) => `${name} = ${text};`),
    ...updates.map(({ name }) => `${name} = weight * ${name} + (1 - weight) * ${old(name)};`),
    `if (${settled.join(" && ")}) break;`,
    "if (document().spex_it_limit != 0 && repeat > document().spex_it_limit) {",
    'warn("The SPEX convergence loop reached its iteration limit.");',
    "break;",
    "}",
    "}",
  ];
}

function translate(model: Model, used: ReadonlySet<string>, expressions: readonly string[], simulate: boolean): string {
  const section = (name: Section): Definition[] => within(name, () => parseSection(model.spex?.[name] ?? "", name));
  const [written, given, updates] = (["parameters", "results", "convergence"] as const).map(section);
  const parameters = within("parameters", () => inOrderOfUse(written));
  const observed = observationsOf(model);
  const names = (list: readonly Definition[]): string[] => list.map(({ name = "" }) => name);

  // An array that is indexed is a table to look values up in, and is not swept.
  const formulas = [...[...written, ...given, ...updates].map(({ text }) => text), ...expressions].join(";");
  const tables = new Set([...formulas.matchAll(/(\$\w+)\s*\[/g)].map((match) => match[1]));
  const isList = ({ tree }: Definition): boolean =>
    tree.kind === "array" || (tree.kind === "call" && tree.name === "array_create");
  const swept = written.filter((one) => (one.range || isList(one)) && !tables.has(one.name ?? ""));
  const varying = new Set([...names(swept), ...names(updates), "$0", ...observed.map(({ variable }) => variable)]);
  const scalars = parameters.filter((one) => !swept.includes(one));
  const derived = scalars.filter(({ name = "", text, everyPoint }) => {
    return (everyPoint || parametersIn(text).some((read) => varying.has(read))) && varying.add(name);
  });

  const known = new Set([...varying, ...names(written), ...model.parameters.map(({ name }) => name)]);
  within("parameters", () => checkVariables(written, known));
  within("results", () => checkVariables(given, known));
  within("convergence", () => checkVariables(updates, known));
  const everything = [...names(swept), ...observed.map(({ variable }) => variable).sort()];
  const results = given.length > 0 ? given : parseSection(everything.join("\n"), "results");
  const pragma = (name: string): string | undefined => model.pragmas.findLast((one) => one.name === name)?.value;
  const isOff = (value: string): boolean => /^(false|no|off)$/i.test(value);
  const title = model.settings.comment ?? model.description ?? model.name;
  const header = !isOff(pragma("spex-header") ?? "");
  const report = within("results", () => reportOf(results, { used, swept: names(swept), observed, title, header }));

  const assign = ({ name, text, range }: Definition): string =>
    `${name} = ${range ? `range(${text}, ${range.last}, ${range.step})` : text};`;
  const settings = (list: readonly Definition[]): string[] =>
    list.flatMap(({ name }) => (SETTINGS.has(name) ? [`document().${SETTINGS.get(name)} = ${name};`] : []));
  const byPragmas = [...SETTINGS].flatMap(([variable = "", setting]) => {
    const value = Number(variable.startsWith("$spex_") && pragma(variable.slice(1).replaceAll("_", "-")));
    return value > 0 && value < Infinity ? [`document().${setting} = ${value};`] : [];
  });
  const constants = scalars.filter((one) => !derived.includes(one));
  const options = [
    known.has("$seed_value") && '"seed" => $seed_value',
    known.has("$result_precision") && '"precision" => $result_precision',
    known.has("$block_time") && `"time" => $block_time${known.has("$number_of_blocks") ? " * $number_of_blocks" : ""}`,
  ].filter(Boolean);
  const point = [
    ...derived.map(assign),
    ...settings([...swept, ...derived]),
    ...expressions.map((text, index) => `${expressionVariable(index)} = ${text};`),
    "$0 += 1;",
    `if (${simulate && options.length > 0 ? `simulate({${options.join(", ")}})` : "solve()"}) {`,
    ...observed.map(({ variable, source }) => `${variable} = ${source};`),
    ...report.row,
    "} else {",
    'println("solver failed: $0=", $0);',
    ...(updates.length > 0 ? ["break;"] : []),
    "}",
  ];
  const loops = [
    ...swept.map(({ name, text, range }) =>
      range
        ? `for (${name} = ${text}; ${name} <= ${range.last}; ${name} += ${range.step}) {`
        : `foreach (${name} in ${text}) {`,
    ),
    ...(updates.length > 0 ? converging(updates, point) : point),
    ...swept.flatMap((_, closed) => [...(closed > 0 ? report.gap : []), "}"]),
  ];
  return indented([
    ...byPragmas,
    ...constants.map(assign),
    ...settings(constants),
    "$0 = 0;",
    ...observed
      .filter(({ variable }) => derived.some(({ text }) => text.includes(variable)))
      .map(({ variable }) => `${variable} = 0;`),
    ...(isOff(pragma("spex-comment") ?? "no") ? [] : [`println(${quote(`"${title}"`)});`]),
    ...report.before,
    ...loops,
    ...report.after,
  ]);
}

export function hasSpex(model: Model): boolean {
  return Object.values(model.spex ?? {}).some((text) => text?.trim()) || observationsOf(model).length > 0;
}

/** With `simulate`, the control variables of lqsim become options of `simulate()`. */
export function translateSpex(model: Model, simulate = false): Translation {
  const used = parametersUsed(model);
  const expressions = interpretedExpressions(model, used);
  try {
    return { source: translate(model, used, expressions, simulate), expressions, diagnostics: [] };
  } catch (error) {
    if (!(error instanceof SectionError)) throw error;
    return { expressions, diagnostics: [error.diagnostic] };
  }
}
