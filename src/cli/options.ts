import { type Command, InvalidArgumentError } from "commander";
import { ExpressionError, evaluate, parametersIn } from "../model/expression";
import type { Parameter, Pragma } from "../model/model";
import { parseValue } from "../model/number";
import type { Range } from "../model/ranges";

/** Changes to a model that hold for one command. */
export interface ModelOptions {
  readonly set?: readonly Parameter[];
  readonly pragma?: readonly Pragma[];
}

function parseNumber(text: string): number {
  const { value, error } = parseValue(text);
  if (error !== undefined) throw new InvalidArgumentError(error);
  try {
    return evaluate(value, {});
  } catch (cause) {
    throw cause instanceof ExpressionError ? new InvalidArgumentError("It must be a number.") : cause;
  }
}

/** The parser of an option whose number lies in `range`. */
export function numberIn(range: Range): (text: string) => number {
  return (text) => {
    const number = parseNumber(text);
    if (!range.accepts(number)) throw new InvalidArgumentError(`It must be ${range.words}.`);
    return number;
  };
}

function splitAtEquals(text: string): [string, string | undefined] {
  const at = text.indexOf("=");
  return at < 0 ? [text.trim(), undefined] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

export function addParameter(text: string, earlier: readonly Parameter[] = []): Parameter[] {
  const [written, value] = splitAtEquals(text);
  const name = written.startsWith("$") ? written : `$${written}`;
  if (value === undefined || parametersIn(name)[0] !== name) {
    throw new InvalidArgumentError(
      "Write it as users=10, or as '$users=10' in single quotes, which the shell leaves alone.",
    );
  }
  return [...earlier.filter((parameter) => parameter.name !== name), { name, value: parseNumber(value) }];
}

function addPragma(text: string, earlier: readonly Pragma[] = []): Pragma[] {
  const [name, value = ""] = splitAtEquals(text);
  if (name === "") throw new InvalidArgumentError("Write it as name=value.");
  return [...earlier, { name, value }];
}

/** Adds the options of `ModelOptions`. */
export function addModelOptions(command: Command): Command {
  return command
    .option("--set <name=value>", "give a $parameter a value; may be repeated", addParameter)
    .option("-P, --pragma <name=value>", "set a pragma, over the model's own; may be repeated", addPragma);
}

/** Ends a command's help with examples, each a command line and what it does. */
export function addExamples(command: Command, examples: Readonly<Record<string, string>>): Command {
  const lines = Object.entries(examples).map(([line, purpose]) => `  ${line}\n      ${purpose}`);
  return command.addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}
