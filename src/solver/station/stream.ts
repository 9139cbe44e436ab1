import type { Visit } from "../graph";

/** The visits to a station that hold the same things upstream and have the same rank, and what they find there. */
export class Stream {
  readonly visits: Visit[] = [];
  /** Sums over its visits: requests a second, busy servers, and flow × E[holding²] / 2. */
  flow = 0;
  busy = 0;
  remainingWork = 0;
  /** Flow × E[holding³] / 6, if each visit has a gamma distribution. */
  thirdMoment = 0;
  /** Servers that are busy while the maker of the request is blocked, and all makers that are held here. */
  blocked = 0;
  held = 0;
  queued = 0;
  /** The share of a user or thread that one queued request parks. Branches of one fork share theirs. */
  tokenShare = 1;

  /** Its share of the work of its level. */
  weight = 0;
  /** Its rate at the empty station, relative to its mean rate. */
  freeRate = 1;
  /** The rate at which its sources run out while the station serves nobody. */
  depletion = 0;
  /** The mean length of a service that it can find ahead of it, and the mean rest of one found in progress. */
  fresh = 0;
  residual = 0;
  /** Multiplies its odds of finding all servers busy, for services that are longer or shorter than its own. */
  odds = 1;

  /** On arrival: the probability that all servers are busy, and the mean number of services that must end first. */
  delayed = 0;
  ahead = 0;
  /** The probability that it waits for a service that has run for a random time, rather than just begun. */
  aged = 0;
  /** The share by which higher ranks lengthen its own service. */
  slowed = 0;

  constructor(
    /** Place in the Survey's streams. */
    readonly index: number,
    readonly slot: number,
    readonly rank: number,
  ) {}

  /** The share of its service for which it keeps what it held while queued. */
  get blockingShare(): number {
    return this.busy > 0 ? this.blocked / this.busy : 1;
  }

  total(): void {
    let flow = 0;
    let busy = 0;
    let remainingWork = 0;
    let thirdMoment = 0;
    let blocked = 0;
    let held = 0;
    let queued = 0;
    let tokens = 0;
    for (const visit of this.visits) {
      flow += visit.flow;
      busy += visit.flow * visit.holding;
      remainingWork += (visit.flow * visit.holdingSquare) / 2;
      if (visit.holding > 0)
        thirdMoment +=
          (visit.flow * visit.holdingSquare * ((2 * visit.holdingSquare) / visit.holding - visit.holding)) / 6;
      blocked += visit.flow * visit.blocking;
      held += visit.held;
      queued += visit.flow * visit.wait;
      tokens += visit.held / (1 + visit.siblings);
    }
    this.flow = flow;
    this.busy = busy;
    this.remainingWork = remainingWork;
    this.thirdMoment = thirdMoment;
    this.blocked = blocked;
    this.held = held;
    this.queued = queued;
    this.tokenShare = held > 0 ? tokens / held : 1;
  }
}
