import type { Network } from "../../model/network";
import { type Chain, type Discipline, type Flow, type QueueingNetwork, sum } from "../../queueing/network";
import { customersOf, type Station, type Visit } from "../graph";
import type { Choices } from "./choices";
import type { Interlocks } from "./interlock";
import { siblingWait } from "./overlap";
import { overtakingChance } from "./overtaking";
import { holdsThread, strands } from "./requests";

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
  /** The part of each one's wait that is for other branches of its fork. */
  readonly behindSiblings: readonly (readonly number[])[];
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

/** A client without its visits, under a key that its visits share. */
function clientOf(network: Network, visit: Visit, interlocks?: Interlocks): [key: string, Omit<Client, "visits">] {
  const { from, hold, fanIn, station } = visit;
  const open = { population: Infinity, throughput: 1, busyTime: 0 };
  if (!from) return ["arrivals", { name: "arrivals", ...open }];
  const caller = from.station;
  const name = nameOf(network, caller);
  const subChain = holdsThread(visit) ? interlocks?.subChainOf(from) : undefined;
  const threads =
    hold === "nothing" ? Infinity : hold === "caller" ? caller.capacity : (subChain ?? customersOf(caller));
  // Replicas that share one station need not share the next, so each station sees them as a chain of its own.
  const key = `${caller.id} ${fanIn > 1 ? station.id : ""}`;
  if (threads === Infinity) return [`${key} open`, { name: hold === "nothing" ? `${name} (messages)` : name, ...open }];
  if (hold === "caller") {
    const population = Math.round(threads * fanIn);
    return [
      `${key} forwards`,
      { name: `${name} (forwarding)`, population, throughput: caller.throughput * fanIn, busyTime: 0 },
    ];
  }
  const copies = strands(caller);
  const isApart = subChain !== undefined;
  return [
    `${key} calls ${isApart ? from.id : ""}`,
    {
      name: isApart ? `${name} (${network.entries.name[from.entry]})` : name,
      population: Math.round(threads * fanIn * copies),
      throughput: (isApart ? from.flow : caller.throughput) * fanIn,
      busyTime: copies * (isApart ? from.holding : caller.busy / caller.throughput),
    },
  ];
}

function clientsOf(network: Network, visits: readonly Visit[], interlocks?: Interlocks): Client[] {
  const clients = new Map<string, Client>();
  for (const visit of visits) {
    const [key, client] = clientOf(network, visit, interlocks);
    if (!clients.has(key)) clients.set(key, { ...client, visits: [] });
    clients.get(key)?.visits.push(visit);
  }
  return [...clients.values()];
}

/** Time that a cycle spends on these visits. */
function residence(client: Client, visits: readonly Visit[]): number {
  return sum(visits.map((visit) => visit.flow * (visit.wait + visit.blocking))) / client.throughput;
}

const cycleOf = (client: Client): number => Math.max(client.population / client.throughput, client.busyTime);

/** How a closed client comes back to a station: after what time, and how often and long behind its own second phase. */
function returnOf(client: Client, station: Station, choices: Choices): Pick<Flow, "away" | "overtakes" | "ownWait"> {
  const here = client.visits.filter((visit) => visit.station === station);
  if (client.population === Infinity || station.servers === Infinity || here.length === 0) return {};
  const flow = sum(here.map((visit) => visit.flow));
  const away = (Math.max(0, cycleOf(client) - residence(client, here)) * client.throughput) / flow;
  let [chance, wait] = [0, 0];
  for (const visit of here) {
    if (choices.overtaking === "none" || visit.holding <= visit.blocking) continue;
    const share = (visit.flow / flow) * overtakingChance(visit, away, choices.overtaking);
    chance += share;
    wait += share * (visit.holding - visit.blocking);
  }
  const othersBusy = Math.min(1, station.busy / station.servers) ** (station.servers - 1);
  return {
    away: choices.interpolatesResiduals ? away : Infinity,
    overtakes: choices.interlocking === "refined" && station.servers === 1 ? chance : 0,
    ownWait: (wait * othersBusy) / station.servers,
  };
}

/** The submodel of these stations, at the current flows, holding times and waits. */
export function buildSubmodel(
  network: Network,
  stations: readonly Station[],
  choices: Choices,
  interlocks?: Interlocks,
): Submodel {
  const visits = stations.map((station) => station.visits.filter((visit) => visit.flow > 0));
  const clients = clientsOf(network, visits.flat(), interlocks);
  const behindSiblings = visits.map((row) => row.map((visit) => (choices.overlap ? siblingWait(visit) : 0)));
  const chainOf = new Map(clients.flatMap((client, k) => client.visits.map((visit) => [visit, k])));
  const chains = clients.map(({ name, population }, k): Chain => {
    if (population === Infinity) return { name, population, thinkTime: 0, arrivalRate: 1 };
    return { name, population, thinkTime: Math.max(0, cycleOf(clients[k]) - residence(clients[k], clients[k].visits)) };
  });
  const flat = stations.map((station, m) => {
    const isOpen = (visit: Visit): boolean => clients[chainOf.get(visit) as number].population === Infinity;
    const openLoad = sum(visits[m].filter(isOpen).map((visit) => visit.flow * visit.holding)) / station.servers;
    const returns = clients.map((client) => returnOf(client, station, choices));
    const flows = visits[m].map((visit, f): Flow => {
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
        ...returns[chain],
        ownWait: (returns[chain].ownWait ?? 0) + behindSiblings[m][f],
      };
    });
    const visible = station.servers < Infinity ? interlocks?.visibility(visits[m], flows, chains) : undefined;
    return {
      name: nameOf(network, station),
      servers: station.servers,
      discipline: disciplineOf(network, station),
      flows,
      visible,
    };
  });
  return { network: { chains, stations: flat }, visits, behindSiblings };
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
      flows: station.flows.map((flow) => ({ ...flow, secondPhase: 0, ownWait: 0, overtakes: 0 })),
    })),
  };
}
