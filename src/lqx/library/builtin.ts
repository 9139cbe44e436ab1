import { badArgument, LqxError, placed } from "../errors";
import { type Evaluate, mismatch } from "../runtime/operators";
import type { Runtime } from "../runtime/runtime";
import type { Scope } from "../runtime/scope";
import { LqxArray, unknownAmong, type Value } from "../runtime/values";
import type { Call } from "../syntax/tree";

interface Described {
  /** As `pow(base: number, exponent: number): number`. Arguments are checked against it, and the editor shows it. */
  readonly signature: string;
  readonly help: string;
  /** Absent when it only computes a value. One that `shows` prints or plots; one that `changes` does anything else. */
  readonly effect?: "shows" | "changes";
}

export type Builtin = Described &
  (
    | { run(args: Value[], runtime: Runtime, call: Call): Value }
    /** For those that assign their arguments or read the caller's variables. */
    | { compile(call: Call, scope: Scope): Evaluate }
  );

export interface Signature {
  readonly name: string;
  /** As written, such as `base: number`. */
  readonly parameters: readonly string[];
  readonly least: number;
  readonly most: number;
  readonly returns?: string;
}

export function nameOf({ signature }: Builtin): string {
  return signature.slice(0, signature.indexOf("("));
}

export function signatureOf(builtin: Builtin): Signature {
  const [, list, returns] = /\((.*)\)(?:: (\w+))?$/.exec(builtin.signature) ?? [];
  const parameters = list ? list.split(", ") : [];
  const least = parameters.filter((parameter) => !/\?|\.\.\./.test(parameter)).length;
  return {
    name: nameOf(builtin),
    parameters,
    least,
    most: list.includes("...") ? Infinity : parameters.length,
    returns,
  };
}

/** What is wrong with calling a function of this signature with so many arguments, if anything. */
export function countFault(
  { name, least, most }: Pick<Signature, "name" | "least" | "most">,
  count: number,
): string | undefined {
  if (count >= least && count <= most) return undefined;
  const wanted = least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  return `${name}() takes ${wanted} argument${/\b1$/.test(wanted) ? "" : "s"}, but has ${count} here.`;
}

interface TypeCheck {
  readonly words: string;
  accepts(value: Value): boolean;
}

const TYPES: Readonly<Record<string, TypeCheck>> = {
  number: { words: "a number", accepts: (value) => typeof value === "number" },
  string: { words: "a string", accepts: (value) => typeof value === "string" },
  boolean: { words: "true or false", accepts: (value) => typeof value === "boolean" },
  array: { words: "an array", accepts: (value) => value instanceof LqxArray },
};

export function compileBuiltin(builtin: Builtin, call: Call, scope: Scope): Evaluate {
  const signature = signatureOf(builtin);
  const fault = countFault(signature, call.args.length);
  if (fault) {
    return () => {
      throw new LqxError("lqx-call", fault, call.at);
    };
  }
  const evaluate = "compile" in builtin ? builtin.compile(call, scope) : checked(builtin, signature, call, scope);
  return (frame) => {
    try {
      return evaluate(frame);
    } catch (error) {
      throw placed(error, call.at);
    }
  };
}

function checked(
  builtin: Extract<Builtin, { run: unknown }>,
  signature: Signature,
  call: Call,
  scope: Scope,
): Evaluate {
  const { runtime } = scope;
  const args = call.args.map((arg) => scope.expression(arg));
  const checks = call.args.map((_, index): TypeCheck | undefined => TYPES[signature.parameters[index]?.split(": ")[1]]);
  // Arrays may hold what a shard does not know; any other function of an unknown is unknown.
  const passesUnknown = runtime.solutions.share && !builtin.effect && !call.name.startsWith("array_");
  return (frame) => {
    const values = args.map((arg) => arg(frame));
    const unknown = passesUnknown && unknownAmong(values);
    if (unknown) return unknown;
    for (let index = 0; index < values.length; index++) {
      const check = checks[index];
      if (check && !check.accepts(values[index])) throw mismatch(call.args[index], values[index], check.words);
    }
    return builtin.run(values, runtime, call);
  };
}

/** A function of numbers. */
export function numeric(signature: string, help: string, apply: (...values: number[]) => Value): Builtin {
  return { signature, help, run: (args) => apply(...(args as number[])) };
}

export function demand(holds: boolean, message: string): void {
  if (!holds) throw badArgument(message);
}

/** The items of an options map by key, after checking the keys and the types of their values. */
export function optionsOf<Types extends Record<string, "number" | "string" | "boolean" | "any">>(
  map: Value,
  types: Types,
): { [Key in keyof Types]?: { number: number; string: string; boolean: boolean; any: Value }[Types[Key]] } {
  const entries = map instanceof LqxArray ? map.entries() : [];
  for (const [key, value] of entries) {
    const known = typeof key === "string" && Object.hasOwn(types, key);
    demand(known, `There is no option "${String(key)}". The options are ${Object.keys(types).join(", ")}.`);
    const check: TypeCheck | undefined = TYPES[types[key as string]];
    demand(!check || check.accepts(value), `The option "${String(key)}" must be ${check?.words}.`);
  }
  return Object.fromEntries(entries);
}
