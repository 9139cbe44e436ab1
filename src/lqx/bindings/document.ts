import { LqxError } from "../errors";
import { describeValue, LqxObject, type Value } from "../runtime/values";
import { noSuchAttribute } from "./element";
import type { Solutions, Solved } from "./solutions";

const seconds = (solved: Solved): number => solved.milliseconds / 1000;
const iterations = ({ results }: Solved): number => results.iterations ?? results.simulation?.replications ?? 0;

const FACTS: Readonly<Record<string, readonly [help: string, read: (solved: Solved) => number | boolean]>> = {
  valid: ["Whether the latest solution converged", (solved) => solved.results.converged],
  iterations: ["Iterations of the solver, or replications of the simulator", iterations],
  steps: ["Layers solved, over all iterations", (solved) => iterations(solved) * (solved.results.layers?.length ?? 1)],
  waits: ["Waits of calls computed, over all iterations", (solved) => iterations(solved) * solved.results.calls.length],
  elapsed_time: ["Seconds that the latest solution took", seconds],
  user_cpu_time: ["The same as elapsed_time", seconds],
  system_cpu_time: ["Always 0, since a solution makes no system calls", () => 0],
};

/** What a program may assign, with the default of lqns and, for a setting of the solver, its field in the Model. */
const SETTINGS = {
  conv_val: ["The solver's convergence value", 1e-5, "convergence"],
  it_limit: ["The solver's iteration limit", 50, "iterationLimit"],
  underrelax_coeff: ["The solver's underrelaxation", 0.9, "underrelaxation"],
  print_int: ["The print interval of lqns", 10, "printInterval"],
  spex_convergence: ["The change below which a SPEX convergence loop ends", 0.001],
  spex_it_limit: ["The most repeats of a SPEX convergence loop; 0 for no limit", 50],
  spex_underrelax_coeff: ["The weight of the new value in a SPEX convergence loop", 0.7],
} as const;

type Setting = keyof typeof SETTINGS;

/** The manual of lqns names these differently from its program. */
const ALIASES: Readonly<Record<string, Setting>> = {
  convergence: "conv_val",
  print_convergence: "spex_convergence",
  print_underrelaxation: "spex_underrelax_coeff",
};

export const DOCUMENT_HELP: Readonly<Record<string, string>> = {
  invocation: "The number of solutions so far",
  ...Object.fromEntries(Object.entries(FACTS).map(([name, [help]]) => [name, help])),
  ...Object.fromEntries(Object.entries(SETTINGS).map(([name, [help]]) => [name, `${help}. It can be assigned`])),
  ...Object.fromEntries(Object.entries(ALIASES).map(([name, setting]) => [name, `The same as ${setting}`])),
};

function settingNamed(attribute: string): Setting | undefined {
  if (Object.hasOwn(SETTINGS, attribute)) return attribute as Setting;
  return Object.hasOwn(ALIASES, attribute) ? ALIASES[attribute] : undefined;
}

export class DocumentObject extends LqxObject {
  readonly typeId = 20;
  readonly noun = "the document";
  private readonly assigned = new Map<Setting, number>();

  constructor(private readonly solutions: Solutions) {
    super();
  }

  text(): string {
    return "Document()";
  }

  override get(attribute: string): Value {
    const setting = settingNamed(attribute);
    if (setting) {
      const [, otherwise, field] = SETTINGS[setting];
      return this.assigned.get(setting) ?? (field && this.solutions.setting(field)) ?? otherwise;
    }
    if (attribute === "invocation") return this.solutions.count;
    if (!Object.hasOwn(FACTS, attribute)) {
      throw new LqxError("lqx-attribute", noSuchAttribute(this.noun, attribute, Object.keys(DOCUMENT_HELP)));
    }
    const solved = this.solutions.current();
    if (typeof solved === "number") return attribute === "valid" ? false : solved;
    return solved instanceof LqxObject ? solved : FACTS[attribute][1](solved);
  }

  override set(attribute: string, value: Value): void {
    const setting = settingNamed(attribute);
    if (!setting)
      throw new LqxError("lqx-attribute", `The attribute "${attribute}" of the document cannot be assigned.`);
    if (typeof value !== "number" || !(value >= 0)) {
      throw new LqxError("lqx-type", `${attribute} must be a number of 0 or more, not ${describeValue(value)}.`);
    }
    this.assigned.set(setting, value);
    const [, , field] = SETTINGS[setting];
    if (field) this.solutions.changeSetting(field, value);
  }
}
