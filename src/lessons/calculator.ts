import type { Outcome } from "../engine/outcome";
import { runInMemory } from "../engine/run-in-memory";
import { simulate } from "../engine/simulate";
import { solve } from "../engine/solve";
import { formatNumber, formatPercent } from "../formats/numbers";
import type { Row } from "../lqx/host";
import { type Bindings, defaultBindings, ExpressionError, evaluate } from "../model/expression";
import type { Model } from "../model/model";
import type { Results } from "../model/results";
import { LessonError, withValues } from "./lesson";
import { COLUMN_QUANTITIES, columnOf, QUANTITIES } from "./quantities";

const NAMES = [...QUANTITIES.keys(), ...COLUMN_QUANTITIES.keys()].join("|");
const QUANTITY = new RegExp(`(?<![$\\w])(${NAMES})\\(([^()]*)\\)`, "g");
const COMPARISON = /^([^<>=~]+)(<=|>=|==|<|>|~)([^<>=~]+?)(?: within ([\d.]+) ?%)?$/;
/** Code is matched too, so that it is passed over. */
const PLACEHOLDER = /(`+)[\s\S]*?\1|\{\{([^{}]+?)(%?)\s*\}\}/g;

/** Seeded, so that every student gets the same figure, and over in a second or two. */
const SIMULATION = { seed: 1, precision: 1, events: 2e7 };
const NEARLY = 0.02;

function resultsOf({ results, diagnostics }: Outcome): Results {
  if (!results) throw new LessonError(diagnostics.find(({ severity }) => severity === "error")?.message);
  if (!results.converged && !results.simulation)
    throw new LessonError("The solver did not converge on this model, so its figures cannot be trusted.");
  return results;
}

/** Works out a lesson's formulas on one model, running each engine at most once for each set of values. */
export class Calculator {
  private readonly solutions = new Map<string, Results>();
  private rows?: readonly Row[];

  /** Only a check that the student starts, knowing of it, may run the model's program. */
  constructor(
    private readonly model: Model,
    private readonly mayRunProgram = false,
  ) {}

  value(formula: string): number {
    const [arithmetic, bindings] = this.substitute(formula);
    return this.arithmetic(arithmetic, bindings, formula);
  }

  /** A comparison of two formulas, several joined by `and`, or the word `true`. */
  holds(condition: string): boolean {
    return condition.split(/\s+and\s+/).every((part) => part.trim() === "true" || this.compare(part.trim()));
  }

  /** The text with a figure in place of each `{{formula}}`, and a percentage for each `{{formula %}}`. */
  fill(text: string): string {
    return text.replace(PLACEHOLDER, (whole, _, formula: string | undefined, percent: string) => {
      if (formula === undefined) return whole;
      return percent ? formatPercent(this.value(formula)) : formatNumber(this.value(formula), 3);
    });
  }

  private compare(condition: string): boolean {
    const [text, bindings] = this.substitute(condition);
    const [, left, sign, right, percent] = COMPARISON.exec(text) ?? [];
    if (!sign) throw new LessonError(`"${condition}" must compare two formulas with one of < <= == >= > ~.`);
    const [one, other] = [left, right].map((side) => this.arithmetic(side, bindings, condition));
    if (sign === "~") return Math.abs(one - other) <= (percent ? Number(percent) / 100 : NEARLY) * Math.abs(other);
    return (
      (sign.includes("=") && one === other) || (sign[0] === "<" && one < other) || (sign[0] === ">" && one > other)
    );
  }

  /** Puts a parameter in place of each quantity, which leaves plain arithmetic. */
  private substitute(formula: string): [string, Bindings] {
    const bindings: Record<string, number> = { ...defaultBindings(this.model) };
    const text = formula.replace(QUANTITY, (_, name: string, inside: string, at: number) => {
      bindings[`$__${at}`] = this.quantity(name, inside);
      return `$__${at}`;
    });
    return [text, bindings];
  }

  private arithmetic(text: string, bindings: Bindings, formula: string): number {
    try {
      return evaluate(text.trim(), bindings);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const cause = error.message.startsWith('"') ? `its results may be ${NAMES.replaceAll("|", ", ")}` : error.message;
      throw new LessonError(`The formula "${formula.trim()}" cannot be worked out: ${cause}.`);
    }
  }

  private quantity(name: string, inside: string): number {
    const ofColumn = COLUMN_QUANTITIES.get(name);
    if (ofColumn) return ofColumn(columnOf(this.run(), inside.trim()));
    const [element, ...options] = inside.split(",").map((part) => part.trim());
    const defaults = defaultBindings(this.model);
    const values: Record<string, number> = {};
    let method: string | undefined;
    for (const option of options) {
      const [key, text = ""] = option.split("=").map((part) => part.trim());
      if (key === "method") method = text;
      else if (Object.hasOwn(defaults, key)) values[key] = this.arithmetic(text, defaults, option);
      else throw new LessonError(`In ${name}(${inside}), "${key}" is neither a parameter of the model nor "method".`);
    }
    const model = withValues(this.model, values);
    const value = QUANTITIES.get(name)?.(element, this.solution(model, method), model);
    if (value === undefined) throw new LessonError(`The model has no "${element}" with a result for ${name}().`);
    return value;
  }

  private solution(model: Model, method: string | undefined): Results {
    const key = JSON.stringify([method, defaultBindings(model)]);
    const results =
      this.solutions.get(key) ??
      resultsOf(method === "simulator" ? simulate(model, SIMULATION) : solve(model, { method }));
    this.solutions.set(key, results);
    return results;
  }

  private run(): readonly Row[] {
    if (!this.mayRunProgram) throw new LessonError('Only a "reach" check may read what the program gives.');
    if (this.rows) return this.rows;
    const { rows, status, diagnostics } = runInMemory(this.model);
    if (status === "failed")
      throw new LessonError(`The program failed: ${diagnostics.find(({ severity }) => severity === "error")?.message}`);
    this.rows = rows;
    return rows;
  }
}

export function fillFigures(model: Model, text: string): string {
  return new Calculator(model).fill(text);
}
