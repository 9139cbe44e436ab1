import type { Network } from "../../model/network";
import { type Chain, type Discipline, type Flow, type QueueingNetwork, sum } from "../../queueing/network";
import type { Station, Visit } from "../graph";
import type { Choices } from "./choices";
import { type Interlocks, strands, visibleShare } from "./interlock";
import { overtakingChance } from "./overtaking";

/** Open arrivals are held to this share of a station, so that an overloaded one has a long wait rather than none. */
const MOST_OPEN_LOAD = 1 - 1e-6;

/** The visits of one chain. */
interface Client {
  readonly name: string;
  readonly visits: Visit[];
  readonly population: number;
  /** Cycles per unit time. */
  readonly throughput: number;
  /** The least time that a cycle can take, with the current waits. */
  readonly busyTime: number;
}

/** One layer as a flat network: the stations' callers are its chains, and the rest of the model is their think time. */
export interface Submodel {
  readonly network: QueueingNetwork;
  /** Beside each station's flows. */
  readonly visits: readonly (readonly Visit[])[];
}

export function nameOf({ tasks, processors }: Network, { kind, index }: Station): string {
  return (kind === "task" ? tasks : processors).name[index];
}

export function disciplineOf(
  { tasks, processors }: Network,
  { kind, index }: Pick<Station, "kind" | "index">,
): Discipline {
  if (kind === "task") return tasks.scheduling[index] === "hol" || tasks.scheduling[index] === "pri" ? "hol" : "fcfs";
  const scheduling = processors.scheduling[index];
  if (scheduling === "pri" || scheduling === "ps-pp") return "preemptive";
  if (scheduling === "hol" || scheduling === "ps-hol") return "hol";
  return scheduling === "ps" || scheduling === "cfs" ? "ps" : "fcfs";
}

function clientsOf(network: Network, visits: readonly Visit[]): Client[] {
  const clients = new Map<string, Client>();
  for (const visit of visits) {
    const { from, hold, fanIn, station } = visit;
    const caller = from?.station;
    const threads =
      !caller || hold === "nothing"
        ? Infinity
        : hold === "caller"
          ? caller.capacity
          : Math.min(caller.servers, caller.capacity);
    const role = threads === Infinity ? "open" : hold === "caller" ? "forwards" : "calls";
    // Replicas that share one station need not share the next, so each station sees them as a chain of its own.
    const key = `${caller?.id} ${role} ${fanIn > 1 ? station.id : ""}`;
    if (!clients.has(key)) {
      const copies = caller && role === "calls" ? strands(caller) : 1;
      const name = caller ? nameOf(network, caller) : "arrivals";
      clients.set(key, {
        name:
          role === "forwards"
            ? `${name} (forwarding)`
            : role === "open" && hold === "nothing" && caller
              ? `${name} (messages)`
              : name,
        visits: [],
        population: Math.round(threads * fanIn * copies),
        throughput: caller && role !== "open" ? caller.throughput * fanIn : 1,
        busyTime: caller && role === "calls" ? (copies * caller.busy) / caller.throughput : 0,
      });
    }
    clients.get(key)?.visits.push(visit);
  }
  return [...clients.values()];
}

/** Time that a cycle spends on these visits. */
function residence(client: Client, visits: readonly Visit[]): number {
  return sum(visits.map((visit) => visit.flow * (visit.wait + visit.blocking))) / client.throughput;
}

const cycleOf = (client: Client): number => Math.max(client.population / client.throughput, client.busyTime);

/** The mean wait of a client's request for the second phase of its own last one. */
function overtakingWait(client: Client, station: Station, model: Choices["overtaking"]): number {
  const here = client.visits.filter((visit) => visit.station === station);
  if (model === "none" || client.population === Infinity || here.every((visit) => visit.holding <= visit.blocking))
    return 0;
  const flow = sum(here.map((visit) => visit.flow));
  const away = (Math.max(0, cycleOf(client) - residence(client, here)) * client.throughput) / flow;
  const left = here.map((visit) =>
    visit.holding > visit.blocking
      ? visit.flow * (visit.holding - visit.blocking) * overtakingChance(visit, away, model)
      : 0,
  );
  const othersBusy = Math.min(1, station.busy / station.servers) ** (station.servers - 1);
  return station.servers === Infinity ? 0 : (sum(left) / flow) * (othersBusy / station.servers);
}

function visibility(
  visits: readonly Visit[],
  flows: readonly Flow[],
  chains: readonly Chain[],
  interlocks: Interlocks,
): number[][] | undefined {
  const held = visits.map((visit) => interlocks.heldBy(visit));
  const nested = visits.map((visit) => interlocks.nestedShare(visit));
  const visible = flows.map(({ chain }, f) =>
    flows.map((other, g) => {
      // MVA has already taken the arrival out of its own chain.
      const already = other.chain === chain ? 1 - 1 / chains[chain].population : 1;
      return already > 0
        ? Math.min(1, visibleShare(held[f], held[g]) / already) * (other.chain === chain ? 1 - nested[g] : 1)
        : 1;
    }),
  );
  return visible.some((row) => row.some((share) => share < 1 - 1e-9)) ? visible : undefined;
}

/** The submodel of these stations, at the current flows, holding times and waits. */
export function buildSubmodel(
  network: Network,
  stations: readonly Station[],
  choices: Choices,
  interlocks?: Interlocks,
): Submodel {
  const visits = stations.map((station) => station.visits.filter((visit) => visit.flow > 0));
  const clients = clientsOf(network, visits.flat());
  const chainOf = new Map(clients.flatMap((client, k) => client.visits.map((visit) => [visit, k])));
  const chains = clients.map(({ name, population }, k): Chain => {
    if (population === Infinity) return { name, population, thinkTime: 0, arrivalRate: 1 };
    return { name, population, thinkTime: Math.max(0, cycleOf(clients[k]) - residence(clients[k], clients[k].visits)) };
  });
  const flat = stations.map((station, m) => {
    const isOpen = (visit: Visit): boolean => clients[chainOf.get(visit) as number].population === Infinity;
    const openLoad = sum(visits[m].filter(isOpen).map((visit) => visit.flow * visit.holding)) / station.servers;
    const overtaking = clients.map((client) => overtakingWait(client, station, choices.overtaking));
    const flows = visits[m].map((visit): Flow => {
      const { from, to, holding } = visit;
      const chain = chainOf.get(visit) as number;
      const cvSquared = choices.variance && holding > 0 ? Math.max(0, visit.holdingSquare / holding ** 2 - 1) : 1;
      return {
        chain,
        visits: (visit.flow / clients[chain].throughput) * (isOpen(visit) ? Math.min(1, MOST_OPEN_LOAD / openLoad) : 1),
        service: holding,
        cvSquared: Math.abs(cvSquared - 1) < 1e-9 ? 1 : cvSquared,
        priority:
          (from ? network.tasks.priority[from.station.index] : 0) + (to ? network.entries.priority[to.entry] : 0),
        secondPhase: isOpen(visit) ? 0 : holding - visit.blocking,
        overtaking: overtaking[chain],
      };
    });
    const visible =
      interlocks && station.servers < Infinity ? visibility(visits[m], flows, chains, interlocks) : undefined;
    return {
      name: nameOf(network, station),
      servers: station.servers,
      discipline: disciplineOf(network, station),
      flows,
      visible,
    };
  });
  return { network: { chains, stations: flat }, visits };
}

/** The network without second phases or interlocks. A customer sits through its second phases and thinks the less. */
export function withoutCorrections({ chains, stations }: QueueingNetwork): QueueingNetwork {
  const flows = stations.flatMap((station) => station.flows);
  const overlap = (k: number): number =>
    sum(flows.map((flow) => (flow.chain === k ? flow.visits * (flow.secondPhase ?? 0) : 0)));
  return {
    chains: chains.map((chain, k) => ({ ...chain, thinkTime: Math.max(0, chain.thinkTime - overlap(k)) })),
    stations: stations.map((station) => ({
      ...station,
      visible: undefined,
      flows: station.flows.map((flow) => ({ ...flow, secondPhase: 0, overtaking: 0 })),
    })),
  };
}
