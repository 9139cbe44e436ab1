import type { Outcome } from "../../engine/outcome";
import type { Diagnostic } from "../../model/diagnostic";

export const SET_BY_PROGRAM: Diagnostic = {
  severity: "note",
  code: "set-by-program",
  message: "This model's program supplies its numbers. Run it, or give its parameters default values.",
};

/** Whether the solver refused only for want of numbers. If the checks pass, the model's program sets them all. */
export function lacksOnlyNumbers({ diagnostics }: Outcome): boolean {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return errors.length > 0 && errors.every(({ code }) => code === "unbound-value");
}
