import { quote } from "../model/program/tokens";
import { type Factorial, levelsOf, type NameOf } from "./experiment";
import { titleOf } from "./quantities";
import { printLine } from "./traversal";

/**
 * A two-level design of 2^base runs. Each factor's column is the product of some base columns, given as a bit mask,
 * so the column of an interaction is the exclusive or of its factors' masks.
 */
export interface Fraction {
  readonly masks: readonly number[];
  /** No product of fewer columns than this is constant. */
  readonly resolution: number;
}

/** Takes in turn each column that is no product of `resolution - 2` or fewer of those already taken. */
function greedyColumns(base: number, count: number, resolution: number): number[] {
  const masks: number[] = [];
  const fewest = new Array<number>(2 ** base).fill(Infinity);
  fewest[0] = 0;
  const take = (mask: number): void => {
    masks.push(mask);
    [...fewest].forEach((factors, product) => {
      fewest[product ^ mask] = Math.min(fewest[product ^ mask], factors + 1);
    });
  };
  for (let bit = 0; bit < base; bit++) take(2 ** bit);
  for (let mask = 1; mask < 2 ** base && masks.length < count; mask++) if (fewest[mask] > resolution - 2) take(mask);
  return masks;
}

/** The design of the highest resolution that is found, or nothing if the runs are too few to tell the factors apart. */
export function fraction(factors: number, halvings: number): Fraction | undefined {
  const base = factors - halvings;
  for (let resolution = base + 1; resolution >= (halvings === 0 ? 2 : 3); resolution--) {
    const masks = greedyColumns(base, factors, resolution);
    if (masks.length === factors) return { masks, resolution: halvings === 0 ? Infinity : resolution };
  }
  return undefined;
}

const parity = (bits: number): number => (bits === 0 ? 0 : (bits & 1) ^ parity(bits >> 1));

function runsOf({ spans, levels, halvings }: Factorial, masks: readonly number[]): number[][] {
  if (halvings > 0) {
    return Array.from({ length: 2 ** (spans.length - halvings) }, (_, run) =>
      spans.map(({ low, high }, column) => (parity(~run & masks[column]) ? low : high)),
    );
  }
  return spans.reduce<number[][]>(
    (runs, span) => levelsOf({ ...span, points: levels }).flatMap((level) => runs.map((run) => [...run, level])),
    [[]],
  );
}

/** Main effects and interactions of two. Those that share a column cannot be told apart, and share a name. */
function effectsOf(labels: readonly string[], masks: readonly number[]): { name: string; columns: number[] }[] {
  const singles = labels.map((_, one) => [one]);
  const pairs = labels.flatMap((_, one) => singles.slice(one + 1).map(([other]) => [one, other]));
  const effects = new Map<number, { name: string; columns: number[] }>();
  for (const columns of [...singles, ...pairs]) {
    const mask = columns.reduce((product, column) => product ^ masks[column], 0);
    const name = columns.map((column) => labels[column]).join(" × ");
    const twin = effects.get(mask);
    effects.set(mask, twin ? { ...twin, name: `${twin.name} + ${name}` } : { name, columns });
  }
  return [...effects.values()];
}

const EFFECT = `n = runs.size;
sx = 0; sy = 0; sxx = 0; sxy = 0; syy = 0;
foreach (i, run in runs) {
x = 1;
foreach (c in columns) x *= (2 * run[c] - low[c] - high[c]) / (high[c] - low[c]);
y = results[i] - results[0];
sx += x; sy += y; sxx += x * x; sxy += x * y; syy += y * y;
}
slope = (sxy - sx * sy / n) / (sxx - sx * sx / n);
variation = syy - sy * sy / n;
share = variation == 0 ? 0 : 100 * slope * (sxy - sx * sy / n) / variation;
println(name, ": effect ", 2 * slope, ", ", share, "% of the variation");`.split("\n");

export function factorialLines(design: Factorial, nameOf: NameOf): string[] {
  const { spans, measure, halvings } = design;
  const { masks = [], resolution } = fraction(spans.length, halvings) ?? {};
  const labels = spans.map(({ factor }) => factor.label);
  const names = spans.map(({ factor }) => nameOf(factor));
  const runs = runsOf(design, masks);
  const size = `${runs.length} runs${halvings > 0 ? `, resolution ${resolution}. Effects joined by + cannot be told apart` : ""}`;
  return [
    `// ${halvings > 0 ? "Fractional" : "Full"} factorial design: ${size}.`,
    "",
    "// The change in the result from the low level to the high one, by least squares, and the share of the",
    "// variation that it explains. An interaction uses the product of its factors' coded levels.",
    "function effect(name, columns, runs, results) {",
    `low = [${spans.map(({ low }) => low).join(", ")}];`,
    `high = [${spans.map(({ high }) => high).join(", ")}];`,
    ...EFFECT,
    `plot(name, 2 * slope, {"labels" => ["factor", ${quote(`effect on ${titleOf(measure)}`)}]});`,
    'plot(name, share, {"labels" => ["factor", "% of the variation"]});',
    "}",
    "",
    "runs = [",
    ...runs.map((run, index) => `  [${run.join(", ")}]${index < runs.length - 1 ? "," : ""}`),
    "];",
    "results = [];",
    printLine([...labels, measure.label].map(quote)),
    "foreach (i, run in runs) {",
    ...names.map((name, column) => `${name} = run[${column}];`),
    "solve();",
    `results[i] = ${measure.source};`,
    printLine([...names, "results[i]"]),
    "}",
    ...effectsOf(labels, masks).map(
      ({ name, columns }) => `effect(${quote(name)}, [${columns.join(", ")}], runs, results);`,
    ),
  ];
}
