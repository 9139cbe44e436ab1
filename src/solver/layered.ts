import { type Diagnostic, ModelError, modelError } from "../model/diagnostic";
import type { Network } from "../model/network";
import { Anderson } from "./anderson";
import type { GuardedQueue } from "./decisions/guarded-queue";
import { type Convergence, type Iteration, iterate } from "./fixed-point";
import type { RequestGraph, Station } from "./graph";
import { updateHoldingTimes } from "./holding";
import { defaultLayers, type Layer, type LayerContext, type Unknown } from "./layer";
import { boundPopulations, loadNumbers, sizesOf } from "./load";
import { describeOverload, isHarmless, isRunaway } from "./overload";
import { queueingOf, StationQueues } from "./queues";
import { Restart } from "./restart";
import { updateFlows } from "./traffic";
import { type Unfolding, unfold } from "./unfold";

export interface LayeredOptions {
  readonly layering?: (context: LayerContext) => Layer[];
  readonly unfolding?: Unfolding;
}

const TOLERANCE = 1e-6;
const ITERATION_LIMIT = 240;
const UPWARD_LAYERS = 40;

/** The fixed point between the layers of one Network. It can be solved again after the Network's numbers change. */
export class LayeredSolver implements Iteration {
  readonly graph: RequestGraph;
  readonly layers: readonly Layer[];
  /** For each entry, its throughput if nothing ever queued. */
  readonly bounds: number[] = [];
  /** Warnings of the tasks that are overloaded without holding anyone up. Their waits are infinite. */
  overloads: Diagnostic[] = [];
  private readonly layerUnknowns: Unknown[] = [];
  private unknowns: Unknown[];
  private queues: StationQueues;
  private queueing: string;
  /** The share of the users that take part. */
  private load = 1;
  private sizes: number[];
  private readonly restart = new Restart();
  private readonly anderson = new Anderson();

  constructor(network: Network, { layering = defaultLayers, unfolding }: LayeredOptions = {}) {
    this.graph = unfold(network, unfolding);
    loadNumbers(this.graph);
    boundPopulations(this.graph);
    this.sizes = sizesOf(this.graph);
    this.queueing = queueingOf(this.graph);
    this.queues = new StationQueues(this.graph);
    const solveStation = (station: Station): void => this.queues.solve(station);
    this.layers = layering({ graph: this.graph, solveStation, unknowns: this.layerUnknowns });
    this.unknowns = [...this.layerUnknowns, ...this.queues.unknowns];
  }

  get guarded(): readonly GuardedQueue[] {
    return this.queues.guarded;
  }

  /**
   * Solves at the Network's current numbers: from the last solutions if `warm`, or else from no waiting at all.
   * Throws a ModelError if there is no steady state.
   */
  solve(warm: boolean, equalSteps = 0): Convergence {
    const { graph, restart, anderson } = this;
    loadNumbers(graph);
    const sizes = sizesOf(graph);
    if (sizes.length !== this.sizes.length || sizes.some((size, index) => size !== this.sizes[index])) {
      this.sizes = sizes;
      boundPopulations(graph);
      this.resizeQueues();
    }
    this.measureScales();
    if (!warm) restart.forget();
    if (!warm || equalSteps < 2) anderson.forget();
    const wasWarm = restart.isWarm;
    let convergence = iterate(this, restart.guess(this.size, equalSteps), anderson, TOLERANCE, ITERATION_LIMIT);
    if (!convergence.converged && wasWarm) return this.solve(false);
    if (!convergence.converged && !this.isHopeless()) convergence = this.creepUp(convergence.iterations);
    if (convergence.converged) restart.remember(this.read());
    else restart.forget();
    const overloads = graph.stations
      .filter((station) => isRunaway(graph, station))
      .map((station) => describeOverload(graph, station));
    if (this.isHopeless()) throw new ModelError(overloads.slice(0, 1));
    this.overloads = overloads.map((overload) => ({ ...overload, severity: "warning" }));
    if (Number.isNaN(convergence.residual)) {
      throw modelError("no-solution", "The layered solver found no solution of this model. Simulate it instead.");
    }
    updateHoldingTimes(graph);
    updateFlows(graph);
    if (overloads.length === 0) return convergence;
    restart.forget();
    for (const visit of graph.visits) if (visit.station.throttle < 1) visit.wait = Infinity;
    return { ...convergence, converged: false };
  }

  /** Follows the solution from a light load up to the true one, where a search from nothing does not find it. */
  private creepUp(spent: number): Convergence {
    let point: Float64Array = new Float64Array(this.size);
    let iterations = spent;
    for (const load of [0.3, 0.5, 0.65, 0.8, 0.9, 0.95]) {
      this.load = load;
      iterations += iterate(this, point, new Anderson(), 1e-3, ITERATION_LIMIT / 8).iterations;
      point = this.read();
    }
    this.load = 1;
    const last = iterate(this, point, new Anderson(), TOLERANCE, ITERATION_LIMIT);
    return { ...last, iterations: iterations + last.iterations };
  }

  isHopeless(): boolean {
    return this.graph.stations.some((station) => isRunaway(this.graph, station) && !isHarmless(this.graph, station));
  }

  private get size(): number {
    return 2 * (this.graph.visits.length + this.graph.stations.length) + this.unknowns.length;
  }

  private resizeQueues(): void {
    const queueing = queueingOf(this.graph);
    if (queueing === this.queueing) {
      this.queues.countCopies();
      return;
    }
    this.queueing = queueing;
    this.anderson.forget();
    this.queues = new StationQueues(this.graph);
    this.unknowns = [...this.layerUnknowns, ...this.queues.unknowns];
  }

  private measureScales(): void {
    const { graph } = this;
    for (const visit of graph.visits) visit.wait = 0;
    for (const station of graph.stations) station.throttle = 1;
    for (const unknown of this.unknowns) unknown.value = 0;
    updateHoldingTimes(graph);
    for (const station of graph.stations) {
      let total = 0;
      for (const visit of station.visits) total += visit.holding;
      station.scale = total > 0 ? total / station.visits.length : 1;
    }
    for (const queue of this.guarded) queue.assumeFastest();
    if (this.guarded.length > 0) updateHoldingTimes(graph);
    this.bounds.length = graph.network.entries.count;
    this.bounds.fill(0);
    for (const { entry, station, holding } of graph.services) {
      const think = station.isUsers ? graph.network.tasks.thinkTime[station.index] : 0;
      if (station.isUsers && think + station.services.reduce((sum, service) => sum + service.holding, 0) === 0) {
        const name = graph.network.tasks.name[station.index];
        const message = `The users of task "${name}" spend no time on anything, so they would make endless requests. Give them a think time or a demand.`;
        throw modelError("no-time", message, { kind: "task", name });
      }
      this.bounds[entry] = station.servers / (think + holding);
    }
  }

  step(isThorough: boolean): void {
    const { graph } = this;
    updateHoldingTimes(graph);
    updateFlows(graph, this.load);
    this.queues.anticipate();
    for (const layer of this.layers) layer.solve();
    // On the way back up, each layer meets the holding times that those below it have just caused.
    for (let index = this.layers.length - 2; isThorough && index >= 0; index--) {
      if (index < this.layers.length - UPWARD_LAYERS) break;
      updateHoldingTimes(graph);
      this.layers[index].solve();
    }
  }

  /** Unknowns are taken as ln(1 + value / scale): relative when large, absolute when they do not matter. */
  read(): Float64Array {
    const { visits, stations } = this.graph;
    const point = new Float64Array(this.size);
    let at = 0;
    for (const { wait, extraSpread, station } of visits) {
      point[at++] = Math.log1p(wait / station.scale);
      point[at++] = extraSpread > 0 ? 0.1 * Math.log1p(extraSpread / station.scale) : 0;
    }
    for (const station of stations) {
      point[at++] = 0.1 * Math.log1p(station.waitSpread / station.scale);
      point[at++] = 0.1 * Math.log1p(station.company);
    }
    for (const { value, scale } of this.unknowns) point[at++] = Math.log1p(value / scale);
    return point;
  }

  write(point: Float64Array): void {
    let at = 0;
    for (const visit of this.graph.visits) {
      visit.wait = visit.station.scale * Math.expm1(point[at++]);
      const extra = point[at++];
      visit.extraSpread = extra > 0 ? visit.station.scale * Math.expm1(10 * extra) : 0;
    }
    for (const station of this.graph.stations) {
      station.waitSpread = station.scale * Math.expm1(10 * point[at++]);
      station.company = Math.expm1(10 * point[at++]);
    }
    for (const unknown of this.unknowns) unknown.value = unknown.scale * Math.expm1(point[at++]);
  }
}
