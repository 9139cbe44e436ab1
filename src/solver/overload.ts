import type { Diagnostic } from "../model/diagnostic";
import { entitledCores } from "../model/shares";
import { nameOf } from "./flat/submodel";
import type { RequestGraph, Station } from "./graph";

/** A wait of this many services that still does not slow its sources will never settle. */
const ENDLESS = 1e7;
/** Queued requests for each user, beyond which the users cannot be what fills a queue. */
const BEYOND_USERS = 1e4;

/** Whether its queue grows without end, at the flows that the last iteration carried. */
export function isRunaway({ stations }: RequestGraph, station: Station): boolean {
  const { capacity, carried, visits, scale } = station;
  if (capacity < Infinity || !visits.some(({ wait }) => wait > ENDLESS * scale)) return false;
  if (carried <= 1 - 1e-6) return true;
  // At a load of exactly its capacity it carries all of its flow, and still has no steady state.
  const users = stations.reduce((sum, { isUsers, servers, replicas }) => sum + (isUsers ? servers * replicas : 0), 1);
  return visits.reduce((sum, { flow, wait }) => sum + flow * wait, 0) > BEYOND_USERS * users;
}

/** When nobody waits for an overloaded task, it is simply always busy, and the users still have a steady state. */
export function isHarmless({ stations }: RequestGraph, runaway: Station): boolean {
  return stations.some(({ isUsers }) => isUsers) && runaway.visits.every(({ hold }) => hold === "nothing");
}

/** Holds the queue of a harmlessly overloaded task at a length that stands for no end, and its flow at its capacity. */
export function holdOverload(graph: RequestGraph, station: Station): void {
  const isHeld = isRunaway(graph, station) && isHarmless(graph, station);
  station.throttle = isHeld ? Math.min(station.carried, 1 - Number.EPSILON) : 1;
  if (!isHeld) return;
  station.waitSpread = 0;
  for (const visit of station.visits) visit.wait = 2 * ENDLESS * station.scale;
}

/** The deepest saturated resource that the station's requests use: those above it are only blocked on it. */
function saturatedBelow(top: Station): Station {
  let deepest = top;
  const reached = new Set([top]);
  for (const station of reached) {
    if (station.busy > 0.995 * station.servers && station.depth > deepest.depth) deepest = station;
    for (const { works, forwards } of station.services) {
      const visits = [...forwards, ...works.flatMap(({ compute, calls }) => (compute ? [compute, ...calls] : calls))];
      for (const visit of visits) if (visit.flow > 0 && visit.kind !== "async") reached.add(visit.station);
    }
  }
  return deepest;
}

/** The capped group that uses all of its share at this processor, or that holds this task. */
function bindingCap({ network, stations }: RequestGraph, { kind, index }: Station): string | undefined {
  const { groups, tasks } = network;
  const { visits } = stations[tasks.count + (kind === "task" ? tasks.processor[index] : index)];
  const entitled = entitledCores(network);
  return groups.name.find((_, group) => {
    if (!groups.capped[group] || (kind === "task" && tasks.group[index] !== group)) return false;
    const own = visits.filter(({ from }) => from && tasks.group[from.station.index] === group);
    return own.reduce((sum, { flow, holding }) => sum + flow * holding, 0) > 0.995 * entitled[group];
  });
}

/** The entries whose open arrivals lead to the station. */
function arrivalsAbove(station: Station): Set<number> {
  const entries = new Set<number>();
  const visits = new Set(station.visits);
  for (const { kind, from, to } of visits) {
    if (kind === "arrival" && to) entries.add(to.entry);
    for (const visit of from?.incoming ?? []) visits.add(visit);
  }
  return entries;
}

const rounded = (value: number): number => Number(value.toPrecision(3));

/** The endless queue has stopped every user who needs it, so the share of its flow that it carries is that of the open traffic. */
export function describeOverload(graph: RequestGraph, runaway: Station): Diagnostic {
  const { network } = graph;
  const saturated = saturatedBelow(runaway);
  const element = { kind: saturated.kind, name: nameOf(network, saturated) };
  const rates = [...arrivalsAbove(runaway)].map((entry) => {
    const { name, arrivalRate } = network.entries;
    return `${rounded(runaway.carried * arrivalRate[entry])} at entry "${name[entry]}" (it is ${arrivalRate[entry]})`;
  });
  const limit =
    rates.length > 0
      ? `The highest stable arrival rate is about ${rates.slice(0, 5).join(" with ")}.`
      : `The highest stable rate is about ${rounded(runaway.throughput)} messages per unit time (it is ${rounded(runaway.throughput / runaway.carried)}).`;
  const queue = saturated === runaway ? "its queue" : `the queue of ${runaway.kind} "${nameOf(network, runaway)}"`;
  const cap = bindingCap(graph, saturated);
  const more = saturated.kind === "task" ? "more threads" : "more cores, with threads to use them";
  const remedy = cap === undefined ? `give it ${more}` : `raise the cap of group "${cap}"`;
  const cause = rates.length > 0 ? "Open arrivals" : "Asynchronous calls";
  const message = `${cause} overload ${element.kind} "${element.name}", so ${queue} grows without end. ${limit} Lower the load, or ${remedy}.`;
  return { severity: "error", code: "overloaded", message, element };
}
