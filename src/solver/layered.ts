import type { Network } from "../model/network";
import { type Convergence, type Iteration, iterate } from "./fixed-point";
import type { RequestGraph, Station } from "./graph";
import { updateHoldingTimes } from "./holding";
import { defaultLayers, type Layer, type LayerContext, type Unknown } from "./layer";
import { loadNumbers } from "./load";
import { assignBlame } from "./station/blame";
import { Queue, type StationQueue } from "./station/queue";
import { canBlock } from "./station/sources";
import { receiveFlows, updateFlows } from "./traffic";
import { type Unfolding, unfold } from "./unfold";

export interface LayeredOptions {
  readonly layering?: (context: LayerContext) => Layer[];
  readonly unfolding?: Unfolding;
}

const TOLERANCE = 1e-6;
const ITERATION_LIMIT = 400;

/** The fixed point between the layers of one Network. It can be solved again after the Network's numbers change. */
export class LayeredSolver implements Iteration {
  readonly graph: RequestGraph;
  readonly layers: readonly Layer[];
  /** For each layer, the largest relative change of its waits in each iteration, and its time in milliseconds. */
  changes: number[][] = [];
  /** For each entry, its throughput if nothing ever queued. */
  readonly bounds: number[] = [];
  private readonly unknowns: Unknown[] = [];
  private queues: (StationQueue | undefined)[] = [];
  private blocking = "";

  constructor(network: Network, { layering = defaultLayers, unfolding }: LayeredOptions = {}) {
    this.graph = unfold(network, unfolding);
    loadNumbers(this.graph);
    const solveStation = (station: Station): void => this.solveStation(station);
    this.layers = layering({ graph: this.graph, solveStation, unknowns: this.unknowns });
  }

  /** Solves at the Network's current numbers: from the last solution if `warm`, or else from no waiting at all. */
  solve(warm: boolean): Convergence {
    loadNumbers(this.graph);
    this.prepareQueues();
    const start = this.read();
    this.measureScales();
    this.write(warm ? start : start.fill(0));
    this.changes = this.layers.map(() => []);
    const convergence = iterate(this, TOLERANCE, ITERATION_LIMIT);
    updateHoldingTimes(this.graph);
    updateFlows(this.graph);
    return convergence;
  }

  private prepareQueues(): void {
    const { stations, network } = this.graph;
    const blocking =
      stations.map((station) => (canBlock(station) ? "1" : "0")).join("") +
      network.tasks.priority +
      network.entries.priority;
    if (blocking === this.blocking) {
      for (const queue of this.queues) queue?.survey.sources.countCopies(queue.survey.visits);
      return;
    }
    this.blocking = blocking;
    this.queues = stations.map((station) => {
      if (station.isUsers || !canBlock(station)) return undefined;
      return new Queue(network, station);
    });
  }

  private measureScales(): void {
    const { graph } = this;
    for (const visit of graph.visits) visit.wait = 0;
    updateHoldingTimes(graph);
    for (const station of graph.stations) {
      let total = 0;
      for (const visit of station.visits) total += visit.holding;
      station.scale = total > 0 ? total / station.visits.length : 1;
    }
    this.bounds.length = graph.network.entries.count;
    this.bounds.fill(0);
    for (const { entry, station, holding } of graph.services) {
      const think = station.isUsers ? graph.network.tasks.thinkTime[station.index] : 0;
      this.bounds[entry] = station.servers / (think + holding);
    }
  }

  private solveStation(station: Station): void {
    const queue = this.queues[station.id];
    if (queue) {
      queue.solve();
      return;
    }
    for (const visit of station.visits) visit.wait = 0;
    receiveFlows(station, 1);
  }

  step(): void {
    const { graph } = this;
    updateHoldingTimes(graph);
    updateFlows(graph);
    for (const queue of this.queues) queue?.anticipate?.();
    assignBlame(
      graph,
      this.queues.map((queue) => queue?.survey),
    );
    for (const layer of this.layers) layer.solve();
  }

  /** Unknowns are taken as ln(1 + value / scale): relative when large, absolute when they do not matter. */
  read(): Float64Array {
    const { visits, stations } = this.graph;
    const point = new Float64Array(2 * visits.length + 2 * stations.length + this.unknowns.length);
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
      visit.extraSpread = visit.station.scale * Math.expm1(10 * point[at++]);
    }
    for (const station of this.graph.stations) {
      station.waitSpread = station.scale * Math.expm1(10 * point[at++]);
      station.company = Math.expm1(10 * point[at++]);
    }
    for (const unknown of this.unknowns) unknown.value = unknown.scale * Math.expm1(point[at++]);
  }
}
