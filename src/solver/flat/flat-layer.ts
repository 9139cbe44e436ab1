import { ModelError } from "../../model/diagnostic";
import { LAYER_METHODS } from "../../model/methods";
import type { LayerResult } from "../../model/results";
import { withinCapacity } from "../../queueing/capacity";
import { mva, mvaFor } from "../../queueing/mva";
import {
  hasCorrections,
  type Method,
  type QueueingNetwork,
  type Solution,
  sum,
  throughputsAt,
} from "../../queueing/network";
import type { Station, Visit } from "../graph";
import type { Layer, LayerContext, Unknown } from "../layer";
import { receiveFlows } from "../traffic";
import type { Choices } from "./choices";
import type { Interlocks } from "./interlock";
import { type FlatMethod, type Methods, RERUN_AFTER } from "./methods";
import { siblingsOf } from "./requests";
import { buildSubmodel, type Submodel, withoutCorrections } from "./submodel";

type Waits = Solution["wait"];

/** Why a method cannot solve a layer's network; nothing if it can. */
export function whyNotLayer(method: Method, network: QueueingNetwork): string | undefined {
  return method.whyNot(method.takesCorrections ? network : withoutCorrections(network));
}

function numbersOf({ chains, stations }: QueueingNetwork): number[] {
  const flows = stations.flatMap((station) => station.flows);
  const busy = chains.map((_, k) => sum(flows.map((flow) => (flow.chain === k ? flow.visits * flow.service : 0))));
  return [
    ...chains.flatMap((chain, k) => [Math.min(chain.population, 1e15), chain.thinkTime + busy[k]]),
    ...stations.map((station) => Math.min(station.servers, 1e15)),
    ...flows.flatMap((flow) => [flow.visits, flow.service, 1 + (flow.cvSquared ?? 1)]),
  ];
}

/** Variance over mean of a wait: that of the services ahead, whose number is geometric until the station's capacity bounds it. */
function waitSpread(station: Station, visits: readonly Visit[]): number {
  const flow = sum(visits.map((visit) => visit.flow));
  if (flow === 0 || station.busy === 0 || station.servers === Infinity) return 0;
  const gap = station.busy / flow / station.servers;
  const ahead = sum(visits.map((visit) => visit.flow * visit.wait)) / flow / gap;
  return gap * (1 + (1 + ahead) * Math.max(0, 1 - ahead / Math.max(1, station.capacity - station.servers)) ** 2);
}

/** The time of a join depends on how long its branches wait for each other, so that is part of the fixed point. */
function siblingsUnknown(visit: Visit): Unknown {
  return {
    get value() {
      return visit.behindSiblings;
    },
    set value(value) {
      visit.behindSiblings = value;
    },
    get scale() {
      return visit.station.scale;
    },
  };
}

/** A layer that is solved as one flat queueing network, by the method that the user chose. */
export class FlatLayer implements Layer {
  /** Why the chosen method did not fit at the last solution, so that MVA stood in. */
  refusal: string | undefined;
  submodel: Submodel | undefined;
  converged = true;
  /** The top layer refreshes what all layers share. */
  beforeSolving: (() => void) | undefined;
  /** Whether the default method solves other stations. It reads its own notes about these, beside their waits. */
  besideDefault = false;
  private lastRun: { numbers: number[]; ratios: Waits } | undefined;
  private failure: { shape: string; reason: string } | undefined;

  constructor(
    private readonly context: LayerContext,
    readonly stations: readonly Station[],
    /** Those of the stations that only the default method can solve. */
    readonly special: readonly Station[],
    readonly chosen: FlatMethod,
    private readonly methods: Methods,
    private readonly choices: Choices,
    private readonly interlocks: Interlocks | undefined,
  ) {
    const branches = stations.flatMap(({ visits }) => visits).filter((visit) => siblingsOf(visit).length > 0);
    if (choices.overlap) context.unknowns.push(...branches.map(siblingsUnknown));
  }

  get method(): string {
    if (!this.submodel || !(this.refusal || this.chosen === "mva")) return LAYER_METHODS[this.chosen];
    const used = mvaFor(this.submodel.network);
    return LAYER_METHODS[
      (Object.keys(this.methods) as FlatMethod[]).find((name) => this.methods[name] === used) ?? "mva"
    ];
  }

  clients(): LayerResult["clients"] {
    return (this.submodel?.network.chains ?? []).map(({ name, population, thinkTime }) => ({
      task: name,
      population,
      thinkTime,
    }));
  }

  solve(): void {
    this.beforeSolving?.();
    this.special.forEach(this.context.solveStation);
    const stations = this.stations.filter((station) => !this.special.includes(station));
    for (const station of stations) receiveFlows(station, 1);
    const submodel = buildSubmodel(this.context.graph.network, stations, this.choices, this.interlocks);
    if (this.besideDefault) stations.forEach(this.context.solveStation);
    const { wait, throughput } = this.solveNetwork(submodel.network);
    this.submodel = submodel;
    stations.forEach((station, m) => {
      for (const visit of station.visits) visit.wait = visit.extraSpread = 0;
      for (const [f, visit] of submodel.visits[m].entries()) {
        visit.wait = wait[m][f];
        visit.behindSiblings = submodel.behindSiblings[m][f];
      }
      receiveFlows(station, 1);
      station.waitSpread = waitSpread(station, submodel.visits[m]);
      const carried = sum(submodel.network.stations[m].flows.map((flow) => throughput[flow.chain] * flow.visits));
      receiveFlows(station, carried > 0 ? Math.min(1, carried / station.throughput) : 1);
    });
  }

  private solveNetwork(network: QueueingNetwork): Solution {
    const shape = [
      ...network.chains.map((chain) => chain.population),
      ...network.stations.map((station) => station.servers),
    ].join();
    this.refusal =
      this.failure?.shape === shape ? this.failure.reason : whyNotLayer(this.methods[this.chosen], network);
    let solution: Solution | undefined;
    try {
      if (!this.refusal) solution = this.solveByChosen(network);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      const [{ code, message }] = error.diagnostics;
      this.refusal = code === "too-many-states" ? "its chain has too many states" : `it failed ("${message}")`;
      this.failure = { shape, reason: this.refusal };
    }
    solution ??= mva.solve(network, this.choices);
    this.converged = solution.converged;
    return solution;
  }

  /** A method that knows no second phases or interlocks gets the difference that they make to MVA. */
  private solveByChosen(network: QueueingNetwork): Solution {
    const method = this.methods[this.chosen];
    const tolerance = RERUN_AFTER[this.chosen];
    const corrected = network.stations.some(hasCorrections);
    if (method.takesCorrections || (!corrected && tolerance === undefined)) return method.solve(network, this.choices);
    const plain = withoutCorrections(network);
    const base = mva.solve(plain, this.choices).wait;
    const full = corrected ? mva.solve(network, this.choices).wait : base;
    const stay = (waits: Waits, m: number, f: number): number =>
      waits[m][f] + 1e-9 * network.stations[m].flows[f].service;
    const numbers = numbersOf(plain);
    const last = this.lastRun?.numbers;
    let converged = this.converged;
    if (
      last?.length !== numbers.length ||
      numbers.some((value, i) => Math.abs(value - last[i]) > (tolerance ?? 0) * value)
    ) {
      const own = method.solve(plain, this.choices);
      converged = own.converged;
      this.lastRun = {
        numbers,
        ratios: own.wait.map((row, m) => row.map((wait, f) => (wait > 0 ? wait / stay(base, m, f) : 0))),
      };
    }
    const wait = (this.lastRun?.ratios ?? []).map((row, m) =>
      row.map((ratio, f) => {
        const own = ratio * stay(base, m, f);
        return full[m][f] >= base[m][f] ? own + full[m][f] - base[m][f] : (own * full[m][f]) / base[m][f];
      }),
    );
    return withinCapacity(network, { wait, throughput: throughputsAt(network, wait), converged });
  }
}
