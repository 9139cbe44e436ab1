import type { Diagnostic } from "../model/diagnostic";
import type { ElementRef } from "../model/element";
import { nameOf } from "./flat/submodel";
import type { RequestGraph, Station, Visit } from "./graph";
import { disciplineOf } from "./station/queue";

/** What a model asks for that the analytic methods take otherwise, or cannot tell well. */

/** Round robin is close to sharing while its quantum is below this share of the shortest mean slice. */
const NEGLIGIBLE_QUANTUM = 0.5;
/** Waiting of less than this share of the work at a station is too little for its order to matter. */
const NEGLIGIBLE_WAITING = 0.01;
/** A rank that is left less than this share of a station is starved. */
const LEAST_LEFT = 1e-3;

const warning = (code: string, message: string, element: ElementRef): Diagnostic => ({
  severity: "warning",
  code,
  message,
  element,
});

function hasWaiting({ visits, busy }: Station): boolean {
  return visits.reduce((sum, { flow, wait }) => sum + flow * wait, 0) > NEGLIGIBLE_WAITING * busy;
}

function longQuantum({ network: { processors } }: RequestGraph, station: Station): Diagnostic[] {
  const [name, quantum] = [processors.name[station.index], processors.quantum[station.index]];
  if (!(quantum > 0) || !processors.scheduling[station.index].startsWith("ps") || !hasWaiting(station)) return [];
  if (!station.visits.some(({ flow, holding }) => flow * holding > 0 && quantum > NEGLIGIBLE_QUANTUM * holding))
    return [];
  const message = `Processor "${name}" is solved as if it were shared evenly, but its quantum of ${quantum} is long beside its slices, so short ones may wait longer than shown. Simulate the model to see round robin, or remove the quantum.`;
  return [warning("quantum-ignored", message, { kind: "processor", name })];
}

function taskPreemption({ network: { tasks } }: RequestGraph, station: Station): Diagnostic[] {
  if (tasks.scheduling[station.index] !== "pri") return [];
  const name = tasks.name[station.index];
  const message = `The solver takes the requests of task "${name}" in order of priority, but does not interrupt one that has started.`;
  return [warning("no-task-preemption", message, { kind: "task", name })];
}

/** The waits of a starved rank go as one over what is left for it, which is too small to be known. */
function starvation({ network }: RequestGraph, station: Station): Diagnostic[] {
  const { rankOf } = disciplineOf(network, station);
  const lowest = station.visits.reduce<Visit | undefined>(
    (found, visit) => (visit.wait > 0 && !(found && rankOf(found) <= rankOf(visit)) ? visit : found),
    undefined,
  );
  if (!lowest?.from) return [];
  const higher = station.visits.filter((visit) => rankOf(visit) > rankOf(lowest));
  if (higher.reduce((sum, { flow, holding }) => sum + flow * holding, 0) < (1 - LEAST_LEFT) * station.servers)
    return [];
  const element = { kind: station.kind, name: nameOf(network, station) };
  const message = `Task "${nameOf(network, lowest.from.station)}" is starved: higher priorities keep ${element.kind} "${element.name}" busy all the time. Its times may have no bound, whatever is shown. Raise its priority, or lower their load.`;
  return [warning("starved", message, element)];
}

function unforwarded({ network: { entries }, services }: RequestGraph): Diagnostic[] {
  const dropping = services.filter(
    ({ entry, isAwaited, flow }) => !isAwaited && flow > 0 && entries.forwards[entry].length > 0,
  );
  return [...new Set(dropping.map(({ entry }) => entries.name[entry]))].map((name) => {
    const message = `Entry "${name}" forwards only requests whose caller waits for a reply, so its open arrivals and asynchronous calls end there. To pass those on, make an asynchronous call.`;
    return warning("not-forwarded", message, { kind: "entry", name });
  });
}

/** The warnings of a solved graph. */
export function caveats(graph: RequestGraph): Diagnostic[] {
  return [
    ...graph.stations.flatMap((station) => (station.kind === "task" ? taskPreemption : longQuantum)(graph, station)),
    ...graph.stations.flatMap((station) => starvation(graph, station)),
    ...unforwarded(graph),
  ];
}
