import type { RequestGraph, Service, Station, Visit } from "./graph";

/** From the users' cycle times and the open arrivals to the rate of every visit. */

function offeredFlow(visit: Visit): number {
  return visit.served * (visit.from ? visit.from.flow * visit.multiplier : visit.count);
}

function gather(service: Service): void {
  let flow = 0;
  for (const visit of service.incoming) {
    visit.flow = service.station.throttle * offeredFlow(visit);
    flow += visit.flow;
  }
  service.flow = flow;
}

function total(station: Station): void {
  let throughput = 0;
  let busy = 0;
  for (const { flow, holding } of station.isUsers ? station.services : station.visits) {
    throughput += flow;
    busy += flow * holding;
  }
  station.throughput = throughput;
  station.busy = busy;
}

/** Takes the station's flows afresh from its callers, of which it carries the share `carried`. */
export function receiveFlows(station: Station, carried: number): void {
  for (const service of station.services) service.flow = 0;
  for (const visit of station.visits) {
    visit.flow = carried * offeredFlow(visit);
    if (visit.to) visit.to.flow += visit.flow;
  }
  station.carried = carried;
  total(station);
}

/** Sets all flows from the holding times, by Little's law at the users and flow balance below them. `load` scales the users. */
export function updateFlows({ network, stations, services }: RequestGraph, load = 1): void {
  for (const station of stations) {
    if (!station.isUsers) continue;
    let cycles = station.services.length * network.tasks.thinkTime[station.index];
    for (const service of station.services) cycles += service.holding;
    for (const service of station.services) service.flow = (load * station.servers) / cycles;
  }
  for (const service of services) if (!service.station.isUsers) gather(service);
  for (const station of stations) {
    if (station.kind === "processor") for (const visit of station.visits) visit.flow = offeredFlow(visit);
    total(station);
  }
}
