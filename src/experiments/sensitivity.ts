import { quote } from "../model/program/tokens";
import type { NameOf, Sensitivity } from "./experiment";
import type { Factor } from "./quantities";
import { printLine } from "./traversal";

/** The values on either side for a central difference: 1% away, or at least 1 for a count, and within its range. */
function neighbours({ value, isWhole, least, most }: Factor): [number, number] {
  const step = isWhole ? Math.max(1, Math.round(value / 100)) : Math.abs(value) / 100;
  const tidy = (number: number): number => Number(number.toPrecision(12));
  return [tidy(Math.max(least, value - step)), tidy(Math.min(most, value + step))];
}

export function sensitivityLines({ factors, measures }: Sensitivity, nameOf: NameOf): string[] {
  const perturb = (factor: Factor): string[] => {
    const name = nameOf(factor);
    const [low, high] = neighbours(factor);
    return [
      `${name} = ${low}; below = measure();`,
      `${name} = ${high}; above = measure();`,
      `${name} = ${factor.value};`,
      `report(${quote(factor.label)}, ${name}, ${high} - ${low}, base, below, above);`,
      "",
    ];
  };
  return [
    "// Sensitivity: the percent by which each result changes for 1% more of each factor.",
    "function measure() {",
    "solve();",
    `return [${measures.map(({ source }) => source).join(", ")}];`,
    "}",
    "",
    "function report(factor, value, step, base, below, above) {",
    `foreach (i, result in [${measures.map(({ label }) => quote(label)).join(", ")}]) {`,
    "derivative = (above[i] - below[i]) / step;",
    "elasticity = base[i] == 0 ? 0 : derivative * value / base[i];",
    printLine(["factor", "result", "derivative", "elasticity"]),
    'plot(factor, elasticity, {"labels" => ["factor", str("% change of ", result, " for 1% more")]});',
    "}",
    "}",
    "",
    printLine(["factor", "result", "derivative", "elasticity"].map(quote)),
    "base = measure();",
    "",
    ...factors.flatMap(perturb).slice(0, -1),
  ];
}
