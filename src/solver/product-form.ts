import { NONE } from "../model/network";
import { exactMva, exactMvaCost } from "../queueing/exact-mva";
import { isProductForm, type QueueingNetwork } from "../queueing/network";
import { nameOf } from "./flat/submodel";
import type { RequestGraph, Service, Station, Visit } from "./graph";
import { updateHoldingTimes } from "./holding";
import { sliceCvSquared } from "./load";
import { disciplineOf } from "./station/queue";
import { canBlock } from "./station/sources";
import { updateFlows } from "./traffic";

/** Arithmetic steps that take a few milliseconds. */
const AFFORDABLE = 2e6;

/** The users whose requests each service runs, if every service has one such group and they always wait for it. */
function originsOf({ network, services }: RequestGraph): Station[] | undefined {
  const origins: Station[] = [];
  for (const { station, incoming, plan, isAwaited } of services) {
    if (!isAwaited || plan.forks.length > 0 || plan.awaited.includes(false)) return undefined;
    if (incoming.some(({ call }) => network.calls.decision[call] !== NONE)) return undefined;
    const callers = new Set(incoming.map(({ from }) => origins[from?.id ?? NONE]));
    if (callers.size > 1 || station.replicas > 1) return undefined;
    origins.push(station.isUsers ? station : [...callers][0]);
  }
  return origins;
}

/** Whether one request to the service is one slice on a processor that is always free. */
function isBareService({ works }: Service): boolean {
  return works.length === 1 && works[0].calls.length === 0 && !!works[0].compute && !canBlock(works[0].compute.station);
}

/** Whether a visit's service is exponential, or its distribution cannot matter. */
function isExponential({ network }: RequestGraph, visit: Visit): boolean {
  const work = visit.to?.works[0] ?? visit.work;
  if (!work || sliceCvSquared(network, work.activity) !== 1) return false;
  return !visit.to || network.activities.thinkTime[work.activity] === 0;
}

/**
 * Where no request queues while it holds a thread that others wait for, the layers are one flat queueing network.
 * If that has a product form and is small, this sets the waits of a solved graph to those of exact MVA.
 */
export function solveAsProductForm(graph: RequestGraph): boolean {
  const { network } = graph;
  const origins = originsOf(graph);
  const queues = graph.stations.filter((station) => !station.isUsers && canBlock(station));
  if (!origins || network.groups.count > 0 || network.tasks.scheduling.includes("burst")) return false;
  if (queues.length === 0 || queues.some((station) => !station.services.every(isBareService))) return false;
  const users = graph.stations.filter((station) => station.isUsers);
  const visits = queues.map((station) => station.visits.filter((visit) => visit.flow > 0));
  const chainOf = (visit: Visit): number => users.indexOf(origins[visit.from?.id ?? NONE]);
  const stations = queues.map((station, index) => {
    const { isShared, rankOf } = disciplineOf(network, station);
    return {
      name: nameOf(network, station),
      servers: station.servers,
      discipline: new Set(visits[index].map(rankOf)).size > 1 ? "hol" : isShared ? "ps" : "fcfs",
      flows: visits[index].map((visit) => ({
        chain: chainOf(visit),
        visits: visit.flow / users[chainOf(visit)].throughput,
        service: visit.holding,
        cvSquared: isExponential(graph, visit) ? 1 : Number.NaN,
        priority: rankOf(visit),
      })),
    } as const;
  });
  const queued = users.map(() => 0);
  for (const visit of visits.flat()) queued[chainOf(visit)] += visit.held;
  const flat: QueueingNetwork = {
    stations,
    chains: users.map((station, chain) => ({
      name: nameOf(network, station),
      population: station.servers,
      thinkTime: Math.max(0, station.servers - queued[chain]) / station.throughput,
    })),
  };
  if (!stations.every(isProductForm) || exactMvaCost(flat) > AFFORDABLE || exactMva.whyNot(flat)) return false;
  const { wait } = exactMva.solve(flat);
  visits.forEach((list, station) => {
    for (const [flow, visit] of list.entries()) visit.wait = wait[station][flow];
  });
  updateHoldingTimes(graph);
  updateFlows(graph);
  return true;
}
