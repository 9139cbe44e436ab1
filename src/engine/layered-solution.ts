import { type Diagnostic, ModelError, modelError } from "../model/diagnostic";
import type { Network } from "../model/network";
import { layeringFor } from "../solver/flat";
import { nameOf } from "../solver/flat/submodel";
import type { RequestGraph } from "../solver/graph";
import { LayeredSolver } from "../solver/layered";
import { unsupportedParts } from "../solver/support";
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
  const { converged } = solver.solve(false);
  const overloaded = solver.graph.stations.find(
    ({ busy, servers, capacity }) => capacity === Infinity && busy >= servers,
  );
  if (overloaded) {
    const element = { kind: overloaded.kind, name: nameOf(network, overloaded) };
    throw modelError(
      "overloaded",
      `Open arrivals overload ${element.kind} "${element.name}", so there is no steady state.`,
      element,
    );
  }
  if (solver.graph.visits.some(({ flow, wait }) => Number.isNaN(flow + wait))) {
    throw modelError("no-solution", "The layered solver found no solution of this model. Simulate it instead.");
  }
  notes.push(...chosen.diagnostics());
  if (!converged)
    notes.push({
      severity: "warning",
      code: "not-converged",
      message: "The layered solution did not converge, so these figures may be far off.",
    });
  return solver.graph;
}
