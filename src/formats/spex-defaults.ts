import { parametersUsed } from "../model/edit/values";
import { ExpressionError, evaluate } from "../model/expression";
import type { Model, Parameter } from "../model/model";
import { walk } from "./walk";

const ASSIGNMENT = /^\s*(\$[\p{L}\p{N}_]+)\s*=([^#]*)/u;
const FIRST_OF_ARRAY = /^\s*(?:\[|array_create\s*\()([^,:\])]+)/;
const CONSTANT = /^\$[\p{L}\p{N}_]+\s*=\s*(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/iu;
/** Variables that steer SPEX or the solver, and so mean something though no number of the model uses them. */
const CONTROL =
  /^\$(?:spex_\w+|convergence_\w+|iteration_limit|print_interval|underrelaxation|block_time|number_of_blocks|result_precision|seed_value|warm_up_loops)\b/;

function firstValues(statements: string): Map<string, number> {
  const values: Record<string, number> = {};
  for (const statement of statements.split("\n")) {
    const [, name, expression] = ASSIGNMENT.exec(statement) ?? [];
    if (!name) continue;
    try {
      values[name] = evaluate(FIRST_OF_ARRAY.exec(expression)?.[1] ?? expression, values);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
    }
  }
  return new Map(Object.entries(values).filter(([, value]) => Number.isFinite(value)));
}

/** The parameters of a model at the first point of its SPEX experiment, so that it solves without a run. */
export function spexDefaults(model: Model): Parameter[] {
  if (!model.spex?.parameters) return [];
  const used = parametersUsed(model);
  return [...firstValues(model.spex.parameters)]
    .filter(([name]) => used.has(name))
    .map(([name, value]) => ({ name, value }));
}

function observes(model: Model): boolean {
  let found = model.settings.observations !== undefined;
  walk(model, ({ kind, element }) => {
    found ||= kind !== "model" && element.observations !== undefined;
  });
  return found;
}

/** Whether these statements only give parameters their values, in a model with no other part of an experiment. */
function onlySetValues(statements: readonly string[], model: Model): boolean {
  const isPlain = (statement: string): boolean => CONSTANT.test(statement) && !CONTROL.test(statement);
  return statements.every(isPlain) && model.lqx === undefined && !observes(model);
}

/** A model whose SPEX is nothing but `$name = number` has parameters, and no experiment. */
export function constantsAsParameters(model: Model): Model {
  const { spex, ...rest } = model;
  if (!spex?.parameters || spex.results !== undefined || spex.convergence !== undefined) return model;
  if (!onlySetValues(spex.parameters.split("\n"), model)) return model;
  return { ...rest, parameters: [...firstValues(spex.parameters)].map(([name, value]) => ({ name, value })) };
}

/** The other way: the statements that give lqns the parameters of a model, if SPEX can say them and no more. */
export function parametersAsConstants(model: Model): string | undefined {
  if (model.spex || model.parameters.length === 0) return undefined;
  const statements = model.parameters.map(({ name, value }) => `${name} = ${value}`);
  return onlySetValues(statements, model) ? statements.join("\n") : undefined;
}
