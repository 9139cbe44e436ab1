import type { Analysis } from "../model/analyses";
import { type Diagnostic, ModelError } from "../model/diagnostic";
import type { Layering, LayerMethod } from "../model/methods";
import type { Model } from "../model/model";
import type { Network } from "../model/network";
import { type Discipline, isOpen, sum } from "../queueing/network";
import { layeringFor } from "../solver/flat";
import type { Choices } from "../solver/flat/choices";
import { FlatLayer, whyNotLayer } from "../solver/flat/flat-layer";
import { methodsWith } from "../solver/flat/methods";
import { buildSubmodel, type Submodel } from "../solver/flat/submodel";
import type { Visit } from "../solver/graph";
import type { Layer } from "../solver/layer";
import { LayeredSolver } from "../solver/layered";
import { type AnalysisOptions, analyse } from "./analysis";
import { requireLayers } from "./layered-solution";
import { simulateLayer } from "./simulate-layer";

/** A layer in one iteration: what it was given by the other layers, and the waits that it gave back. */
export interface LayerStep {
  readonly iteration: number;
  /** An open client has an infinite population and an arrival rate. */
  readonly clients: readonly {
    readonly name: string;
    readonly population: number;
    readonly thinkTime: number;
    readonly arrivalRate?: number;
  }[];
  readonly servers: readonly {
    readonly kind: "task" | "processor";
    readonly name: string;
    readonly servers: number;
    readonly discipline: Discipline;
    /** Indices of the clients that visit it. */
    readonly clients: readonly number[];
    /** Means over its requests. */
    readonly service: number;
    readonly wait: number;
    readonly busy: number;
  }[];
}

export interface TracedLayer {
  /** What its own pragma chooses, if it has one. */
  readonly chosen?: LayerMethod;
  /** What solved it, for people. */
  readonly method: string;
  /** Why each method that does not fit cannot solve it, as a clause that follows "because". */
  readonly unfit: Readonly<Partial<Record<LayerMethod, string>>>;
  /** Milliseconds in all iterations. */
  readonly elapsed: number;
  /** The largest change of a wait in each iteration, as a share of that request's time at its server. */
  readonly changes: readonly number[];
  /** The first iterations and the last. */
  readonly steps: readonly LayerStep[];
}

export interface LayerTrace {
  readonly layering: Layering;
  /** For the layers without a choice of their own. */
  readonly method: LayerMethod;
  readonly converged: boolean;
  readonly layers: readonly TracedLayer[];
}

/** Servers, over all iterations, whose numbers are kept. */
const MOST_KEPT = 4000;

/** Watches a layer being solved. */
class Watch implements Layer {
  readonly changes: number[] = [];
  readonly steps: LayerStep[] = [];
  readonly stations: Layer["stations"];
  elapsed = 0;
  submodel: Submodel | undefined;
  afterSolving: (() => void) | undefined;
  private latest: { change: number; step: LayerStep } | undefined;

  constructor(
    readonly layer: Layer,
    private readonly network: Network,
    private readonly choices: Choices,
  ) {
    this.stations = layer.stations;
  }

  get method(): string {
    return this.layer.method;
  }

  solve(): void {
    const { network, stations } = this;
    const submodel = buildSubmodel(network, stations, this.choices);
    const visits = submodel.visits.flat();
    const before = visits.map((visit) => visit.wait);
    const started = performance.now();
    this.layer.solve();
    this.elapsed += performance.now() - started;
    this.submodel = submodel;
    const moved = ({ wait, holding }: Visit, i: number): number =>
      Math.abs(wait - before[i]) / (Math.max(wait, before[i]) + holding) || 0;
    this.latest = {
      change: visits.map(moved).reduce((most, change) => Math.max(most, change), 0),
      step: this.stepOf(submodel),
    };
    this.afterSolving?.();
  }

  /** A layer may be solved again on the way back up. Its step of an iteration is the one on the way down. */
  endIteration(): void {
    if (!this.latest) return;
    const { tasks, processors } = this.network;
    this.changes.push(this.latest.change);
    if (this.steps.length > MOST_KEPT / (tasks.count + processors.count)) this.steps.pop();
    this.steps.push(this.latest.step);
  }

  private stepOf({ network, visits }: Submodel): LayerStep {
    const flows = network.stations.flatMap((station) => station.flows);
    return {
      iteration: this.changes.length + 1,
      clients: network.chains.map((chain, k) => ({
        ...chain,
        arrivalRate: isOpen(chain) ? sum(flows.map((flow) => (flow.chain === k ? flow.visits : 0))) : undefined,
      })),
      servers: network.stations.map(({ name, servers, discipline, flows: own }, m) => {
        const flow = sum(visits[m].map((visit) => visit.flow));
        const over = (time: "holding" | "wait"): number => sum(visits[m].map((visit) => visit.flow * visit[time]));
        const clients = [...new Set(own.map(({ chain }) => chain))];
        return {
          kind: this.stations[m].kind,
          name,
          servers,
          discipline,
          clients,
          service: over("holding") / flow || 0,
          wait: over("wait") / flow || 0,
          busy: over("holding"),
        };
      }),
    };
  }
}

/** Solves a model by layers, and tells what each layer was given and gave back in each iteration. */
export function traceLayers(model: Model, options: AnalysisOptions = {}): Analysis<LayerTrace> {
  return analyse(model, options, (network, notes): LayerTrace => {
    requireLayers(network);
    const chosen = layeringFor(network, simulateLayer);
    const { choices } = chosen;
    let watches: Watch[] = [];
    const { converged } = new LayeredSolver(network, {
      ...chosen,
      layering(context) {
        watches = chosen.layering(context).map((layer) => new Watch(layer, network, choices));
        const bottom = watches.at(-1);
        if (bottom)
          bottom.afterSolving = () => {
            for (const watch of watches) watch.endIteration();
          };
        return watches;
      },
    }).solve(false);
    notes.push(...saidOrThrown(chosen.diagnostics));
    const methods = Object.entries(methodsWith(simulateLayer));
    const layers = watches.map(({ layer, method, elapsed, changes, steps, submodel }, index): TracedLayer => {
      const reasons = methods.map(([name, candidate]) => [name, submodel && whyNotLayer(candidate, submodel.network)]);
      // Some refusals show only when the method runs.
      if (layer instanceof FlatLayer) reasons.push([layer.chosen, layer.refusal]);
      return {
        chosen: choices.byLayer.get(index + 1),
        method,
        unfit: Object.fromEntries(reasons.filter(([, reason]) => reason)),
        elapsed,
        changes,
        steps,
      };
    });
    return { layering: choices.layering, method: choices.method, converged, layers };
  });
}

/** A method that fits no layer is an error, but the layers are still there to be shown. */
function saidOrThrown(diagnostics: () => Diagnostic[]): readonly Diagnostic[] {
  try {
    return diagnostics();
  } catch (error) {
    if (error instanceof ModelError) return error.diagnostics;
    throw error;
  }
}
