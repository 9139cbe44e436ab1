import { quote } from "../../model/program/tokens";
import { LqxError } from "../errors";
import { formatNumber } from "../runtime/format";
import type { Call, Expression } from "../syntax/tree";
import type { Observed } from "./observations";
import type { Definition } from "./sections";

/** What the results section prints, as lines of LQX. */
export interface Report {
  readonly before: readonly string[];
  readonly row: readonly string[];
  /** After each curve of a plot. */
  readonly gap: readonly string[];
  readonly after: readonly string[];
}

export interface ReportContext {
  /** Parameters that the model uses. */
  readonly used: ReadonlySet<string>;
  /** Variables that are swept. */
  readonly swept: readonly string[];
  readonly observed: readonly Observed[];
  readonly title: string;
  readonly header: boolean;
}

/** An expression as lqns heads its column: fully bracketed, and with a `$` only on parameters of the model. */
function heading(node: Expression, used: ReadonlySet<string>): string {
  const show = (part: Expression): string => heading(part, used);
  switch (node.kind) {
    case "literal":
      return typeof node.value === "number" ? formatNumber(node.value) : String(node.value);
    case "variable":
      return used.has(node.name) ? node.name : node.name.replace(/^\$(?=\d)/, "_").replace("$", "");
    case "binary": {
      const text = `${show(node.left)} ${node.operator} ${show(node.right)}`;
      return /^([=!]=|[<>]=?)$/.test(node.operator) ? text : `(${text})`;
    }
    case "unary":
      return node.operator + show(node.operand);
    case "call":
      return `${node.name}(${node.args.map(show).join(", ")})`;
    case "index":
      return `array_get(_${show(node.array)}, ${show(node.key)})`;
    case "choice":
      return `(${show(node.test)} ? ${show(node.yes)} : ${show(node.no)})`;
    default:
      return "";
  }
}

const say = (line: string): string => `println(${quote(line)});`;
const sayAll = (separator: string, values: readonly string[]): string =>
  `println_spaced(${[quote(separator), ...values].join(", ")});`;

function table(results: readonly Definition[], { used, header }: ReportContext): Report {
  if (results.length === 0) return { before: [], row: [], gap: [], after: [] };
  const names = results.map(
    ({ name, tree }) => name ?? (tree.kind === "variable" ? tree.name : `"${heading(tree, used)}"`),
  );
  const values = results.map(({ name, text }) => (name ? `${name} = ${text}` : text));
  return { before: header ? [sayAll(", ", names.map(quote))] : [], row: [sayAll(", ", values)], gap: [], after: [] };
}

/** Prints a script for gnuplot, as lqns does, and draws the same chart in the page. */
function plot({ name, args, labels, at }: Call, { used, swept, observed, title }: ReportContext): Report {
  const axes = name === "plot" ? 1 : 2;
  if (args.length <= axes)
    throw new LqxError("spex-plot", `${name}() needs ${axes === 1 ? "x and y" : "x, y and z"}.`, at);
  const names = args.map((arg) => (arg.kind === "variable" ? arg.name : heading(arg, used)));
  const kindOf = (column: number): string =>
    observed.find(({ variable }) => variable === names[column])?.attribute ?? "";
  const isDrawn = (variable: string): boolean =>
    !swept.includes(variable) && !observed.some((one) => one.interval === variable);
  const drawn = names.flatMap((variable, column) => (column >= axes && isDrawn(variable) ? [column] : []));
  const onRight = drawn.filter((column) => axes === 1 && kindOf(column) !== kindOf(drawn[0]));
  const curves = drawn.map((column) => {
    const interval = names.indexOf(observed.find(({ variable }) => variable === names[column])?.interval ?? "");
    const style = axes === 1 && interval >= 0 ? `:${interval + 1} with yerrorlines` : " with linespoints";
    const side = onRight.includes(column) ? " axes x1y2" : "";
    return `"$DATA" using ${axes === 1 ? "1" : "1:2"}:${column + 1}${style}${side} title ${quote(names[column])}`;
  });
  const label = (axis: string, column: number): string =>
    `set ${axis}label ${quote(kindOf(column).replaceAll("_", " ") || names[column])}`;
  const commands = [
    "EOF",
    'set datafile separator ","',
    `set title ${quote(title.replaceAll("`", "'"))}`,
    ...[...names.slice(0, axes).keys(), drawn[0] ?? axes].map((column, axis) => label("xyz"[axis], column)),
    ...(onRight.length > 0 ? [label("y2", onRight[0]), "set y2tics", "set key top left", "set key box"] : []),
    `${name} ${curves.join(", ")}`,
  ];
  const charted = [...labels.slice(0, axes), ...drawn.map((column) => labels[column])];
  return {
    before: ["#!/usr/bin/env gnuplot", `# ${names.join(" ")}`, "$DATA << EOF"].map(say),
    row: [sayAll(", ", labels), ...(drawn.length > 0 ? [`${name}(${charted.join(", ")});`] : [])],
    gap: ["println();"],
    after: commands.map(say),
  };
}

export function reportOf(results: readonly Definition[], context: ReportContext): Report {
  const [{ tree } = { tree: undefined }] = results;
  const isPlot = results.length === 1 && tree?.kind === "call" && /^s?plot$/.test(tree.name);
  return isPlot ? plot(tree, context) : table(results, context);
}
