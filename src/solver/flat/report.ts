import type { Network } from "../../model/network";
import type { LayerResult, Results } from "../../model/results";
import type { Station } from "../graph";
import { DEFAULT_METHOD, type Layer } from "../layer";
import { nameOf } from "./submodel";

/** The tasks that visit these stations, each with the idle time that its throughput leaves it. */
function callersOf(network: Network, stations: readonly Station[]): LayerResult["clients"] {
  const callers = new Set<Station>();
  for (const { visits } of stations) for (const { from } of visits) if (from) callers.add(from.station);
  return [...callers].map((caller) => {
    const population = Math.min(caller.servers, caller.capacity);
    const thinks = population < Infinity && caller.throughput > 0;
    return {
      task: nameOf(network, caller),
      population,
      thinkTime: thinks ? Math.max(0, population - caller.busy) / caller.throughput : 0,
    };
  });
}

/** The layers of a solution, and its method in a few words. */
export function reportLayers(network: Network, layers: readonly Layer[]): Pick<Results, "method" | "layers"> {
  const methods = [...new Set(layers.map(({ method }) => method))];
  return {
    method: methods.every((method) => method === DEFAULT_METHOD) ? "layered" : `layered (${methods.join(", ")})`,
    layers: layers.map((layer, index) => ({
      layer: index + 1,
      method: layer.method,
      clients: layer.clients?.() ?? callersOf(network, layer.stations),
      servers: layer.stations.map((station) => ({
        kind: station.kind,
        name: nameOf(network, station),
        servers: station.servers,
      })),
    })),
  };
}
