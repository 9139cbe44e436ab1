import type { Sources } from "./sources";
import type { Stream } from "./stream";

/** A block is this share of its distance from 0, from the number of servers or from the capacity. */
const COARSENESS = 1 / 12;
/** Where a queue without bound is cut off. */
const LARGEST = 1e10;
const TAIL = 1e-9;

/**
 * The number of requests at a station, as a chain with births from Sources, up to a common factor. Far from its
 * boundaries, states are taken in blocks that grow geometrically, so that the cost is logarithmic in the population.
 */
export class Occupancy {
  servers = 1;
  capacity = Infinity;
  /** With k servers busy, each takes 1 + crowding · (k − 1) times as long. */
  crowding = 0;
  /** The part of that time which rivals cause, on the same scale. */
  contested = 0;
  /** (1 + cv²) / 2 of the time between departures from a full station. */
  variability = 1;
  /** How much longer its rare long services are than those of a gamma distribution, in mean services. */
  heaviness = 0;
  /** One request, as a share of a customer. Below 1 where a customer's branches keep several servers busy. */
  lead = 1;
  /** The share of the births that can happen only in the empty station. */
  shielded = 0;
  /** Mean servers at work on 0, 1, … `servers` requests, when higher ranks take some of them. */
  available: readonly number[] | undefined = undefined;

  /** Results of `solve`: the blocks that matter, their probabilities and their mean states. */
  length = 0;
  readonly probability: number[] = [];
  readonly state: number[] = [];
  busy = 0;
  /** How much longer a service is while others wait than it is on average. */
  fullStretch = 1;

  /** For each block: its first state, its width, its total birth rate, and the length of a service in it. */
  readonly first: number[] = [];
  readonly width: number[] = [];
  readonly births: number[] = [];
  readonly stretch: number[] = [];
  /** By block, then by stream. */
  readonly streamRate: number[] = [];
  /** Births over deaths, at a factor of 1. */
  private readonly ratio: number[] = [];
  private readonly aged: number[] = [];
  /** By stream, and divided by its weight: its requests that are parked, and its share of the next. */
  private readonly admitted: number[] = [];
  private readonly nextShare: number[] = [];
  private walked = 0;

  constructor(
    private readonly sources: Sources,
    readonly streams: readonly Stream[],
  ) {}

  /** Begins again, after the sources or the streams have changed. */
  reset(): void {
    this.walked = 0;
  }

  /** Makes the rates of the blocks up to this one final. */
  reach(block: number): void {
    while (this.walked <= block + 1) this.walk();
  }

  working(present: number): number {
    const busy = Math.min(present, this.servers);
    if (!this.available) return busy;
    const whole = Math.min(Math.floor(busy), this.available.length - 2);
    return this.available[whole] + (busy - whole) * (this.available[whole + 1] - this.available[whole]);
  }

  /**
   * Parks `count` more requests. In a product-form queue, one more request is of each stream in proportion to the
   * variance of its number there, which is its rate times its free share. One in a second phase parks nothing.
   */
  private admit(count: number, present: number): void {
    const { sources, streams, servers } = this;
    for (let index = 0; index < streams.length; index++) {
      const stream = streams[index];
      const { slot, weight, freeRate } = stream;
      const blocking = present < servers + 1 ? stream.blockingShare : 1;
      const blocked = (blocking * sources.rate[slot]) / freeRate;
      const held = blocking < 1 ? blocked / (blocked + 1 - blocking) : 1;
      sources.load[slot] += count * weight * this.nextShare[index] * held;
      this.admitted[index] += count * this.nextShare[index];
    }
    sources.park();
    sources.spread(Math.min(present, servers));
  }

  /**
   * Records the streams' rates with `present` requests parked, and returns their sum. In product form, a stream's
   * share of the births is its share of the requests once one more has come. That is known better than the rate
   * of a stream that is nearly all parked, so the total is taken from the streams that have room.
   */
  private recordRates(block: number, present: number): number {
    const { sources, streams, streamRate, nextShare, admitted } = this;
    const isOpen = present < (this.capacity < Infinity ? this.capacity : LARGEST);
    let room = 0;
    for (let index = 0; index < streams.length; index++) {
      const { slot, weight } = streams[index];
      nextShare[index] = isOpen ? sources.room[slot] : 0;
      room += weight * nextShare[index];
    }
    let withRoom = 1e-300;
    for (let index = 0; index < streams.length; index++) {
      const { slot, weight } = streams[index];
      nextShare[index] /= room + 1e-300;
      if (present === 0) admitted[index] = 0;
      withRoom += (weight * (admitted[index] + nextShare[index]) * sources.room[slot]) / (sources.rate[slot] + 1e-300);
    }
    const perRequest = ((present > 0 ? 1 - this.shielded : 1) * room) / withRoom;
    for (let index = 0; index < streams.length; index++) {
      streamRate[block * streams.length + index] = perRequest * (admitted[index] + nextShare[index]);
    }
    return perRequest * (present + 1);
  }

  private walk(): void {
    const { sources, servers, capacity } = this;
    const block = this.walked++;
    const last = block - 1;
    const present = block === 0 ? 0 : this.first[last] + this.width[last];
    if (block === 0) sources.rest();
    else if (this.births[last] > 0) this.admit(this.width[last], present);
    const births = this.recordRates(block, present);
    const width = Math.max(
      1,
      Math.floor(COARSENESS * Math.min(present, Math.abs(present - servers), capacity - present)),
    );
    const next = present + (width + 1) / 2;
    const crowded = 1 + this.crowding * (Math.min(present, servers) - 1);
    const relief = this.contested > 0 ? Math.max(0.05, 1 + (this.contested * (sources.rivalry() - 1)) / crowded) : 1;
    this.first[block] = present;
    this.width[block] = width;
    this.births[block] = births;
    this.stretch[block] = crowded * relief;
    this.ratio[block] = (births * (1 + this.crowding * (Math.min(next, servers) - 1))) / this.working(next);
    if (block > 0 && this.contested > 0) {
      this.ratio[last] *= relief;
    }
  }

  /**
   * Finds the stationary distribution when every birth rate is multiplied by `factor`. A full station is an
   * M(n)/G/1 queue whose service has the transform (1 + a·s) / (1 + (1 + a)·s + b·s²), which has the first three
   * moments of a gamma distribution. The mean residual service then follows a recursion in n.
   */
  solve(factor: number): void {
    const { probability, state, servers, variability } = this;
    const a = Math.max(0, (4 * variability) / 3 - 1) + this.heaviness;
    const b = 1 + a - variability;
    let aged = 0;
    let total = 0;
    let weight = 1;
    let length = 0;
    // However light the load, the chain needs a busy state to carry it.
    for (let ratio = 1; length < 2 || ratio >= 1 || weight * (1 + length) > TAIL * total * (1 - ratio) ** 2; length++) {
      if (length + 2 >= this.walked) this.reach(length + 1);
      ratio = factor * this.ratio[length];
      this.aged[length] = aged;
      const fullness = Math.min(1, this.first[length] + 2 - servers);
      if (fullness > 0) {
        const load = factor * this.ratio[length + 1];
        const residual = 1 + (variability - 1) * aged + b * load;
        ratio *= 1 + fullness * (residual / (1 + a * load) - 1);
        aged = (fullness * (1 + a * aged)) / residual;
      }
      const width = this.width[length];
      let shrink = weight > 1e100 ? 1 / weight : 1;
      let mass = weight * shrink;
      let offset = 0;
      weight = mass * ratio;
      if (width > 1 && ratio > 0) {
        // Within a block the probabilities are geometric.
        const slope = Math.log(ratio) || 1e-300;
        const growth = slope * width;
        const excess = Math.max(0, growth - 200);
        shrink *= Math.exp(-excess);
        weight = mass * Math.exp(growth - excess);
        mass *= Math.expm1(growth - excess) / Math.expm1(slope);
        offset =
          Math.abs(growth) < 1e-4
            ? (width - 1) / 2 + (growth * width) / 12
            : 1 / Math.expm1(-slope) - width / Math.expm1(-growth);
      }
      if (shrink < 1) {
        for (let block = 0; block < length; block++) probability[block] *= shrink;
        total *= shrink;
      }
      probability[length] = mass;
      state[length] = this.first[length] + offset;
      total += mass;
    }
    this.length = length;
    this.normalize(total);
    this.observe();
  }

  private normalize(total: number): void {
    const { probability, state, stretch, servers } = this;
    let busy = 1e-300;
    let done = 1e-300;
    let queued = 1e-300;
    let advanced = 1e-300;
    probability[0] /= total;
    for (let block = 1; block < this.length; block++) {
      probability[block] /= total;
      const working = probability[block] * this.working(state[block]);
      const waiting = probability[block] * Math.max(0, state[block] - servers);
      busy += working;
      done += working / stretch[block];
      queued += waiting;
      advanced += waiting / stretch[block];
    }
    this.busy = busy;
    this.fullStretch = ((queued / advanced) * done) / busy;
  }

  /** An arrival sees each state in proportion to its probability and to its own stream's rate in it. */
  private observe(): void {
    const { streams, probability, state, servers, streamRate, births, available } = this;
    for (let index = 0; index < streams.length; index++) {
      let arrivals = 1e-300;
      let delayed = 0;
      let ahead = 0;
      let aged = 0;
      let slowed = 0;
      for (let block = 0; block < this.length; block++) {
        const seen = probability[block] * (streamRate[block * streams.length + index] + 1e-12 * births[block]);
        const joined = state[block] + 1;
        arrivals += seen;
        if (available) slowed += seen * (Math.min(joined, servers) / this.working(joined) - 1);
        const before = state[block] + this.lead - servers;
        if (before <= 0) continue;
        const share = Math.min(1, before / this.lead);
        delayed += seen * share;
        aged += seen * share * this.aged[block];
        ahead += seen * before;
      }
      const stream = streams[index];
      stream.delayed = delayed / arrivals;
      stream.ahead = ahead / arrivals;
      stream.aged = aged / arrivals;
      stream.slowed = slowed / arrivals;
    }
  }

  /** The probability that an arrival of the stream at this place finds at least `count` requests. */
  findsAtLeast(index: number, count: number): number {
    if (count <= 0) return 1;
    let arrivals = 1e-300;
    let found = 0;
    for (let block = 0; block < this.length; block++) {
      const rate = this.streamRate[block * this.streams.length + index] + 1e-12 * this.births[block];
      arrivals += this.probability[block] * rate;
      found += this.probability[block] * rate * Math.min(1, Math.max(0, this.state[block] - count + 1));
    }
    return found / arrivals;
  }
}
