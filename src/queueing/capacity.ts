import { busyServers, hasPriorities, isOpen, type QueueingNetwork, type Solution, throughputsAt } from "./network";

/**
 * An approximation can leave a station busier than its servers allow. This lengthens the waits there until it is
 * not: all alike, or only those of the lowest priority that is served at all.
 */
export function withinCapacity(network: QueueingNetwork, solution: Solution): Solution {
  const wait = solution.wait.map((row) => [...row]);
  let throughput = solution.throughput;
  network.stations.forEach((station, m) => {
    const overloaded = (): boolean => busyServers(station, throughput) > station.servers * (1 + 1e-9);
    if (!overloaded()) return;
    const rank = station.flows.map((flow) => (hasPriorities(station) ? (flow.priority ?? 0) : 0));
    for (const level of [...new Set(rank)].sort((a, b) => a - b)) {
      const base = [...wait[m]];
      const lengthen = (extra: number): void => {
        station.flows.forEach((flow, f) => {
          if (rank[f] !== level || isOpen(network.chains[flow.chain])) return;
          wait[m][f] = base[f] + extra * (station.discipline === "ps" ? flow.service : longest);
        });
        throughput = throughputsAt(network, wait);
      };
      const longest = Math.max(...station.flows.map((flow) => flow.service));
      let [low, high] = [1e-12, 1e9];
      for (let halving = 0; halving < 45; halving++) {
        const middle = Math.sqrt(low * high);
        lengthen(middle);
        if (overloaded()) low = middle;
        else high = middle;
      }
      lengthen(high);
      if (!overloaded()) break;
    }
  });
  return { ...solution, wait, throughput };
}
