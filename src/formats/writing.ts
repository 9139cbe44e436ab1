import type { Diagnostic } from "../model/diagnostic";

export interface Written {
  readonly text: string;
  /** What the format cannot hold, or holds in a form that only Strata reads. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface WriteOptions {
  /**
   * Who reads the text, where the schema, lqns and people want different things. By default it follows the
   * schema and runs in lqns as far as both can be had. `lqns` spells preemptive priority as lqns does, against
   * the schema. `editor` leaves out what only lqns needs: stand-in quanta, and aliases for names.
   */
  readonly audience?: "lqns" | "editor";
}
