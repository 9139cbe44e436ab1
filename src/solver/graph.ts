import { type Network, NONE } from "../model/network";
import type { Plan } from "./plan";

/**
 * The request graph, on which the fixed point runs. Its nodes are Services, its arcs are Visits, and every
 * Visit queues at one Station. Rates are for one replica of whatever holds them.
 */

/** A task or a processor, as a place where requests queue. */
export class Station {
  readonly visits: Visit[] = [];
  readonly services: Service[] = [];
  /** Depth below the users; a processor is below all of its tasks. */
  depth = 0;
  servers = 1;
  replicas = 1;
  /** Whether its requests share the servers, rather than take turns. */
  isShared = false;
  /** Whether nobody has had to wait here yet, so that it needs no queue. */
  isAmple = true;
  /** The most requests that can be here at once. */
  capacity = Infinity;
  /** Mean time for which a request holds a server when nothing queues. It gives waits a scale. */
  scale = 1;
  throughput = 0;
  /** Mean busy servers; for users, those who do not think. */
  busy = 0;
  /** Variance of a wait here, divided by its mean. */
  waitSpread = 0;
  /** Mean number of other busy threads beside a request in service. */
  company = 0;
  /** The share of its threads' time that they wait, somewhere below, for each other. */
  selfBlocked = 0;
  /** The share of arrivals that come straight from a lower rank of a processor, and so cannot find this one running. */
  shielded = 0;
  /** P(more requests than servers) / P(as many requests as servers). */
  backlogOdds = 0;
  /** The probability that all servers are busy. */
  fullProbability = 0;
  /** The probability that an arrival finds them so. */
  delayProbability = 0;
  /** The share of the offered flow that the last solution carried. It is 1 at the fixed point, unless overloaded. */
  carried = 1;
  /** The share of its flow that an overloaded task serves, when nobody waits for it. Otherwise 1. */
  throttle = 1;

  constructor(
    /** Place in `RequestGraph.stations`: tasks by their index, then processors. */
    readonly id: number,
    readonly kind: "task" | "processor",
    readonly index: number,
    readonly isUsers: boolean,
  ) {}
}

/** An entry, as it serves the requests that reach it along some set of paths. */
export class Service {
  readonly incoming: Visit[] = [];
  readonly works: Work[] = [];
  readonly forwards: Visit[] = [];
  /** Place in `RequestGraph.services`. */
  id = 0;
  flow = 0;
  /** Time for which a request holds the thread. */
  holding = 0;
  holdingVariance = 0;
  /** The part of it before the reply. */
  firstPhase = 0;
  firstPhaseVariance = 0;
  /** The part of `firstPhase` that is spent behind other branches of the same fork. */
  behindSiblings = 0;
  /** From the start of service to the reply, through any forwarding. */
  response = 0;
  responseVariance = 0;
  /** The part of `holdingVariance` that higher ranks cause. They stall all threads of the task at once. */
  stallVariance = 0;
  /** The part of `holding` that is spent waiting for rare long services, and that times the mean rest of one. */
  jam = 0;
  jamMoment = 0;

  /** Mean rest of the work after the reply, if it is still running after a gap of this mean. */
  lingeringAfter(gap: number): number {
    const mean = this.holding - this.firstPhase;
    if (!(mean > 0)) return 0;
    const residual = (mean + Math.max(0, this.holdingVariance - this.firstPhaseVariance) / mean) / 2;
    return residual + ((mean - residual) * residual) / (residual + gap);
  }

  /** Mean and variance of each step of the plan. */
  readonly stepMean: number[];
  readonly stepVariance: number[];

  constructor(
    readonly entry: number,
    readonly station: Station,
    readonly plan: Plan,
    /** False when no caller waits for it; such requests are not forwarded. */
    readonly isAwaited: boolean,
  ) {
    this.stepMean = plan.steps.map(() => Number.NaN);
    this.stepVariance = plan.steps.map(() => Number.NaN);
  }
}

/** An activity, as one Service runs it. */
export class Work {
  readonly calls: Visit[] = [];
  /** Its visit to the processor, unless it has no demand. */
  compute: Visit | undefined = undefined;
  /** Mean executions for one request. */
  executions = 1;
  /** The part of one execution that is spent behind other branches of the same fork. */
  behindSiblings = 0;
  /** Whether it makes exactly its numbers of calls. */
  isDeterministic = false;

  constructor(readonly activity: number) {}
}

/** What the maker of a visit holds meanwhile: its own thread, what its caller holds, both, or nothing. */
export type Hold = "both" | "thread" | "caller" | "nothing";

/** A stream of requests into a station: a call, a forwarding, open arrivals, or the slices of a work. */
export class Visit {
  /** For one execution of the work, or one reply. For open arrivals, their rate. */
  count = 0;
  /** Requests into one replica of the station, for each request to one replica of `from`. */
  multiplier = 0;
  /** Replicas of the caller that share one replica of the station. */
  fanIn = 1;
  /** Requests that the station serves for each that is made: 1 unless a decision or a full buffer turns some away. */
  served = 1;
  /** The share of those that are made whose maker waits for a service to end. */
  completed = 1;
  /** Time that a decision adds to each request, beside `wait` and service. */
  delay = 0;
  delayVariance = 0;
  /** The part of `delay` that is spent here, on failed attempts and sleeps. */
  lost = 0;
  /** Under a timeout on the response: the time of a completed request over that of any served one. */
  brevity = 1;
  /** The share of the service time for which its maker has not given up. */
  attached = 1;
  /** Rate of served requests. */
  flow = 0;
  /** Mean time for which one holds a server, and the mean of its square. */
  holding = 0;
  holdingSquare = 0;
  /** The part of `holding` for which its maker is blocked. */
  blocking = 0;
  /** Mean queueing delay. These are the unknowns of the fixed point. */
  wait = 0;
  /** The share of its requests that come straight from a rank which they interrupt, and so find no queue. */
  shielded = 0;
  /** Added to the station's `waitSpread` where higher ranks interrupt. */
  extraSpread = 0;
  /** Mean requests at the station, on arrival, that its own customer set going in parallel, and the length of one. */
  companions = 0;
  companionService = 0;
  mostCompanions = 0;
  /** Those of them that are branches of the same fork, and so hold the same user and threads. */
  siblings = 0;
  /** The parts of `wait` that are for branches of the same fork, and for a lower rank's service to end. */
  behindSiblings = 0;
  behindLower = 0;
  /** The part of `wait` that is for rare long services, and that times the mean rest of one. */
  jam = 0;
  jamMoment = 0;

  /** Rate of the requests that are made. */
  get made(): number {
    return this.served > 0 ? this.flow / this.served : 0;
  }

  /** Mean number of makers that are held at the station. */
  get held(): number {
    return this.made * (this.lost + this.completed * this.brevity * (this.wait + this.blocking));
  }

  constructor(
    readonly kind: "sync" | "async" | "forward" | "arrival" | "compute" | "abort",
    readonly station: Station,
    readonly from: Service | undefined,
    readonly work: Work | undefined,
    readonly hold: Hold,
    readonly to: Service | undefined,
    /** Its row in the Network's calls; for an abort path, the guarded call; otherwise NONE. */
    readonly call: number = NONE,
  ) {
    station.visits.push(this);
    to?.incoming.push(this);
  }
}

export function visitsOf({ calls, compute }: Work): Visit[] {
  return compute ? [...calls, compute] : calls;
}

/** The threads of a task that can be busy at once. */
export function customersOf({ servers, capacity }: Station): number {
  return Math.min(servers, capacity);
}

export interface RequestGraph {
  readonly network: Network;
  readonly stations: readonly Station[];
  /** Callers before those they call. */
  readonly services: readonly Service[];
  readonly visits: readonly Visit[];
}
