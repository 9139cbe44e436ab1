import { type Diagnostic, ModelError } from "../model/diagnostic";
import type { Network } from "../model/network";
import type { Results } from "../model/results";
import { stormWarnings, withGuardFigures } from "./decisions/report";
import { layeringFor } from "./flat";
import type { Simulate } from "./flat/as-model";
import { reportLayers } from "./flat/report";
import { LayeredSolver } from "./layered";
import { isQueueLimitMethod, solveQueueLimit } from "./queue-limit";
import { reportFigures } from "./report";
import { unsupportedParts } from "./support";
import { shapeOf } from "./unfold";

/** Solves one Network again and again, at whatever numbers it holds. Throws a ModelError when it cannot. */
export type Solver = () => Results;

export function layeredSolver(network: Network, cold: boolean, simulateLayer: Simulate): Solver {
  const method = network.pragmas.method?.toLowerCase();
  if (isQueueLimitMethod(method)) return () => solveQueueLimit(network, method);
  const unsupported = unsupportedParts(network);
  if (unsupported.length > 0) throw new ModelError(unsupported);
  const chosen = layeringFor(network, simulateLayer);
  let solver: LayeredSolver | undefined;
  let shape = "";
  let warm = false;
  return () => {
    const nextShape = shapeOf(network);
    if (!solver || shape !== nextShape) {
      solver = new LayeredSolver(network, chosen);
      shape = nextShape;
      warm = false;
    }
    const convergence = solver.solve(warm);
    warm = convergence.converged && !cold;
    const diagnostics: Diagnostic[] = chosen.diagnostics();
    if (!convergence.converged) {
      diagnostics.push({
        severity: "warning",
        code: "not-converged",
        message: `The solution did not converge in ${convergence.iterations} iterations, so its figures may be far off. Simulate the model instead.`,
      });
    }
    diagnostics.push(...stormWarnings(network, solver.guarded));
    const figures = withGuardFigures(network, solver.guarded, reportFigures(solver.graph, solver.bounds));
    return { engine: "solver", ...reportLayers(network, solver.layers), ...convergence, ...figures, diagnostics };
  };
}
