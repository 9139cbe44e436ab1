import type { Diagnostic } from "../model/diagnostic";
import { caveats } from "./caveats";
import { stormWarnings } from "./decisions/report";
import type { Convergence } from "./fixed-point";
import type { ChosenLayering } from "./flat";
import type { LayeredSolver } from "./layered";

/** All that must be said of the solution which the solver holds. */
export function layeredWarnings(solver: LayeredSolver, chosen: ChosenLayering, convergence: Convergence): Diagnostic[] {
  const { graph, guarded, overloads } = solver;
  const warnings = [...chosen.diagnostics(), ...stormWarnings(graph.network, guarded), ...overloads, ...caveats(graph)];
  if (convergence.converged || overloads.length > 0) return warnings;
  const message = `The solution did not converge in ${convergence.iterations} iterations, so its figures may be far off. Simulate the model instead.`;
  return [...warnings, { severity: "warning", code: "not-converged", message }];
}
