import type { LayerResult } from "../model/results";
import type { RequestGraph, Station } from "./graph";

/** Stations that one method solves together. Layers are solved from the top, once in each iteration. */
export interface Layer {
  readonly stations: readonly Station[];
  /** The method, for people. */
  readonly method: string;
  /** Sets `wait` of every visit to its stations, and their `waitSpread`, from the current flows and holding times. */
  solve(): void;
  /** Its clients, when they are not simply the tasks that visit it. */
  clients?(): LayerResult["clients"];
}

/** A further unknown of the fixed point, which a layer keeps and updates. It is never negative. */
export interface Unknown {
  value: number;
  /** Values well below this count as nothing. */
  readonly scale: number;
}

/** What a way of layering can draw on. */
export interface LayerContext {
  readonly graph: RequestGraph;
  /** Solves one station by the default method. */
  solveStation(station: Station): void;
  /** Add to these while the layers are made. */
  readonly unknowns: Unknown[];
}

/** The stations that are visited, by depth. */
export function stationsByDepth({ stations }: RequestGraph): Station[][] {
  const levels: Station[][] = [];
  for (const station of stations) {
    if (station.visits.length === 0) continue;
    levels[station.depth] ??= [];
    levels[station.depth].push(station);
  }
  return levels.filter((level) => level !== undefined);
}

export const DEFAULT_METHOD = "source-aware queues";

export function defaultLayers({ graph, solveStation }: LayerContext): Layer[] {
  return stationsByDepth(graph).map((stations) => ({
    stations,
    method: DEFAULT_METHOD,
    solve: () => stations.forEach(solveStation),
  }));
}
