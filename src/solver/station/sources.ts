import type { Service, Station, Visit } from "../graph";
import { Pool } from "./pool";

/** Each service has three slots, one for each way in which a visit can hold it. Slot 0 holds nothing. */
const OFFSET = { both: 1, thread: 2, caller: 3 } as const;
const NO_POOL = -1;
/** Requests are followed back through this many tiers. Those from further up count as open traffic. */
const MOST_TIERS = 40;
/** With more groups of users than this, how each speeds up the others is left out: it costs their square. */
const MOST_CROSSED = 100;
/** Bounds how much worse rivals can be in one state than on average. */
const MOST_RIVALRY = 4;

export function canBlock(station: Station): boolean {
  return station.isUsers || station.capacity > station.servers;
}

/** An asynchronous call upstream. It parks nothing, but is sent only while its sender runs. */
interface Message {
  readonly arc: Visit;
  readonly senderSlot: number;
  /** The chance that the sender is still at work when the message is taken up. */
  freshness: number;
}

/** The services whose threads a request may hold while it makes one of these visits, and their senders, callers first. */
function ancestorsOf(visits: readonly Visit[]): Service[] {
  const found = new Set<Service>();
  for (let tier = 0, arcs = visits; tier < MOST_TIERS && arcs.length > 0; tier++) {
    const above: Visit[] = [];
    for (const { from, hold } of arcs) {
      if (!from || (hold === "nothing" && tier === 0) || found.has(from)) continue;
      found.add(from);
      for (const arc of from.incoming) above.push(arc);
    }
    arcs = above;
  }
  return [...found].sort((a, b) => a.id - b.id);
}

/**
 * Everything upstream of a station, which decides who else can be in its queue. A request there holds a user
 * and a thread of each task on its path. `park` follows requests back along their paths to what they hold, and
 * `spread` follows the paths forward to the rate at which each source can still send. Interlocks of every kind,
 * and sub-chains, follow from these two passes.
 */
export class Sources {
  readonly pools: Pool[] = [];
  /** Users or threads of each pool that are parked at the station. */
  readonly tokens: Float64Array;
  /** By slot: its rate relative to the mean. */
  readonly rate: Float64Array;
  /** By slot: its rate times the share of its pools that is still free. */
  readonly room: Float64Array;
  /** By slot: requests for `park` to follow. */
  readonly load: Float64Array;
  readonly services: Service[];
  /** The places of the pools of users, when there are several, and their nuisance to each other at the mean. */
  readonly crossed: readonly number[];
  /** The places of the pools that can hold anyone back, as of the last `fit`. */
  readonly binding: number[] = [];
  private meanNuisance = 0;
  private readonly position = new Map<Service, number>();
  private readonly poolOf: Int32Array;
  private readonly arcs: Visit[] = [];
  /** Each has a slot of its own, after those of the services. */
  private readonly messages: Message[] = [];
  readonly firstMessageSlot: number;
  readonly arcEnd: Int32Array;
  readonly arcSlot: Int32Array;
  readonly arcShare: Float64Array;
  private readonly poolRate: Float64Array;
  private readonly poolRoom: Float64Array;
  private readonly emptyRate: Float64Array;
  private readonly emptyRoom: Float64Array;

  constructor(visits: readonly Visit[]) {
    this.services = ancestorsOf(visits);
    const pools = new Map<Station, number>();
    this.poolOf = new Int32Array(this.services.length);
    this.arcEnd = new Int32Array(this.services.length);
    this.services.forEach((service, index) => {
      const { station } = service;
      this.position.set(service, index);
      if (canBlock(station) && !pools.has(station)) pools.set(station, this.pools.push(new Pool(station)) - 1);
      this.poolOf[index] = pools.get(station) ?? NO_POOL;
      for (const arc of service.incoming) this.arcs.push(arc);
      this.arcEnd[index] = this.arcs.length;
    });
    this.firstMessageSlot = 1 + 3 * this.services.length;
    this.arcSlot = Int32Array.from(this.arcs.map((arc) => this.addMessage(arc) ?? this.slotOf(arc)));
    const users = [...this.pools.keys()].filter((index) => this.pools[index].station.isUsers);
    this.crossed = users.length > 1 && users.length <= MOST_CROSSED ? users : [];
    this.arcShare = new Float64Array(this.arcs.length);
    const slots = this.firstMessageSlot + this.messages.length;
    this.rate = new Float64Array(slots);
    this.room = new Float64Array(slots);
    this.load = new Float64Array(slots);
    this.tokens = new Float64Array(this.pools.length);
    this.poolRate = new Float64Array(this.pools.length);
    this.poolRoom = new Float64Array(this.pools.length);
    this.emptyRate = new Float64Array(slots);
    this.emptyRoom = new Float64Array(slots);
    this.countCopies(visits);
  }

  slotOf({ from, hold }: Visit): number {
    const position = from && this.position.get(from);
    return position === undefined || hold === "nothing" ? 0 : 3 * position + OFFSET[hold];
  }

  private addMessage(arc: Visit): number | undefined {
    const sender = arc.kind === "async" && arc.from ? this.position.get(arc.from) : undefined;
    if (sender === undefined) return undefined;
    return (
      this.firstMessageSlot + this.messages.push({ arc, senderSlot: 3 * sender + OFFSET.thread, freshness: 0 }) - 1
    );
  }

  /** Finds how many replicas of each pool feed one replica of the station. */
  countCopies(visits: readonly Visit[]): void {
    const copies = this.services.map(() => 1);
    const widen = (visit: Visit, below: number): void => {
      const index = Math.floor((this.slotOf(visit) - 1) / 3);
      if (index >= 0) copies[index] = Math.max(copies[index], below * visit.fanIn);
    };
    for (const visit of visits) widen(visit, 1);
    for (const pool of this.pools) pool.copies = 1;
    for (let index = this.services.length - 1; index >= 0; index--) {
      const { incoming, station } = this.services[index];
      const count = Math.min(copies[index], station.replicas);
      const pool = this.poolOf[index] === NO_POOL ? undefined : this.pools[this.poolOf[index]];
      if (pool) pool.copies = Math.max(pool.copies, count);
      for (const visit of incoming) widen(visit, count);
    }
    for (const pool of this.pools) pool.members = pool.station.servers * pool.copies;
  }

  /** Takes the current flows, and sets every rate to its mean. */
  refresh(): void {
    const { arcs, arcShare, messages } = this;
    for (let arc = 0; arc < arcs.length; arc++) {
      const { flow, to } = arcs[arc];
      arcShare[arc] = to && to.flow > 0 ? flow / to.flow : 1 / (to?.incoming.length ?? 1);
    }
    for (let index = 0; index < messages.length; index++) {
      const { from, wait } = messages[index].arc;
      messages[index].freshness = from && from.holding > 0 ? from.holding / (from.holding + wait) : 0;
    }
    this.rate.fill(1);
    this.room.fill(1);
    this.tokens.fill(0);
  }

  /** Fits the pools' rates to what is parked on average. */
  fit(): void {
    const { pools, crossed, binding } = this;
    binding.length = 0;
    for (let index = 0; index < pools.length; index++) {
      pools[index].fit();
      if (pools[index].isBinding) binding.push(index);
      else this.poolRate[index] = this.poolRoom[index] = 1;
    }
    this.meanNuisance = 0;
    for (let at = 0; at < crossed.length; at++) {
      const pool = pools[crossed[at]];
      this.meanNuisance += pool.nuisance * pool.free(pool.parked);
    }
  }

  /** Adds what the requests in `load` hold to `tokens`, and empties `load`. Paths with more room take more. */
  park(): void {
    const { load, room, tokens, poolOf, arcEnd, arcSlot, arcShare } = this;
    for (let index = poolOf.length - 1; index >= 0; index--) {
      const slot = 3 * index + 1;
      const both = load[slot];
      const pool = poolOf[index];
      if (pool !== NO_POOL) tokens[pool] += both + load[slot + 1];
      const upward = both + load[slot + 2];
      load[slot] = load[slot + 1] = load[slot + 2] = 0;
      if (!(upward > 0 && room[slot + 2] > 0)) continue;
      const perRoom = upward / room[slot + 2];
      for (let arc = index > 0 ? arcEnd[index - 1] : 0; arc < arcEnd[index]; arc++) {
        load[arcSlot[arc]] += perRoom * arcShare[arc] * room[arcSlot[arc]] * this.arcs[arc].attached;
      }
    }
    load[0] = 0;
    for (let slot = this.firstMessageSlot; slot < load.length; slot++) load[slot] = 0;
  }

  /** Sets `rate` and `room` from `tokens`, while `busy` servers hinder the pools elsewhere. */
  spread(busy = 0): void {
    this.ratePools(busy);
    this.ratePaths();
  }

  private ratePools(busy: number): void {
    const { tokens, pools, crossed, binding, poolRate, poolRoom } = this;
    let nuisance = 0;
    for (let at = 0; at < crossed.length; at++) {
      const pool = pools[crossed[at]];
      nuisance += pool.nuisance * pool.free(tokens[crossed[at]]);
    }
    for (let at = 0; at < binding.length; at++) {
      const index = binding[at];
      const pool = pools[index];
      const own = pool.rate(tokens[index]) / (1 + pool.hindrance * busy);
      let hastened = 1;
      if (pool.crossing > 0) {
        // Users who are parked here are out of the way of the others, who come back sooner. If this one is
        // free, another is parked in its place.
        const displaced = tokens[index] / pool.members;
        const others = Math.max(0, nuisance - pool.nuisance * (pool.free(tokens[index]) + displaced));
        const usual = this.meanNuisance - pool.nuisance * pool.free(pool.parked);
        hastened = 1 / (1 + pool.crossing * (Math.min(MOST_RIVALRY, others / (usual + 1e-300)) - 1));
      }
      poolRate[index] = own * hastened;
      poolRoom[index] = hastened * (own < pool.fullRate ? (own * own) / pool.fullRate : own);
    }
  }

  private ratePaths(): void {
    const { rate, room, poolRate, poolRoom, poolOf, arcEnd, arcSlot, arcShare, firstMessageSlot } = this;
    for (let index = 0, arc = 0; index < poolOf.length; index++) {
      const end = arcEnd[index];
      let callers = arc === end ? 1 : 0;
      let callersRoom = callers;
      for (; arc < end; arc++) {
        const above = arcSlot[arc];
        if (above >= firstMessageSlot) {
          const { senderSlot, freshness } = this.messages[above - firstMessageSlot];
          rate[above] = room[above] = 1 + freshness * (rate[senderSlot] - 1);
        }
        callers += arcShare[arc] * rate[above];
        callersRoom += arcShare[arc] * room[above];
      }
      const pool = poolOf[index];
      const own = pool === NO_POOL ? 1 : poolRate[pool];
      const ownRoom = pool === NO_POOL ? 1 : poolRoom[pool];
      const slot = 3 * index + 1;
      rate[slot] = own * callers;
      // Work after a reply parks nothing upstream, but begins only when a caller has come.
      rate[slot + 1] = own * callers;
      rate[slot + 2] = callers;
      room[slot] = ownRoom * callersRoom;
      room[slot + 1] = ownRoom * callers;
      room[slot + 2] = callersRoom;
    }
  }

  /** After `spread`: the waits below the station that rivals cause, relative to their mean. */
  rivalry(): number {
    const { pools, binding, tokens } = this;
    let scale = 1;
    for (let at = 0; at < binding.length; at++) {
      const pool = pools[binding[at]];
      if (pool.rivalry > 0)
        scale *= 1 + pool.rivalry * (Math.min(MOST_RIVALRY, pool.rate(tokens[binding[at]]) / pool.servedRate) - 1);
    }
    return scale;
  }

  /** Takes every request away from the station. */
  empty(): void {
    this.tokens.fill(0);
    this.spread();
    this.emptyRate.set(this.rate);
    this.emptyRoom.set(this.room);
  }

  /** Returns to the state that the last `empty` found. */
  rest(): void {
    this.tokens.fill(0);
    this.rate.set(this.emptyRate);
    this.room.set(this.emptyRoom);
  }
}
