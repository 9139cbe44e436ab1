import type { Visit } from "../graph";
import { handoverShare } from "./handover";
import type { Level } from "./level";
import type { Discipline } from "./queue";
import { quickReturns } from "./returns";
import type { Stream } from "./stream";

/**
 * What the other ranks do to one level. Higher ranks take servers away, for stretches that are their busy periods.
 * Without preemption, a lower rank's service must end first. With Poisson arrivals and one server, the waits are
 * those of the M/G/1 priority queue.
 */
export interface Interference {
  /** Mean servers at work on 0, 1, … requests of the level. */
  readonly available: readonly number[];
  /** What interruptions add to (1 + cv²) / 2 of its services. */
  readonly variability: number;
  /** What they add to the wait that a visit has within its level. */
  delay(stream: Stream, visit: Visit, wait: number): number;
}

/** What one stream can meet of some others. */
interface Met {
  /** The share of their work that can be there beside it. */
  readonly visible: number;
  readonly residual: number;
}

/** What the other ranks mean to one visit. */
interface Terms {
  /** How much of the higher ranks it can meet, relative to the level's mean. */
  readonly share: number;
  /** The share of its arrivals that find the higher ranks as they are on average. */
  readonly settled: number;
  /** Its wait for a lower rank's service. */
  readonly vacation: number;
}

function meet(level: Level, stream: Stream, others: readonly Stream[]): Met {
  let busy = 1e-300;
  let seen = 1e-300;
  let remaining = 0;
  for (const other of others) {
    const visible = level.survey.visible(stream, other);
    busy += other.busy;
    seen += visible * other.busy;
    remaining += visible * other.remainingWork;
  }
  return { visible: seen / busy, residual: remaining / seen };
}

function mean(streams: readonly Stream[], of: (stream: Stream) => number): number {
  let weights = 1e-300;
  let sum = 0;
  for (const stream of streams) {
    weights += stream.flow;
    sum += stream.flow * of(stream);
  }
  return sum / weights;
}

function handovers({ visits, flow }: Stream, counts: (previous: Visit) => boolean): number {
  return flow > 0 ? visits.reduce((sum, visit) => sum + visit.flow * handoverShare(visit, counts), 0) / flow : 0;
}

/** The ranks that have been solved so far, from the top. */
export class HigherRanks {
  /** The probability that they keep 0, 1, … servers busy. */
  private taken: number[];
  private readonly streams: Stream[] = [];
  private flow = 0;
  private busy = 0;
  private remainingWork = 0;
  private queuedWork = 0;

  constructor(
    private readonly servers: number,
    private readonly discipline: Discipline,
  ) {
    this.taken = Array.from({ length: servers + 1 }, (_, count) => (count === 0 ? 1 : 0));
  }

  /** Takes in a level that has been solved. */
  add(level: Level): void {
    const { servers, taken } = this;
    const { probability, state, length } = level.occupancy;
    this.taken = taken.map(() => 0);
    for (let block = 0; block < length; block++) {
      const present = Math.round(state[block]);
      taken.forEach((chance, count) => {
        this.taken[Math.min(servers, count + present)] += chance * probability[block];
      });
    }
    this.flow += level.carried * level.flow;
    this.busy += level.carried * level.busy;
    for (const stream of level.streams) {
      this.streams.push(stream);
      this.remainingWork += level.carried * stream.remainingWork;
      for (const { flow, wait, behindLower, holding } of stream.visits)
        this.queuedWork += level.carried * flow * Math.max(0, wait - behindLower) * holding;
    }
    // The level found them as busy as they are while it is present, which is not their mean.
    const modelled = this.taken.reduce((sum, chance, count) => sum + chance * count, 0);
    this.taken = this.rescaled(modelled > 0 ? Math.min(this.busy, servers * (1 - 1e-12)) / modelled : 1);
  }

  /** The distribution with its mean multiplied by `factor`, by mixing it with an idle or a full station. */
  private rescaled(factor: number): number[] {
    const { taken, servers } = this;
    const busy = taken.reduce((sum, chance, count) => sum + chance * count, 0);
    const kept = factor <= 1 ? factor : (servers - factor * busy) / (servers - busy);
    const mixed = taken.map((chance) => chance * kept);
    mixed[factor <= 1 ? 0 : servers] += 1 - kept;
    return mixed;
  }

  /** The mean time for which they go on filling the station, from a random moment at which they fill it. */
  private residualBusyPeriod(): number {
    const { taken, servers, streams, flow, busy } = this;
    const full = taken[servers];
    if (!(full > 0 && busy > 0)) return 0;
    const freeRate = 1 + (mean(streams, (stream) => stream.freeRate) - 1) / servers;
    const service = busy / flow / servers;
    const lowest = streams[streams.length - 1].rank;
    const chained = mean(streams, (stream) =>
      handovers(stream, (previous) => this.discipline.rankOf(previous) >= lowest),
    );
    const period = Math.max(
      service / Math.max(1e-6, 1 - chained),
      full / (flow * freeRate * Math.max(taken[servers - 1], 1e-12)),
    );
    const services = ((this.remainingWork / busy) * full + this.queuedWork) / (full * servers * service);
    // Each service in hand starts a busy period, but finite sources that are queued cannot prolong it.
    const depletion = mean(streams, (stream) => stream.depletion);
    return period + ((services - 1) * period) / (1 + depletion * (period - service));
  }

  /** The share of their mean load that is there while the level is present, from `visible` of it. */
  private loadBeside(level: Level, visible: number): number {
    const load = this.busy / this.servers;
    let share = 1;
    for (let round = 0; round < 12; round++) {
      const present = Math.min(1, level.busy / (this.servers * (1 - share * load)));
      share = Math.max(visible / (visible * present + 1 - present), (load - 1 + present) / (present * load) || 0);
    }
    return Math.min(1, share);
  }

  /** The chance that a lower rank holds the last server, given that this level and those above do not fill the station. */
  private blockedByLower(level: Level, lowerBusy: number): number {
    const { servers } = this;
    // Erlang's delay probability is close to a power of the utilization.
    const full = (busy: number): number => Math.min(1, busy / servers) ** (Math.sqrt(2 * (servers + 1)) - 1);
    const above = full(this.busy + level.busy);
    return above < 1 ? (full(this.busy + level.busy + lowerBusy) - above) / (1 - above) : 1;
  }

  interferenceWith(level: Level, lower: readonly Stream[]): Interference {
    const { servers } = this;
    const { preempts, rankOf } = this.discipline;
    const { streams } = level;
    // Taking one source away barely changes the load of a rank that is queued up.
    const elasticity = Math.min(1, (1 - this.taken[servers]) * mean(this.streams, (stream) => stream.freeRate));
    const visibles = streams.map((stream) => meet(level, stream, this.streams).visible ** elasticity);
    const visible = mean(streams, (stream) => visibles[streams.indexOf(stream)]);
    const taken = this.rescaled(this.busy > 0 ? this.loadBeside(level, visible) : 1);
    const available = [0];
    for (let count = 1, free = 1; count <= servers; count++) {
      free -= taken[servers - count + 1];
      available.push(available[count - 1] + Math.max(free, 1e-12));
    }
    const full = taken[servers];
    const residual = this.residualBusyPeriod();
    const relaxation = residual * (1 - full);
    const returned = quickReturns(level.survey.sources, streams, relaxation);
    const lowerBusy = preempts ? 0 : lower.reduce((sum, stream) => sum + stream.busy, 0);
    const lowerRate = mean(lower, (stream) => stream.freeRate);
    const behindLower = this.blockedByLower(level, lowerBusy);
    const terms = new Map<Visit, Terms>();
    streams.forEach((stream, index) => {
      const met = meet(level, stream, lower);
      const seen = met.visible ** Math.min(1, (1 - behindLower) * lowerRate);
      const chance = this.blockedByLower(level, lowerBusy * seen);
      const rest = met.residual / servers;
      const vacation = (chance * rest) / ((1 + stream.depletion * rest * (1 - chance)) * Math.max(1 - full, 1e-12));
      for (const visit of stream.visits) {
        // After its own service, a customer finds the higher ranks idle until they have had time to return.
        const atOnce = handoverShare(visit, (previous) => rankOf(previous) <= stream.rank);
        terms.set(visit, {
          share: visible > 0 ? visibles[index] / visible : 1,
          settled: (1 - Math.max(returned, atOnce)) / (1 + stream.depletion * relaxation),
          vacation: (1 - handoverShare(visit, () => true)) * vacation,
        });
      }
    });
    const takenMean = taken.reduce((sum, chance, count) => sum + chance * count, 0);
    const takenVariance = taken.reduce((sum, chance, count) => sum + chance * (count - takenMean) ** 2, 0);
    const swing = (takenVariance * servers * residual * (1 - takenMean / servers)) / available[servers];
    return {
      available,
      variability: level.busy > 0 ? (swing * (1 - returned) * level.flow) / level.busy : 0,
      delay(stream, visit, wait) {
        const { share = 1, settled = 1, vacation = 0 } = terms.get(visit) ?? {};
        const slowed = stream.slowed * (preempts ? visit.holding : (1 - settled) * (level.busy / level.flow || 0));
        // A delay at the start of a busy period matters less when the busy periods never end.
        const start = (share * settled * full * residual + vacation) / (1 + stream.depletion * wait);
        visit.behindLower = vacation / (1 + stream.depletion * wait);
        visit.extraSpread =
          (2 * residual * share * (settled * full * residual + slowed)) / (wait + start + share * slowed + 1e-300);
        return share * slowed + start;
      },
    };
  }
}
