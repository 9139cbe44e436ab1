import { type ModelError, modelError } from "../model/diagnostic";
import { nameOf } from "./flat/submodel";
import type { RequestGraph, Station } from "./graph";

/** A wait of this many services that still does not slow its sources will never settle. */
const ENDLESS = 1e7;

/** The first station whose queue grows without end, at the flows that the last iteration carried. */
export function runawayStation({ stations }: RequestGraph): Station | undefined {
  for (const station of stations) {
    if (station.capacity < Infinity || station.carried > 1 - 1e-6) continue;
    if (station.visits.some((visit) => visit.wait > ENDLESS * station.scale)) return station;
  }
  return undefined;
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
export function overloadError({ network }: RequestGraph, runaway: Station): ModelError {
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
  const remedy = saturated.kind === "task" ? "more threads" : "more cores";
  const cause = rates.length > 0 ? "Open arrivals" : "Asynchronous calls";
  return modelError(
    "overloaded",
    `${cause} overload ${element.kind} "${element.name}", so ${queue} grows without end. ${limit} Lower the load, or give it ${remedy}.`,
    element,
  );
}
