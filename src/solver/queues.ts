import { isGuarded } from "./decisions/guard";
import { GuardedQueue } from "./decisions/guarded-queue";
import { FairShareQueue, isFairShare } from "./fairshare/fair-share-queue";
import type { RequestGraph, Station } from "./graph";
import type { Unknown } from "./layer";
import { holdOverload } from "./overload";
import { assignBlame } from "./station/blame";
import { stationsWithCompanions } from "./station/companions";
import { jamBelow } from "./station/jam";
import { Queue, type StationQueue } from "./station/queue";
import { canBlock } from "./station/sources";
import type { Survey } from "./station/survey";
import { receiveFlows } from "./traffic";

/** A station that is full less often than this has waits below the tolerance of the fixed point. */
const HARDLY_EVER = 1e-6;

/**
 * Whether it has so many servers that hardly anyone waits. The number of busy threads has its longest tail when
 * they all take turns at one server below, or come during one jam there, and is then geometric.
 */
function hasServersToSpare(station: Station): boolean {
  const mean = Math.max(station.busy, station.throughput * jamBelow(station).length);
  return (mean / (1 + mean)) ** station.servers < HARDLY_EVER;
}

/** What decides which stations can have a queue, and which ranks it has. */
export function queueingOf({ stations, network }: RequestGraph): string {
  const blocking = stations.map((station) => (canBlock(station) ? "1" : "0")).join("");
  return blocking + network.tasks.priority + network.entries.priority;
}

/** The queue of each station. An ordinary one is made only when requests first wait there, and is then kept. */
export class StationQueues {
  /** The queues of the tasks that turn requests away. */
  readonly guarded: GuardedQueue[];
  readonly unknowns: Unknown[];
  private readonly queues: (StationQueue | undefined)[];
  /** By station, and then the parts of stations. */
  private readonly surveys: (Survey | undefined)[];
  private readonly withCompanions: ReadonlySet<Station>;

  constructor(private readonly graph: RequestGraph) {
    const { stations, network } = graph;
    this.queues = stations.map((station) => {
      if (isGuarded(network, station)) return new GuardedQueue(network, station);
      return isFairShare(network, station) ? new FairShareQueue(network, station) : undefined;
    });
    for (const station of stations) station.isAmple = !station.isUsers && !this.queues[station.id];
    this.guarded = this.queues.filter((queue) => queue instanceof GuardedQueue);
    this.unknowns = this.queues.flatMap((queue) => queue?.unknowns ?? []);
    const parts = this.queues.flatMap((queue) => queue?.parts ?? []);
    this.surveys = [...this.queues.map((queue) => (queue?.parts ? undefined : queue?.survey)), ...parts];
    this.withCompanions = stationsWithCompanions(graph);
  }

  /** After the numbers of replicas have changed. */
  countCopies(): void {
    for (const queue of this.queues) {
      for (const survey of queue ? [queue.survey, ...(queue.parts ?? [])] : [])
        survey.sources.countCopies(survey.visits);
    }
  }

  /** Finds what each queue must know of the others, before any is solved. */
  anticipate(): void {
    for (const station of this.graph.stations) {
      // Waits that another method has found slow the threads above them too.
      if (this.queues[station.id]) this.queues[station.id]?.anticipate?.();
      else if (station.visits.some(({ wait }) => wait > 0)) this.open(station);
    }
    assignBlame(this.graph, this.surveys);
  }

  solve(station: Station): void {
    const queue = this.queues[station.id] ?? this.open(station);
    if (queue) {
      queue.solve();
      if (station.capacity === Infinity) holdOverload(this.graph, station);
      return;
    }
    for (const visit of station.visits) visit.wait = 0;
    receiveFlows(station, 1);
  }

  private open(station: Station): Queue | undefined {
    // Companions come together, and so wait for each other however light the load.
    const hasCompanions = this.withCompanions.has(station);
    if (station.isUsers || !canBlock(station) || (!hasCompanions && hasServersToSpare(station))) return undefined;
    const queue = new Queue(this.graph.network, station, hasCompanions);
    station.isAmple = false;
    this.queues[station.id] = queue;
    this.surveys[station.id] = queue.survey;
    queue.anticipate();
    return queue;
  }
}
