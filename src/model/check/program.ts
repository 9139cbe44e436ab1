import { ExpressionError, evaluate, parametersIn } from "../expression";
import type { Model } from "../model";

const COMMENT_OR_STRING = /"(?:[^"\\\n]|\\.)*"?|\/\*[\s\S]*?(?:\*\/|$)|(?:\/\/|#).*/g;
const ASSIGNMENT = /(\$[\p{L}\p{N}_]+)\s*((?:[-+*/%]|\*\*|<<|>>)?)=(?!=)(?=([^;\n]{0,200})(.?))/gsu;
/** Places that set every parameter they name: loops over arrays, data files, and the counters of SPEX. */
const SETTER = /\bforeach\s*\([^()]{0,500}?\bin\b|\bread_data\s*\([^;]{0,5000}|^[ \t]*\$[\p{L}\p{N}_]+[ \t]*,/gmu;

function constant(expression: string): number | undefined {
  try {
    return evaluate(expression, {});
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

/**
 * The parameters that a model's LQX or SPEX sets, found without running it. One that is set just once,
 * to a constant, comes with that number, so that it can be checked.
 */
export function parametersSetByProgram({ lqx, spex }: Model): Map<string, number | undefined> {
  const set = new Map<string, number | undefined>();
  for (const source of [lqx, spex?.parameters, spex?.convergence]) {
    const code = source?.replace(COMMENT_OR_STRING, " ") ?? "";
    for (const [, name, operator, expression, after] of code.matchAll(ASSIGNMENT)) {
      const isWhole = source === lqx ? after === ";" : /^[;\n]?$/.test(after);
      set.set(name, set.has(name) || operator || !isWhole ? undefined : constant(expression));
    }
    for (const [setter] of code.matchAll(SETTER)) for (const name of parametersIn(setter)) set.set(name, undefined);
  }
  return set;
}
