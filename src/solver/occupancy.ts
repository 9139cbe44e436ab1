import type { Sources } from "./sources";

/** The requests that reach a station from one slot of its Sources, and what they find there. */
export class Stream {
  /** Its share of the station's work. */
  weight = 0;
  /** The share of its service during which it still holds what it held while queued. */
  blocking = 1;
  /** Its rate in the empty station. */
  freeRate = 1;
  /** On arrival: the probability that all servers are busy, and the mean number of services that must end first. */
  delayed = 0;
  ahead = 0;

  constructor(readonly slot: number) {}
}

/** States are single up to this distance from 0, from the number of servers and from the capacity. */
const FINE = 24;
const LARGEST = 1e10;
const TAIL = 1e-9;

/**
 * The number of requests at a station, as a birth-death chain. Its birth rates come from Sources, up to a common
 * factor; its death rates fall with `crowding`. Far from its boundaries, states are taken in blocks that grow
 * geometrically, so that the cost is logarithmic in the population.
 */
export class Occupancy {
  servers = 1;
  capacity = Infinity;
  /** With k servers busy, each takes 1 + crowding · (k − 1) times as long. */
  crowding = 0;
  /** Results of `solve`: the blocks that matter, their probabilities and their mean states. */
  length = 0;
  readonly probability: number[] = [];
  readonly state: number[] = [];
  busy = 0;
  /** For each block: its first state, its width, and the total birth rate in it. */
  readonly first: number[] = [];
  readonly width: number[] = [];
  readonly births: number[] = [];
  /** Births over deaths, at a factor of 1. */
  private readonly ratio: number[] = [];
  private readonly streamRate: number[] = [];
  private walked = 0;

  constructor(
    private readonly sources: Sources,
    readonly streams: readonly Stream[],
  ) {}

  /** Begins again, after the sources or the streams have changed. */
  reset(): void {
    this.walked = 0;
  }

  /** The rate of services, in services of one server working alone. */
  deaths(present: number): number {
    const busy = Math.min(present, this.servers);
    return busy / (1 + this.crowding * (busy - 1));
  }

  /**
   * Parks the requests of the last block and records the next. In a product-form queue, one more request is of
   * each stream in proportion to the variance of its number there, which is its rate times its free share.
   */
  private walk(): void {
    const { sources, streams, servers, capacity } = this;
    const block = this.walked++;
    const present = block === 0 ? 0 : this.first[block - 1] + this.width[block - 1];
    if (block === 0) sources.empty();
    else {
      let room = 0;
      for (const stream of streams) room += stream.weight * sources.room[stream.slot];
      const added = room > 0 ? this.width[block - 1] / room : 0;
      for (const { slot, weight, blocking, freeRate } of streams) {
        const holding = blocking < 1 && present <= servers ? (blocking * sources.rate[slot]) / freeRate : 1;
        const held = holding < 1 ? holding / (holding + 1 - blocking) : 1;
        sources.load[slot] = added * weight * sources.room[slot] * held;
      }
      sources.park();
      sources.spread();
    }
    let births = 0;
    for (let index = 0; index < streams.length; index++) {
      const stream = streams[index];
      const rate = present < capacity ? sources.rate[stream.slot] : 0;
      if (block === 0) stream.freeRate = rate;
      this.streamRate[block * streams.length + index] = rate;
      births += stream.weight * rate;
    }
    const width = Math.max(
      1,
      Math.floor(Math.min(present, Math.abs(present - servers), capacity - present) / (FINE / 2)),
    );
    this.first[block] = present;
    this.width[block] = width;
    this.births[block] = births;
    this.ratio[block] = present < LARGEST ? births / this.deaths(present + (width + 1) / 2) : 0;
  }

  /** Finds the stationary distribution when every birth rate is multiplied by `factor`. */
  solve(factor: number): void {
    const { probability, state, servers } = this;
    let total = 0;
    let weight = 1;
    let length = 0;
    for (let ratio = 1; ratio >= 1 || weight * (1 + length) > TAIL * total * (1 - ratio) ** 2; length++) {
      if (length === this.walked) this.walk();
      ratio = factor * this.ratio[length];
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
    let busy = 0;
    for (let block = 0; block < length; block++) {
      probability[block] /= total;
      busy += probability[block] * Math.min(state[block], servers);
    }
    this.busy = busy;
    this.observe();
  }

  /** An arrival sees each state in proportion to its probability and to its own stream's rate in it. */
  private observe(): void {
    const { streams, probability, state, servers, streamRate, births } = this;
    for (let index = 0; index < streams.length; index++) {
      let arrivals = 1e-300;
      let delayed = 0;
      let ahead = 0;
      for (let block = 0; block < this.length; block++) {
        const seen = probability[block] * (streamRate[block * streams.length + index] + 1e-12 * births[block]);
        arrivals += seen;
        if (state[block] < servers) continue;
        delayed += seen;
        ahead += seen * (state[block] - servers + 1);
      }
      streams[index].delayed = delayed / arrivals;
      streams[index].ahead = ahead / arrivals;
    }
  }
}
