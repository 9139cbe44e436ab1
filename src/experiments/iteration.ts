import { quote } from "../model/program/tokens";
import type { Iteration, NameOf } from "./experiment";
import { titleOf } from "./quantities";
import { printLine } from "./traversal";

const MAX_STEPS = 200;

export function iterationLines({ factor, measure, formula, weight }: Iteration, nameOf: NameOf): string[] {
  const name = nameOf(factor);
  const moved = `${name} + ${weight === 1 ? "" : `${weight} * `}(next - ${name})`;
  return [
    "// Model iteration: a parameter depends on a result, so the model is solved until the two agree.",
    ...(Number.isNaN(factor.value) ? [`${name} = ${Math.max(factor.least, 0)};`] : []),
    printLine(["step", factor.label, measure.label].map(quote)),
    "settled = false;",
    `for (step = 1; step <= ${MAX_STEPS} && !settled; step += 1) {`,
    'if (!solve()) abort(1, str("The model has no solution at step ", step, "."));',
    `result = ${measure.source};`,
    printLine(["step", name, "result"]),
    `plot(step, ${name}, {"labels" => ["step", ${quote(factor.label)}]});`,
    `plot(step, result, {"labels" => ["step", ${quote(titleOf(measure))}]});`,
    `next = ${factor.isWhole ? `round(${formula})` : formula};`,
    `settled = abs(next - ${name}) <= 1e-5 * abs(next);`,
    `if (!settled) ${name} = ${factor.isWhole ? "next" : moved};`,
    "}",
    `if (settled) println(${quote(`Settled: ${factor.label} = `)}, ${name}, ${quote(`, ${measure.label} = `)}, result, ".");`,
    `else warn("The iteration did not settle in ${MAX_STEPS} steps. Try smaller steps.");`,
  ];
}
