import { bufferOf } from "../model/buffer";
import type { Network } from "../model/network";
import { hasOrphans, isOneWay } from "./decisions/guard";
import type { RequestGraph, Service, Station, Work } from "./graph";
import { executionsOf, widthOf } from "./plan";

/** Copies the Network's current numbers into the graph. */
export function loadNumbers(graph: RequestGraph): void {
  const { tasks, processors, entries, calls } = graph.network;
  for (const station of graph.stations) {
    const isTask = station.kind === "task";
    station.servers = (isTask ? tasks.threads : processors.cores)[station.index];
    station.isShared = !isTask && /^(ps|cfs)/.test(processors.scheduling[station.index]);
    station.replicas = (isTask ? tasks : processors).replicas[station.index];
  }
  for (const service of graph.services) {
    const executions = executionsOf(graph.network, service.plan);
    service.works.forEach((work, index) => {
      work.executions = executions[index];
      loadWork(graph, service, work);
    });
    // A reply is forwarded to one replica, however many its task can reach.
    for (const forward of service.forwards) forward.count = calls.mean[forward.call];
  }
  for (const visit of graph.visits) {
    const { from, to, station } = visit;
    if (!from) {
      visit.count = to ? entries.arrivalRate[to.entry] : 0;
      continue;
    }
    const callersPerReplica = from.station.replicas / station.replicas;
    visit.multiplier = (visit.work?.executions ?? 1) * visit.count * callersPerReplica;
    visit.fanIn = Math.max(1, to && visit.kind !== "abort" ? calls.fanIn[visit.call] : callersPerReplica);
  }
}

/** The numbers that populations, and the make-up of the queues, depend on. */
export function sizesOf({ network, stations, visits }: RequestGraph): number[] {
  const sizes = [...network.tasks.priority, ...network.tasks.queueLength, ...network.entries.priority];
  for (const { servers, replicas } of stations) sizes.push(servers, replicas);
  for (const { multiplier, fanIn } of visits) sizes.push(multiplier > 0 ? fanIn : 0);
  return sizes;
}

/** The slices of `uniform` users lie evenly between 0 and twice their mean, whatever their phases say. */
export function sliceCvSquared({ activities, tasks }: Network, activity: number): number {
  return tasks.scheduling[activities.task[activity]] === "uniform" ? 1 / 3 : activities.cvSquared[activity];
}

function loadWork({ network }: RequestGraph, service: Service, work: Work): void {
  const { calls, activities, tasks, processors } = network;
  let slices = 1;
  let runs = 1;
  for (const visit of work.calls) {
    visit.count = calls.mean[visit.call] * calls.fanOut[visit.call];
    if (visit.kind !== "abort") slices += visit.count;
    if (visit.kind === "sync") runs += visit.count;
  }
  const { compute, activity } = work;
  work.isDeterministic = activities.deterministic[activity];
  if (!compute) return;
  // A thread keeps the processor across an asynchronous send, so one visit is a run of several slices.
  const demand = activities.demand[activity] / processors.speed[tasks.processor[service.station.index]];
  const perRun = slices / runs;
  const lengthVariance = activities.deterministic[activity] ? 0 : perRun * (perRun - 1);
  compute.count = runs;
  compute.holding = compute.blocking = demand / runs;
  compute.holdingSquare =
    compute.holding ** 2 + (perRun * sliceCvSquared(network, activity) + lengthVariance) * (demand / slices) ** 2;
}

/** A buffer bounds the busy threads too, if every request holds a place in it to its end. */
function mostThreads({ network }: RequestGraph, { servers, visits, services, index }: Station): number {
  const isBuffered = visits.length > 0 && visits.every(isOneWay) && !services.some(({ plan }) => plan.outlastsReply);
  return isBuffered ? Math.min(servers, bufferOf(network, index)) : servers;
}

/**
 * Bounds the requests at each station by the threads that can make them: those of its callers, and the users
 * at the origin (Li, section 4.2.1). Work that its caller does not wait for escapes the bounds above it.
 */
export function boundPopulations(graph: RequestGraph): void {
  const origins: (Map<Station, number> | undefined)[] = [];
  const bound = (station: Station): number => {
    const byCaller = new Map<Station, number>();
    let byOrigin: Map<Station, number> | undefined = new Map();
    for (const { from, hold, fanIn, multiplier } of station.visits) {
      if (from && multiplier === 0) continue;
      if (!from || hold === "nothing") return Infinity;
      const caller = from.station;
      const threads = hold === "caller" ? caller.capacity : Math.min(caller.capacity, mostThreads(graph, caller));
      const copies = widthOf(from.plan) * fanIn;
      byCaller.set(caller, Math.max(byCaller.get(caller) ?? 0, threads * copies));
      const above = hold === "thread" ? undefined : origins[caller.id];
      if (!above) byOrigin = undefined;
      for (const [origin, count] of above ?? [])
        byOrigin?.set(origin, Math.max(byOrigin.get(origin) ?? 0, count * copies));
    }
    const total = (counts: Map<Station, number>): number => [...counts.values()].reduce((sum, n) => sum + n, 0);
    const isLeft = hasOrphans(graph.network, station);
    const lingers = isLeft || station.services.some(({ plan }) => plan.outlastsReply);
    origins[station.id] = isLeft ? undefined : byOrigin;
    return Math.min(total(byCaller), byOrigin ? total(byOrigin) : Infinity) + (lingers ? station.servers : 0);
  };
  for (const station of graph.stations) station.capacity = Infinity;
  for (const station of graph.stations.toSorted((a, b) => a.depth - b.depth)) {
    if (station.isUsers) origins[station.id] = new Map([[station, station.servers]]);
    station.capacity = station.isUsers ? station.servers : bound(station);
  }
}
