import type { Station, Visit } from "../graph";
import { jamAt, NO_JAM } from "./jam";
import { Occupancy } from "./occupancy";
import type { Interference } from "./priority";
import { quickReturns } from "./returns";
import { RootFinder } from "./root";
import type { Stream } from "./stream";
import type { Rank, Survey } from "./survey";

/** A queue remembers a customer for about this many response times. */
const MEMORY = 4;
/** Keeps a stream that brings no work among the births, so that it still finds the queue of the others. */
const LEAST_WEIGHT = 1e-12;
const MOST_SHIELDED = 0.95;

/** Threads that stall together fill up as if they slowed each other: both widen the number busy, b, by c · b². */
function stallCrowding({ services, servers, throughput, busy }: Station): number {
  if (servers === 1 || !(busy > 0)) return 0;
  return (services.reduce((sum, { flow, stallVariance }) => sum + flow * stallVariance, 0) * throughput) / busy ** 2;
}

/** The streams of one rank at a station, which are served in order of arrival or share the servers. */
export class Level {
  readonly occupancy: Occupancy;
  /** Sums over its streams, at the offered flows. */
  flow = 0;
  busy = 0;
  /** The share of that flow which the solution carries. */
  carried = 1;
  /** The share of its waiting that is for its own services. */
  ownShare = 1;
  private readonly rank: Rank;
  private held = 0;
  private blocked = 0;
  private queued = 0;
  /** The part of the variability of services that queueing feels. */
  private felt = 1;
  /** What bursts of messages, and then interruptions, add to that variability. */
  private added = 0;
  /** Mean requests of one customer that is present. */
  private batch = 1;
  private jam = NO_JAM;
  /** The mean rest of the service that a long wait is for. */
  private longRest = 0;
  private interference: Interference | undefined = undefined;
  private readonly finder = new RootFinder(-60, 40);
  private readonly imbalanceAt = (logFactor: number): number => this.imbalance(logFactor);

  constructor(
    readonly survey: Survey,
    readonly streams: readonly Stream[],
    private readonly isShared: boolean,
  ) {
    this.rank = survey.ranks.find((rank) => rank.streams.includes(streams[0])) ?? survey.ranks[0];
    this.occupancy = new Occupancy(survey.sources, streams);
  }

  /** Sets up the chain from the Survey. */
  prepare(): void {
    const { survey, streams, occupancy } = this;
    const { station } = survey;
    this.flow = this.busy = this.held = this.blocked = 0;
    for (const stream of streams) {
      this.flow += stream.flow;
      this.busy += stream.busy;
      this.held += stream.held;
      this.blocked += stream.blocked;
    }
    const selfBlocked = station.kind === "task" ? Math.min(station.selfBlocked, 0.999) : 0;
    const crowding = selfBlocked > 0 && station.company > 0 ? selfBlocked / (station.company * (1 - selfBlocked)) : 0;
    // The chain counts customers. One that has forked is several requests, and can keep several servers busy.
    let requests = 0;
    for (const stream of streams) requests += stream.busy / stream.tokenShare;
    this.batch = this.busy > 0 ? requests / this.busy : 1;
    occupancy.lead = 1 / Math.min(this.batch, station.servers);
    occupancy.servers = station.servers * occupancy.lead;
    occupancy.capacity = station.capacity;
    occupancy.shielded = Math.min(MOST_SHIELDED, station.shielded + this.rank.shielded);
    occupancy.crowding = Math.min(1, crowding + stallCrowding(station));
    occupancy.contested = survey.contested * (1 + occupancy.crowding * station.company);
    occupancy.variability = 1;
    this.added = 0;
    this.jam = NO_JAM;
    occupancy.reset();
    if (!(this.busy > 0)) return;
    let fresh = 0;
    let residual = 0;
    for (const stream of streams) {
      stream.weight = Math.max(LEAST_WEIGHT, stream.busy / this.busy);
      this.meet(stream);
      fresh += stream.flow * stream.fresh;
      residual += stream.flow * stream.residual;
    }
    // Threads that slow each other share a server below, and sharing hides how much their times vary.
    const memory = (MEMORY * this.held) / (this.flow * station.servers);
    this.felt = this.isShared ? 0 : (1 - quickReturns(survey.sources, streams, memory)) * (1 - selfBlocked);
    if (fresh > 0) occupancy.variability = 1 + this.felt * (residual / fresh - 1);
    this.measureTail();
    this.added = this.burstiness();
  }

  /** Others find a burst of messages as one long service: with c before each, M^X/G/1 has the residual R + c · S. */
  private burstiness(): number {
    let earlier = 0;
    for (const { visits } of this.streams) {
      for (const { kind, flow, holding, companions, companionService } of visits) {
        if (kind === "async") earlier += flow * holding * companions * companionService;
      }
    }
    return (earlier * this.flow) / this.busy ** 2;
  }

  /** Sets `longRest`, and the heaviness: the excess of the services' third moment over that of a gamma distribution. */
  private measureTail(): void {
    const mean = this.busy / this.flow;
    let second = 0;
    let third = 0;
    for (const stream of this.streams) {
      second += stream.remainingWork / (this.busy * mean);
      third += stream.thirdMoment / (this.busy * mean * mean);
    }
    this.longRest = second > 0 ? (mean * third) / (second * this.survey.station.servers) : 0;
    this.occupancy.heaviness = Math.max(0, third - (second * (4 * second - 1)) / 3) / Math.max(second - 1, 0.5);
  }

  /** Finds the services that a stream can have ahead of it. */
  private meet(stream: Stream): void {
    let flow = 1e-300;
    let busy = 1e-300;
    let remaining = 0;
    let ownRate = 0;
    let ownLoad = 0;
    let otherRate = 0;
    for (const other of this.streams) {
      const visible = this.survey.visible(stream, other);
      const excluded = Math.max(0, 1 - visible) * other.freeRate;
      flow += visible * other.flow;
      busy += visible * other.busy;
      remaining += visible * other.remainingWork;
      ownRate += excluded * other.flow;
      ownLoad += excluded * other.busy;
      otherRate += visible * other.freeRate * other.flow;
    }
    stream.fresh = busy / flow;
    stream.residual = remaining / busy;
    stream.depletion = ownRate;
    // Exact for two customers with exponential services: one who is stuck behind a long service sees it only once.
    const stuck = ownRate * stream.fresh;
    const scale = this.occupancy.servers + stuck + (otherRate * ownLoad) / ownRate;
    stream.odds = ownRate > 0 && !this.isShared ? 1 + (ownLoad - stuck) / scale : 1;
  }

  /**
   * Sets the waits. The births are scaled until the chain carries the flow that its callers would offer at the new
   * waits. No wait can then load the servers beyond their number.
   */
  solve(interference?: Interference): void {
    const { survey, occupancy } = this;
    this.interference = interference;
    occupancy.available = interference?.available;
    this.added += interference?.variability ?? 0;
    occupancy.variability += this.added;
    if (!(this.busy > 0)) {
      this.carried = 1;
      occupancy.solve(0);
      this.setWaits(0);
      return;
    }
    this.jam = jamAt(survey.station, occupancy);
    const miss = this.finder.find(this.imbalanceAt, 1e-10);
    this.carried = occupancy.busy / (this.busy * occupancy.lead);
    // When even a chain that is always full cannot hold them all, the rest wait on top.
    const lacking = (survey.away + this.held) / this.carried - survey.away - this.blocked - this.queued;
    this.setWaits(miss < -1e-9 ? lacking / this.flow : 0);
  }

  /** ln of the customers that this birth factor accounts for, by Little's law, over those that there are. */
  private imbalance(logFactor: number): number {
    const { occupancy, survey } = this;
    occupancy.solve(Math.exp(logFactor) * Math.min(this.busy, occupancy.servers));
    this.setWaits(0);
    const accounted = (occupancy.busy / (this.busy * occupancy.lead)) * (survey.away + this.blocked + this.queued);
    return Math.log(accounted / (survey.away + this.held));
  }

  private setWaits(surplus: number): void {
    const { streams, occupancy, interference, jam } = this;
    const { servers } = occupancy;
    const perService = (occupancy.fullStretch * occupancy.lead * this.batch) / occupancy.working(servers);
    const unshielded = 1 - Math.min(MOST_SHIELDED, this.rank.shieldedByVisits);
    let queued = 0;
    let own = 0;
    for (let index = 0; index < streams.length; index++) {
      const stream = streams[index];
      const { delayed, fresh } = stream;
      const tilt = stream.odds / (1 + (stream.odds - 1) * delayed);
      const ahead = tilt * stream.ahead * perService;
      const aged = (tilt * stream.aged * perService) / this.batch;
      const longer = aged * this.felt * (stream.residual - fresh);
      const older = longer + aged * this.added * fresh + jam.wait;
      for (const visit of stream.visits) {
        let wait = ((ahead * (this.isShared ? visit.holding : fresh) + older) * (1 - visit.shielded)) / unshielded;
        visit.jam = Math.max(0, longer) + jam.wait;
        visit.jamMoment = Math.max(0, longer) * this.longRest + jam.wait * jam.length;
        own += visit.flow * wait;
        if (visit.companions > 0) {
          const delay = this.companionDelay(index, visit);
          visit.behindSiblings = visit.mostCompanions > 0 ? (delay * visit.siblings) / visit.companions : 0;
          wait += delay;
        }
        if (visit.blocking < visit.holding) wait = Math.max(0, wait - this.secondPhaseRelief(index, visit));
        if (interference) wait += interference.delay(stream, visit, wait);
        visit.wait = wait + surplus;
        queued += visit.flow * visit.wait;
      }
    }
    this.queued = queued;
    this.ownShare = queued > 0 ? Math.min(1, (own * occupancy.working(servers)) / (servers * queued)) : 1;
  }

  /**
   * The k-th companion delays a request if the others take all but k servers. The number of branches that are there
   * is binomial, and that of requests left running is geometric.
   */
  private companionDelay(index: number, visit: Visit): number {
    const { occupancy } = this;
    const { servers } = this.survey.station;
    const count = visit.companions;
    const service = visit.companionService / (occupancy.working(servers) / occupancy.lead);
    if (servers === 1) return count * service;
    const trials = Math.max(visit.mostCompanions, count);
    const chance = Math.min(count / trials, 1 - 1e-9);
    let exactly = (1 - chance) ** trials;
    let atLeast = 1;
    let services = 0;
    for (let k = 1; k < servers && atLeast > 1e-9; k++) {
      atLeast = visit.mostCompanions > 0 ? Math.max(0, atLeast - exactly) : (atLeast * count) / (1 + count);
      exactly *= ((Math.max(0, trials - k + 1) / k) * chance) / (1 - chance);
      services += atLeast * (1 - occupancy.findsAtLeast(index, (servers - k) * occupancy.lead));
    }
    return Math.max(0, count - services) * service;
  }

  /** The chain counts a customer's own last request as a whole service, when only its second phase can be left. */
  private secondPhaseRelief(index: number, visit: Visit): number {
    const { occupancy } = this;
    const { servers } = occupancy;
    const stream = this.streams[index];
    const lingering = (stream.busy - stream.blocked) / stream.flow;
    if (!(lingering > 0)) return 0;
    const returning = (stream.depletion * lingering) / Math.max(1e-9, stream.blockingShare);
    const overtakes = Math.min(
      stream.delayed,
      (returning / (1 + returning)) * occupancy.findsAtLeast(index, servers - 1),
    );
    const aged = stream.delayed > 0 ? stream.aged / stream.delayed : 0;
    const counted = stream.fresh + aged * this.felt * (stream.residual - stream.fresh);
    return (overtakes * Math.max(0, counted - (visit.to?.lingeringAfter(lingering / returning) ?? 0))) / servers;
  }
}
