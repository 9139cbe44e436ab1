import { quote } from "../model/program/tokens";
import type { NameOf, Search, Span } from "./experiment";
import { titleOf } from "./quantities";

/**
 * Starts where the goal is easiest to meet, and pushes one factor after another as far as it allows, by bisection.
 * That assumes that the goal only gets harder as a factor moves, and ends where no one factor can move further.
 */
export function searchLines({ aim, spans, measure, relation, goal }: Search, nameOf: NameOf): string[] {
  const ends = ({ low, high }: Span): [safe: number, bold: number] => (aim === "most" ? [low, high] : [high, low]);
  const wanted = `${measure.label} ${relation === "<=" ? "≤" : "≥"} ${goal}`;
  const values = spans
    .map(({ factor }, index) => `${quote(`${index > 0 ? ", " : ""}${factor.label} = `)}, ${nameOf(factor)}`)
    .join(", ");
  const push = (span: Span): string[] => {
    const { factor } = span;
    const name = nameOf(factor);
    const [safe, bold] = ends(span);

    const tolerance = factor.isWhole
      ? "1"
      : `1e-5 * max(abs(good), abs(bad), ${Number((Math.abs(bold - safe) * 1e-6).toPrecision(2))})`;
    return [
      "",
      `good = ${safe}; bad = ${bold};`,
      `${name} = bad;`,
      `if (meets()) {`,
      "good = bad;",
      ...(bold === factor.least
        ? []
        : [`warn(${quote(`The goal is still met at the end of the range of ${factor.label}. Widen it.`)});`]),
      "}",
      `while (abs(bad - good) > ${tolerance}) {`,
      `${name} = ${factor.isWhole ? "floor((good + bad) / 2)" : "(good + bad) / 2"};`,
      `if (meets()) good = ${name}; else bad = ${name};`,
      "}",
      `${name} = good;`,
    ];
  };
  const [{ factor: first }] = spans;
  const [x, xLabel] = spans.length === 1 ? [nameOf(first), first.label] : ["document().invocation", "try"];
  return [
    `// Search for the ${aim} that still meet a goal, by bisection on one factor after another.`,
    "function meets() {",
    "if (!solve()) return false;",
    `result = ${measure.source};`,
    `met = result ${relation} ${goal};`,
    `println(${values}, ": ", result);`,
    `plot(${x}, result, {"kind" => "scatter", "log_y" => true, "labels" => [${quote(xLabel)}, ${quote(titleOf(measure))}], "series" => met ? "meets the goal" : "misses it"});`,
    "return met;",
    "}",
    "",
    ...spans.map((span) => `${nameOf(span.factor)} = ${ends(span)[0]};`),
    "if (!meets()) {",
    `println(${quote(`Nothing in the range meets ${wanted}, not even `)}, ${values}, ".");`,
    "return;",
    "}",
    ...spans.flatMap(push),
    "",
    "solve();",
    `println(${quote(`The ${aim} with ${wanted}: `)}, ${values}, ", which gives ", ${measure.source}, ".");`,
  ];
}
