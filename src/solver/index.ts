import { describeProgress, solveChain } from "../markov";
import { type Diagnostic, ModelError } from "../model/diagnostic";
import type { Network } from "../model/network";
import { EXACT_MVA, type Results } from "../model/results";
import { withGuardFigures } from "./decisions/report";
import { type ChosenLayering, layeringFor } from "./flat";
import type { Simulate } from "./flat/as-model";
import { idlePragmasWithoutLayers } from "./flat/idle-pragmas";
import { reportLayers } from "./flat/report";
import { LayeredSolver } from "./layered";
import { solveAsProductForm } from "./product-form";
import { isQueueLimitMethod, solveQueueLimit } from "./queue-limit";
import { reportFigures } from "./report";
import { completedBy, mayBeSmall, solveSmallChain } from "./small-chain";
import { unsupportedParts } from "./support";
import { shapeOf } from "./unfold";
import { layeredWarnings } from "./warnings";

/**
 * Solves one Network again and again, at whatever numbers it holds. `equalSteps` counts the last steps by which the
 * parameters have moved alike. Throws a ModelError when it cannot.
 */
export type Solver = (equalSteps: number) => Results;

export interface SolverOptions {
  /**
   * A sweep keeps to one method, so that its curves have no steps. `resizing` is a sweep that changes the numbers
   * of users, threads or calls, and with them the size of a chain.
   */
  readonly use: "single" | "sweep" | "resizing";
  /** Begin every solution afresh. */
  readonly cold: boolean;
  readonly simulateLayer: Simulate;
  readonly onProgress?: (text: string) => void;
}

/** States of a chain that is solved in place of the layers: tens of milliseconds once, or a few for each point of a sweep. */
const SMALL_CHAIN = { single: 2500, sweep: 200, resizing: 0 };
/** States of a chain that is solved where the layers have no method. */
const LAST_RESORT = 200_000;

function byLayers(network: Network, chosen: ChosenLayering, cold: boolean, mayBeExact: boolean): Solver {
  let solver: LayeredSolver | undefined;
  let shape = "";
  return (equalSteps) => {
    const nextShape = shapeOf(network);
    if (!solver || shape !== nextShape) solver = new LayeredSolver(network, chosen);
    shape = nextShape;
    const convergence = solver.solve(!cold, equalSteps);
    const isExact = mayBeExact && solveAsProductForm(solver.graph);
    const diagnostics = layeredWarnings(solver, chosen, isExact ? { ...convergence, converged: true } : convergence);
    const figures = withGuardFigures(network, solver.guarded, reportFigures(solver.graph, solver.bounds));
    const results: Results = {
      engine: "solver",
      ...reportLayers(network, solver.layers),
      ...convergence,
      ...figures,
      diagnostics,
    };
    return isExact ? { ...results, method: EXACT_MVA, converged: true, residual: 0 } : results;
  };
}

function withoutLayers(network: Network, solver: Solver): Solver {
  return (equalSteps) => {
    const results = solver(equalSteps);
    return { ...results, diagnostics: [...idlePragmasWithoutLayers(network), ...results.diagnostics] };
  };
}

/** For locks and joins across entries, which only a chain can follow. */
function byChainAlone(network: Network, unsupported: readonly Diagnostic[]): Solver {
  return () => {
    const results = solveSmallChain(network, LAST_RESORT, true);
    if (!results) throw new ModelError(unsupported);
    return results;
  };
}

/** The most exact method that is quick. The first solution decides for all that follow. */
function byBestMethod(network: Network, layered: Solver, maxStates: number): Solver {
  let isSmall: boolean | undefined;
  return (equalSteps) => {
    const results = layered(equalSteps);
    // Where nothing arrives, a chain stands still and has no times to give.
    if (results.method === EXACT_MVA || results.tasks.every(({ throughput }) => throughput.value === 0)) return results;
    if (isSmall === undefined && !mayBeSmall(network, maxStates)) isSmall = false;
    if (isSmall === false || results.diagnostics.some(({ code }) => code === "overloaded")) return results;
    const exact = solveSmallChain(network, isSmall ? LAST_RESORT : maxStates, false);
    isSmall ??= exact !== undefined;
    if (!exact) return results;
    const notes = results.diagnostics.filter(({ code }) => code !== "not-converged");
    return { ...completedBy(network, exact, results), diagnostics: [...notes, ...exact.diagnostics] };
  };
}

/** Picks the method that the Network's pragmas ask for. */
export function solverFor(network: Network, { use, cold, simulateLayer, onProgress }: SolverOptions): Solver {
  const method = network.pragmas.method?.toLowerCase() ?? "auto";
  if (method === "exact") {
    return withoutLayers(network, () =>
      solveChain(network, { onProgress: onProgress && ((progress) => onProgress(describeProgress(progress))) }),
    );
  }
  if (isQueueLimitMethod(method)) return withoutLayers(network, () => solveQueueLimit(network, method));
  const chosen = layeringFor(network, simulateLayer);
  const unsupported = unsupportedParts(network);
  if (unsupported.length > 0) {
    if (method !== "auto") throw new ModelError(unsupported);
    return withoutLayers(network, byChainAlone(network, unsupported));
  }
  const isFree = method === "auto" && !chosen.hasMethods;
  const layered = byLayers(network, chosen, cold, isFree && use === "single");
  return isFree && SMALL_CHAIN[use] > 0 ? byBestMethod(network, layered, SMALL_CHAIN[use]) : layered;
}
