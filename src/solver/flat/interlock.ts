import { type Chain, type Flow, sum } from "../../queueing/network";
import { customersOf, type RequestGraph, type Service, type Station, type Visit, visitsOf } from "../graph";
import type { Choices } from "./choices";
import { atTwoPhaseServer, sendingProbability, splitProbability, throughSecondPhases } from "./interlock-probability";
import { findSources, type Ratios, type Sources } from "./path-finder";
import { branchesOf, holdsThread, strands } from "./requests";
import { mostCustomers } from "./sub-chains";

/** A visit, with the task that makes it. */
interface Stream {
  readonly visit: Visit;
  readonly task: Station;
  readonly ratios: Ratios;
}

const NO_SOURCES: Sources = new Map();

/**
 * Two requests that hold threads of one upstream task cannot both belong to the same thread. This is what a layer
 * forgets in every interlock (Li, chapter 3) and sub-chain dependency (chapter 4). Sources are tasks rather than
 * entries, which covers the sending interlocks of type 3.
 */
export class Interlocks {
  private sources = new Map<Visit, Sources>();
  private most = new Map<Service, number>();
  private readonly splits = new Map<string, number>();
  private readonly isRefined: boolean;

  constructor(
    private readonly graph: RequestGraph,
    private readonly choices: Pick<Choices, "interlocking" | "overlap">,
  ) {
    this.isRefined = choices.interlocking === "refined";
  }

  /** Takes the ratios from the current flows. */
  update(): void {
    this.sources = findSources(this.graph);
    this.most = mostCustomers(this.graph);
    this.splits.clear();
  }

  /**
   * The customers of an entry that is a chain of its own, or nothing. Where a task has threads for all the customers
   * of all its entries, equation 4.5 says that each sub-chain finds (C − 1)/C of itself and the whole of the others.
   */
  subChainOf(service: Service): number | undefined {
    const { station } = service;
    if (station.isUsers || station.services.length < 2) return undefined;
    const customers = sum(station.services.map((each) => this.mostOf(each)));
    return customers <= customersOf(station) && customers < Infinity ? this.mostOf(service) : undefined;
  }

  /** `visible` of a station with these visits and their flows: the adjustment rates of equations 3.7, 3.20 and 4.5. */
  visibility(visits: readonly Visit[], flows: readonly Flow[], chains: readonly Chain[]): number[][] | undefined {
    const nested = visits.map((visit) => this.nestedShare(visit));
    const visible = flows.map(({ chain }, f) =>
      flows.map((other, g) => {
        if (other.chain !== chain) return Math.max(0, 1 - this.hiddenShare(visits[f], visits[g]));
        return this.ownChainShare(visits[f], visits[g], chains[chain].population) * (1 - nested[g]);
      }),
    );
    return visible.some((row) => row.some((share) => Math.abs(share - 1) > 1e-9)) ? visible : undefined;
  }

  private mostOf(service: Service): number {
    return this.most.get(service) ?? customersOf(service.station);
  }

  private heldShare(visit: Visit, source: Station): number {
    return this.sources.get(visit)?.get(source)?.held ?? 0;
  }

  /** What an arrival finds of a flow of its own chain (equation 4.5), over the (N − 1)/N that MVA has already allowed. */
  private ownChainShare(arriving: Visit, present: Visit, population: number): number {
    const { from, fanIn } = arriving;
    if (population <= 1 || !from || !present.from) return 1;
    const { overlap } = this.choices;
    const beyondMva = (hidden: number): number => Math.max(0, 1 - hidden) / (1 - 1 / population);
    // Where the overlap of branches is counted apart, all branches of the arrival's own thread are left out here.
    const branches = overlap ? Math.sqrt(branchesOf(arriving) * branchesOf(present)) : 1;
    const above = branches * this.hiddenShare(arriving, present);
    if (!holdsThread(arriving) || !holdsThread(present)) return Math.min(1, beyondMva(above));
    const [threads, customers] = [customersOf(from.station), this.mostOf(present.from)];
    if (this.isRefined && present.from !== from && customers < threads) return beyondMva(above);
    const rivals = (present.from === from ? customers : threads) * fanIn * (overlap ? 1 : strands(from.station));
    return Math.min(1, beyondMva(Math.max(above, 1 / rivals)));
  }

  /**
   * Pr(IL) · IR_k · IR_j (equation 3.7) over the common sources of two flows, other than a task that makes both. Flows
   * without one, such as external contention, see each other whole. A request holds at most one task of each depth, so
   * those sources add up (mixed flows); of nested ones the tightest counts.
   */
  private hiddenShare(arriving: Visit, present: Visit): number {
    if (!arriving.from || !present.from) return 0;
    const theirs = this.sources.get(present) ?? NO_SOURCES;
    const byDepth: number[] = [];
    let hidden = 0;
    for (const [source, ratios] of this.sources.get(arriving) ?? NO_SOURCES) {
      const other = theirs.get(source);
      const customers = customersOf(source);
      if (!other || customers === Infinity) continue;
      if (source === arriving.from.station && source === present.from.station) continue;
      const share = this.isRefined
        ? this.refinedShare(
            source,
            { visit: arriving, task: arriving.from.station, ratios },
            { visit: present, task: present.from.station, ratios: other },
          )
        : (ratios.held * other.held) / customers;
      byDepth[source.depth] = (byDepth[source.depth] ?? 0) + share;
      hidden = Math.max(hidden, byDepth[source.depth]);
    }
    return hidden;
  }

  private refinedShare(source: Station, arriving: Stream, present: Stream): number {
    const customers = customersOf(source);
    const ratios = throughSecondPhases(customers, arriving.ratios, present.ratios);
    if (arriving.task === present.task) return ratios / customers;
    const child = source === arriving.task ? present.task : source === present.task ? arriving.task : undefined;
    const probability = child
      ? sendingProbability(customers, Math.min(customers, customersOf(child)))
      : this.splitAt(source, present.task);
    const { holding, blocking } = present.visit;
    return (
      ratios * (holding > blocking ? atTwoPhaseServer(customers, probability, 1 - blocking / holding) : probability)
    );
  }

  /** Equation 3.4 is for an intermediate task of one thread. A pool keeps equation 3.3. */
  private splitAt(source: Station, task: Station): number {
    const customers = customersOf(source);
    if (task.servers > 1 || !(task.throughput > 0)) return 1 / customers;
    const key = `${source.id} ${task.id}`;
    const known = this.splits.get(key);
    if (known !== undefined) return known;
    const calls = source.services.flatMap(({ works }) => works.flatMap((work) => work.calls));
    const blocked = sum(
      calls.map(({ kind, flow, wait, to }) => (kind === "sync" && to ? flow * (wait + to.response) : 0)),
    );
    const queued = sum(task.visits.map((visit) => this.heldShare(visit, source) * visit.flow * visit.wait));
    const probability = splitProbability(customers, blocked, {
      wait: queued / task.throughput,
      service: task.busy / task.throughput,
    });
    this.splits.set(key, probability);
    return probability;
  }

  /**
   * The upper-level adjustment (equation 3.20). Part of a request's service is a wait, below, for other requests from
   * the same source. An arrival from that source cannot also be one of those, so it finds this share less of the queue.
   */
  private nestedShare({ from, to, holding, hold }: Visit): number {
    if (!from || !to || hold === "nothing" || holding === 0) return 0;
    let nested = 0;
    for (const visit of to.works.flatMap(visitsOf)) {
      if (visit.hold !== "both" || visit.wait === 0) continue;
      const waiting = visit.multiplier * Math.max(0, visit.wait - visit.behindSiblings);
      nested += waiting * this.interlockedShare(visit.station, to.station, from.station);
    }
    return Math.min(1, nested / holding / Math.max(1, customersOf(from.station) - 1));
  }

  /**
   * 1 − NIR (equations 3.16 to 3.19): the share of a task's wait at a server that is due to the source's requests through
   * other tasks. Their second phases hold no customer of the source (section 3.4.3.1).
   */
  private interlockedShare(server: Station, task: Station, source: Station): number {
    let [interlocked, all] = [0, 0];
    for (const visit of server.visits) {
      const { from, flow, wait, holding, blocking } = visit;
      const isOwn = from?.station === task;
      if (!(flow * holding > 0) || (isOwn && task.servers === 1)) continue;
      const ahead = flow * (wait + holding) * (server.isShared ? 1 : holding);
      all += ahead;
      if (!isOwn) interlocked += (ahead * this.heldShare(visit, source) * blocking) / holding;
    }
    return all > 0 && all < Infinity ? interlocked / all : 0;
  }
}
