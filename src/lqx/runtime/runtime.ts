import type { Model } from "../../model/model";
import { Elements } from "../bindings/elements";
import { Solutions, type SolutionsOptions } from "../bindings/solutions";
import type { ProgramDiagnostic } from "../errors";
import type { Host, OutputFile } from "../host";
import { Random } from "../library/random";
import { RowGatherer } from "./rows";
import { dependence, typeNumber, unknownAmong, type Value } from "./values";
import { WordReader } from "./words";

export interface Global {
  value: Value;
}

/** Loop turns and calls between two pulses of the host. */
const PULSE = 2048;

export const CONSTANTS: Readonly<Record<string, number>> = {
  "@infinity": Infinity,
  "@type_un": -typeNumber(undefined),
  "@type_boolean": -typeNumber(true),
  "@type_double": -typeNumber(0),
  "@type_string": -typeNumber(""),
  "@type_null": -typeNumber(null),
};

/** The state of one run of a program, but for its functions' variables. */
export class Runtime {
  readonly globals = new Map<string, Global>();
  readonly solutions: Solutions;
  readonly elements: Elements;
  readonly random: Random;
  readonly rows?: RowGatherer;
  readonly input: WordReader;
  readonly openFiles = new Set<OutputFile>();
  /** The tables that `plot` has begun. */
  readonly plotted = new Set<string>();
  /** The value of the `return` that is unwinding. */
  returned: Value = null;
  depth = 0;
  private untilPulse = PULSE;
  private readonly reported = new Set<string>();

  constructor(
    model: Model,
    readonly host: Host,
    options: SolutionsOptions,
  ) {
    for (const [name, value] of Object.entries(CONSTANTS)) this.global(name).value = value;
    for (const { name, value } of model.parameters) this.global(name).value = value;
    for (const [name, value] of Object.entries(options.bindings ?? {})) this.global(name).value = value;
    this.solutions = new Solutions(model, this, options);
    this.elements = new Elements(model, this.solutions);
    this.random = new Random(options.simulation?.seed ?? 1);
    this.rows = host.tables && new RowGatherer(host.tables, this.solutions);
    this.input = new WordReader(() => host.files.readInput());
  }

  global(name: string): Global {
    const global = this.globals.get(name) ?? { value: undefined };
    this.globals.set(name, global);
    return global;
  }

  tick(): void {
    if (--this.untilPulse > 0) return;
    this.untilPulse = PULSE;
    this.host.pulse?.();
  }

  /** Reports a matter once, however many solutions of a sweep raise it. */
  reportOnce(key: string, diagnostic: ProgramDiagnostic): void {
    if (!this.reported.has(key)) this.host.report(diagnostic);
    this.reported.add(key);
  }

  /** Whether these values are to be shown now. In a shard they must come from the present solution alone. */
  shows(values: readonly Value[]): boolean {
    const { solutions } = this;
    if (!solutions.share) return true;
    if ((unknownAmong(values)?.since ?? Infinity) < solutions.count) {
      throw dependence("it uses a result after it has begun another solution");
    }
    return solutions.owns(solutions.count);
  }
}
