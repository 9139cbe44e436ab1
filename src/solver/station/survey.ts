import type { Station, Visit } from "../graph";
import { Sources } from "./sources";
import { Stream } from "./stream";

/** The streams of one rank, and their totals. */
export class Rank {
  readonly streams: Stream[] = [];
  busy = 0;
  held = 0;
  queued = 0;
  /** By pool: the users or threads that it parks. */
  readonly parked: Float64Array;
  /** The share of its waiting that is for its own services, as of the last solution. */
  ownShare = 1;
  /** The share of its arrivals that come straight from a lower rank, and so cannot find it running. */
  shielded = 0;
  /** The part of that which its visits' own `shielded` accounts for. */
  shieldedByVisits = 0;

  constructor(pools: number) {
    this.parked = new Float64Array(pools);
  }
}

/** Who comes to a station, what they hold meanwhile, and how much of each other they can meet. */
export class Survey {
  readonly sources: Sources;
  readonly streams: Stream[] = [];
  /** From the highest. */
  readonly ranks: Rank[] = [];
  /** Whether a higher rank ever waits for a lower. */
  waitsForLower = false;
  /** Mean number of makers held at the station, and of requests that wait. */
  present = 0;
  queued = 0;
  /** Mean number of users or threads that are away and could come. It is large for open traffic. */
  away = 0;
  /** The share of the station's holding time that is spent waiting, below it, for threads of other tasks. */
  contested = 0;
  private readonly visibility: Float64Array;

  constructor(
    readonly station: Station,
    readonly visits: readonly Visit[],
    readonly rankOf: (visit: Visit) => number = () => 0,
  ) {
    this.sources = new Sources(visits);
    const known = new Map<string, Stream>();
    for (const visit of visits) {
      const slot = this.sources.slotOf(visit);
      const key = `${slot} ${rankOf(visit)}`;
      const stream = known.get(key) ?? new Stream(this.streams.length, slot, rankOf(visit));
      if (!known.has(key)) this.streams.push(stream);
      known.set(key, stream);
      stream.visits.push(visit);
    }
    for (const value of [...new Set(this.streams.map(({ rank }) => rank))].sort((a, b) => b - a)) {
      const rank = new Rank(this.sources.pools.length);
      for (const stream of this.streams) if (stream.rank === value) rank.streams.push(stream);
      this.ranks.push(rank);
    }
    this.visibility = new Float64Array(this.streams.length ** 2);
  }

  /** The factor by which what a request of one stream holds reduces the rate of another. */
  visible(arriving: Stream, other: Stream): number {
    return this.visibility[arriving.index * this.streams.length + other.index];
  }

  /** Finds how many of each pool are parked at the station, on average, at the current flows and waits. */
  count(): void {
    const { sources } = this;
    const { pools, tokens } = sources;
    sources.refresh();
    this.present = this.queued = 0;
    for (let index = 0; index < pools.length; index++) pools[index].parked = 0;
    for (const rank of this.ranks) {
      rank.busy = rank.held = rank.queued = 0;
      for (const stream of rank.streams) {
        stream.total();
        sources.load[stream.slot] += stream.held * stream.tokenShare;
        rank.busy += stream.busy;
        rank.held += stream.held;
        rank.queued += stream.queued;
      }
      sources.park();
      for (let index = 0; index < pools.length; index++) {
        pools[index].parked += tokens[index];
        rank.parked[index] = tokens[index];
        tokens[index] = 0;
      }
      this.present += rank.held;
      this.queued += rank.queued;
    }
  }

  /** Counts, then fits the pools' rates and finds what each stream can meet. */
  prepare(): void {
    this.count();
    const { sources, station, present, queued } = this;
    // A request in service has more company than the time average: itself, and the queue that it implies.
    const beside = station.busy > 0 ? 1 + station.company + (queued && queued * station.servers) / station.busy : 1;
    let slope = 0;
    sources.fit();
    for (const index of sources.binding) {
      const pool = sources.pools[index];
      if (!(pool.parked > 0)) continue;
      const served = pool.parked * Math.max(1, beside / present);
      const serving = Math.min(station.busy / (1 + station.company), 1);
      const free = Math.max(1e-9, pool.members - pool.parked);
      // If none were left beside a request in service, the least hindrance would count as a full stop.
      const stuck = Math.min(0.98, pool.hindered / (serving * Math.max(free / 2, pool.members - served)));
      pool.servedRate = pool.rate(served) + 1e-9;
      pool.hindrance = stuck / ((1 - stuck) * (1 + station.company));
      slope += ((pool.station.isUsers ? 1 : pool.station.fullProbability) * (pool.parked / present) ** 2) / free;
    }
    this.away = 1 / (slope + 0.02 / (1 + present));
    this.look();
  }

  private look(): void {
    const { sources, streams, visibility } = this;
    sources.empty();
    for (const stream of streams) stream.freeRate = sources.rate[stream.slot];
    let at = 0;
    for (const arriving of streams) {
      sources.rest();
      sources.load[arriving.slot] = arriving.blockingShare;
      sources.park();
      sources.spread();
      for (let other = 0; other < streams.length; other++)
        visibility[at++] = sources.rate[streams[other].slot] / streams[other].freeRate + 1e-9;
    }
  }
}
