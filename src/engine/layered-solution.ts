import { type Diagnostic, ModelError } from "../model/diagnostic";
import type { Network } from "../model/network";
import { layeringFor } from "../solver/flat";
import type { RequestGraph } from "../solver/graph";
import { LayeredSolver } from "../solver/layered";
import { unsupportedParts } from "../solver/support";
import { layeredWarnings } from "../solver/warnings";
import { simulateLayer } from "./simulate-layer";

export function requireLayers(network: Network): void {
  const unsupported = unsupportedParts(network);
  if (unsupported.length > 0) throw new ModelError(unsupported);
}

/** The solved request graph, by the methods that the model's pragmas choose. Throws a ModelError if there is none. */
export function solvedGraph(network: Network, notes: Diagnostic[]): RequestGraph {
  requireLayers(network);
  const chosen = layeringFor(network, simulateLayer);
  const solver = new LayeredSolver(network, chosen);
  const convergence = solver.solve(false);
  if (solver.overloads.length > 0) throw new ModelError([{ ...solver.overloads[0], severity: "error" }]);
  notes.push(...layeredWarnings(solver, chosen, convergence));
  return solver.graph;
}
