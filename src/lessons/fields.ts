import { parse, YAMLError } from "yaml";
import { didYouMean } from "../model/check/suggest";
import type { Bindings } from "../model/expression";
import type { Model } from "../model/model";
import { LessonError } from "./lesson";

export function failAt(line: number, message: string): never {
  throw new LessonError(`Line ${line}: ${message}`);
}

/** The YAML of a block that opens on `line`. Every value stays text, so that `no` and `1.10` mean what they say. */
export function readYaml(text: string, line: number): unknown {
  try {
    return parse(text, { schema: "failsafe", logLevel: "error", maxAliasCount: 0 });
  } catch (error) {
    const within = error instanceof YAMLError ? (error.linePos?.[0].line ?? 0) : 0;
    const cause = (error as Error).message.replace(/ at line \d+[\s\S]*/, "");
    return failAt(line + within, `${cause}. A text that holds ": " or starts with a sign needs quotes around it.`);
  }
}

/** The fields of one YAML mapping, read with messages that name the place. */
export class Fields {
  private readonly values: ReadonlyMap<string, unknown>;

  constructor(
    mapping: unknown,
    readonly line: number,
    private readonly what: string,
  ) {
    if (typeof mapping !== "object" || !mapping || Array.isArray(mapping))
      failAt(line, `Write ${what} as lines of "name: value".`);
    this.values = new Map(Object.entries(mapping));
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  only(...known: string[]): this {
    for (const name of this.values.keys()) {
      if (known.includes(name)) continue;
      const advice = didYouMean(name, known) || ` Its fields are ${known.join(", ")}.`;
      failAt(this.line, `There is no field "${name}" in ${this.what}.${advice}`);
    }
    return this;
  }

  optional(name: string): string | undefined {
    const value = this.values.get(name);
    if (value === undefined || typeof value === "string") return value?.trim();
    return failAt(this.line, `"${name}" must be a text. Put quotes around it.`);
  }

  text(name: string): string {
    return this.optional(name) || failAt(this.line, `"${name}" is missing from ${this.what}.`);
  }

  /** A list, or a single item. A plain text stands for an item with only the field `main`. */
  items(name: string, main: string): Fields[] {
    return [this.values.get(name) ?? []]
      .flat()
      .map((item) => new Fields(typeof item === "string" ? { [main]: item } : item, this.line, `"${name}"`));
  }

  parameter(name: string, model: Model): string {
    const names = model.parameters.map((parameter) => parameter.name);
    if (!names.includes(name)) failAt(this.line, `The model has no parameter ${name}.${didYouMean(name, names)}`);
    return name;
  }

  bindings(name: string, model: Model): Bindings {
    const given = new Fields(this.values.get(name) ?? {}, this.line, `"${name}"`);
    return Object.fromEntries(
      [...given.values.keys()].map((parameter) => {
        const value = Number(given.text(parameter));
        if (!Number.isFinite(value)) failAt(this.line, `The value of ${parameter} in "${name}" must be a number.`);
        return [this.parameter(parameter, model), value];
      }),
    );
  }
}
