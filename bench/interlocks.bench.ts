import { simulate } from "../src/engine/simulate";
import { solve } from "../src/engine/solve";
import { type Errors, errorsOf, MEASURES, meanErrors, scoredFigures } from "../src/testing/accuracy";
import { FAMILIES, type FamilyName, randomModel } from "../src/testing/generator";

/** Layered MVA with each value of the pragma `interlocking`, against our simulator, on generated models. */

const MODELS = 20;
const FIRST_SEED = 5001;
const VARIANTS = ["no", "yes", "refined"];

/** For each variant, its errors, or nothing if it did not converge. */
type Row = (Errors | undefined)[];

function measure(family: FamilyName, seed: number): Row[] {
  const model = randomModel(family, seed);
  const truth = simulate(model, { seed, precision: 0.5, events: 5e6 }).results;
  if (!truth) return [];
  const solved = VARIANTS.map((interlocking) => solve(model, { method: "mva", pragmas: { interlocking } }).results);
  return [
    solved.map((results) => (results?.converged ? errorsOf(scoredFigures(truth), scoredFigures(results)) : undefined)),
  ];
}

function print(name: string, rows: readonly Row[]): void {
  const cells = VARIANTS.map((_, variant) => {
    const answered = rows.flatMap((row) => row[variant] ?? []);
    const means = meanErrors(answered);
    return `${MEASURES.map((kind) => means[kind].toFixed(2)).join(" / ")} (${answered.length}/${rows.length})`.padStart(
      34,
    );
  });
  console.log(`  ${name.padEnd(10)}${cells.join("")}`);
}

console.log(`Interlocks: mean error in percent of ${MEASURES.join(" / ")} (converged), from seed ${FIRST_SEED}`);
console.log(`${"".padEnd(12)}${VARIANTS.map((variant) => variant.padStart(34)).join("")}`);
const all = (Object.keys(FAMILIES) as FamilyName[]).flatMap((family) => {
  const rows = Array.from({ length: MODELS }, (_, index) => measure(family, FIRST_SEED + index)).flat();
  print(family, rows);
  return rows;
});
print("all", all);
