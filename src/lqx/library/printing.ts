import type { Frame } from "../runtime/operators";
import type { Runtime } from "../runtime/runtime";
import type { Scope } from "../runtime/scope";
import { describeValue, order, toText, typeName, type Value } from "../runtime/values";
import { FileHandle } from "../runtime/words";
import { type Builtin, demand } from "./builtin";

const MAX_WIDTH = 10_000;

function spaced(spacing: Value, values: readonly Value[]): string {
  if (typeof spacing === "string") return values.map(toText).join(spacing);
  const isWidth = typeof spacing === "number" && spacing <= MAX_WIDTH;
  demand(isWidth, `The first argument must be a separator or a column width, not ${describeValue(spacing)}.`);
  return values.map((value) => toText(value).padEnd(spacing as number)).join("");
}

function printer(name: string, help: string): Builtin {
  const isSpaced = name.endsWith("_spaced");
  const ending = name.startsWith("println") ? "\n" : "";
  return {
    signature: `${name}(${isSpaced ? "spacing, " : ""}...values)`,
    help: `${help} A file that is open for writing may come first.`,
    effect: "shows",
    run(args, runtime, call) {
      const isShown = runtime.shows(args);
      const file = args[0] instanceof FileHandle ? args[0] : undefined;
      if (!isShown && !runtime.rows) return null;
      const first = (file ? 1 : 0) + (isSpaced ? 1 : 0);
      let text = isSpaced ? spaced(args[first - 1], args.slice(first)) : "";
      if (!isSpaced) for (let index = first; index < args.length; index++) text += toText(args[index]);
      text += ending;
      if (file) file.writer.write(text);
      else if (isShown) runtime.host.print(text);
      if (!file) runtime.rows?.printed(call, args, first, text);
      return null;
    },
  };
}

/** In the layout of lqns, which programs may read. */
function printVariables(variables: readonly (readonly [string, Value])[], runtime: Runtime): null {
  const known = variables.filter(([, value]) => value !== undefined).sort(([a], [b]) => order(a, b));
  if (!runtime.shows(known.map(([, value]) => value))) return null;
  const head = `    ${"Name:".padEnd(20)}${"Type:".padEnd(18)}${"Value:".padEnd(14)}\n`;
  const rule = `   +${"-".repeat(19)}+${"-".repeat(17)}+${"-".repeat(15)}>\n`;
  const rows = known.map(
    ([name, value]) => ` 1   ${name.padEnd(19)} ${typeName(value).padEnd(17)} ${toText(value).padEnd(15)}\n`,
  );
  runtime.host.print(`${head}${rule}${rows.join("")}\n`);
  return null;
}

export const PRINTING: readonly Builtin[] = [
  printer("print", "Writes the values, with six significant digits."),
  printer("println", "Writes the values and ends the line."),
  printer("print_spaced", "Writes the values with a separator between them, or in columns of a width."),
  printer(
    "println_spaced",
    "Writes the values with a separator between them, or in columns of a width, and ends the line.",
  ),
  {
    signature: "print_symbol_table()",
    help: "Writes the name, type and value of each variable of this function.",
    effect: "shows",
    compile:
      (_, { slots, runtime }: Scope) =>
      (frame: Frame) =>
        printVariables(
          [...slots].map(([name, slot]) => [name, frame[slot]] as const),
          runtime,
        ),
  },
  {
    signature: "print_special_table()",
    help: "Writes the name, type and value of each $parameter and @constant.",
    effect: "shows",
    run: (_, runtime) =>
      printVariables(
        [...runtime.globals].map(([name, { value }]) => [name, value] as const),
        runtime,
      ),
  },
  {
    signature: "copyright()",
    help: "Writes who designed the language.",
    effect: "shows",
    run(_, runtime) {
      const credit = "LQX was designed by Martin Mroz and Greg Franks at Carleton University.\n";
      if (runtime.shows([]))
        runtime.host.print(`${credit}This interpreter is part of Strata, under the MIT licence.\n`);
      return null;
    },
  },
];
