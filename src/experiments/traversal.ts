import { numberSource } from "../lqx/sources";
import { quote } from "../model/program/tokens";
import { levelsOf, type NameOf, type Traversal } from "./experiment";
import { titleOf } from "./quantities";

function levelsSource(levels: readonly number[]): string {
  const [first, last] = [levels[0], levels[levels.length - 1]];
  const step = Number(((last - first) / (levels.length - 1)).toPrecision(15));
  const isEven = levels.every(
    (level, index) => Math.abs(level - first - index * step) <= 1e-10 * Math.abs(last - first),
  );
  if (levels.length < 5 || !isEven) return `[${levels.map(numberSource).join(", ")}]`;
  return `range(${first}, ${last}${step === 1 ? "" : `, ${step}`})`;
}

export function printLine(values: readonly string[]): string {
  return `println_spaced(", ", ${values.join(", ")});`;
}

export function traversalLines({ axes, measures, engine }: Traversal, nameOf: NameOf): string[] {
  const names = axes.map(({ factor }) => nameOf(factor));
  const [x, ...others] = names;
  const labels = axes.map(({ factor }) => factor.label);
  const seriesParts = others.map(
    (name, index) => `${quote(`${index > 0 ? ", " : ""}${labels[index + 1]} = `)}, ${name}`,
  );
  const series = others.length > 0 ? `, "series" => str(${seriesParts.join(", ")})` : "";
  const log = axes[0].geometric ? ', "log_x" => true' : "";
  const record = (tag: readonly string[]): string[] => [
    ...measures.map(({ source }, index) => `y${index + 1} = ${source};`),
    printLine([...tag, ...names, ...measures.map((_, index) => `y${index + 1}`)]),
    ...measures.map(
      (measure, index) =>
        `plot(${x}, y${index + 1}, {"labels" => [${quote(labels[0])}, ${quote(titleOf(measure))}]${series}${log}});`,
    ),
  ];
  const point =
    engine === "both"
      ? [
          'foreach (engine in ["solver", "simulator"]) {',
          'if (engine == "solver") solve(); else simulate();',
          ...record(["engine"]),
          "}",
        ]
      : [engine === "solver" ? "solve();" : "simulate();", ...record([])];
  const head = [...(engine === "both" ? ["engine"] : []), ...labels, ...measures.map(titleOf)];
  return [
    "// Traversal: solves the model at every combination of these values.",
    printLine(head.map(quote)),
    ...axes.map((axis, index) => `foreach (${names[index]} in ${levelsSource(levelsOf(axis))}) {`).reverse(),
    ...point,
    ...axes.map(() => "}"),
  ];
}
