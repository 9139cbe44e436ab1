import type { Sources } from "./sources";
import type { Stream } from "./stream";

/**
 * The share of the streams' visits that follow the same customer's last one within about `memory`. A request to
 * each service upstream makes a geometric number of excursions to the station, spread over its time elsewhere.
 * Services that follow each other at once act as one longer, steadier service.
 */
export function quickReturns(
  sources: Sources,
  streams: readonly Pick<Stream, "slot" | "flow" | "held" | "visits">[],
  memory: number,
): number {
  const { services, arcEnd, arcSlot, arcShare, load } = sources;
  // Three slots a service: its excursions a second, its requests at the station, and whether it runs there itself.
  let total = 0;
  let replicas = 1;
  for (const { slot, flow, held, visits } of streams) {
    total += flow;
    replicas = visits[0].station.replicas;
    if (slot === 0) continue;
    const at = slot - ((slot - 1) % 3);
    load[at] += flow;
    load[at + 1] += held;
    if (visits[0].kind === "compute") load[at + 2] = 1;
  }
  let returns = 0;
  for (let index = services.length - 1; index >= 0; index--) {
    const service = services[index];
    const at = 3 * index + 1;
    const flow = (service.flow * service.station.replicas) / replicas;
    const count = load[at] / flow;
    const present = load[at + 1];
    const isHome = load[at + 2] > 0;
    load[at] = load[at + 1] = load[at + 2] = 0;
    if (!(count > 0)) continue;
    const isSteady = isHome || service.works.every((work) => work.isDeterministic || work.calls.length === 0);
    const firsts = isSteady ? Math.min(1, count) : count / (1 + count);
    const gap = Math.max(0, service.holding - present / flow) / (isHome ? Math.max(1, count - 1) : count + 1);
    returns += (flow * (count - firsts) * memory) / (memory + gap + 1e-300);
    for (let arc = index > 0 ? arcEnd[index - 1] : 0; arc < arcEnd[index]; arc++) {
      if (arcSlot[arc] === 0 || arcSlot[arc] >= sources.firstMessageSlot) continue;
      const caller = arcSlot[arc] - ((arcSlot[arc] - 1) % 3);
      load[caller] += arcShare[arc] * flow * firsts;
      load[caller + 1] += arcShare[arc] * present;
    }
  }
  return total > 0 ? returns / total : 0;
}
