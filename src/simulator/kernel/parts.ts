import { Fork, RouteKind, Shape } from "../terms";
import { Job, JobQueue } from "./job";
import { Users } from "./sources";
import { Bins, Slot, Spectrum } from "./tally";

/**
 * The parts that a replication runs on: one for each replica of each element, linked to each other directly.
 * `index` is the element's row in the Network.
 */

/** Any discipline of a processor but first come, first served. */
export abstract class Scheduler {
  /** Runs `job.work`, then makes the job due. */
  abstract compute(job: Job): void;
  abstract busyCores(): f64;
}

/** A processor. */
export class Cpu {
  scheduler: Scheduler | null = null;
  readonly queue: JobQueue = new JobQueue();

  constructor(
    readonly index: i32,
    readonly cores: i32,
    public idle: i32,
  ) {}
}

/** Admits the requests of a task whose threads are not all alike: locks, and joins across entries. */
export abstract class Gate {
  /** Requests that wait. */
  abstract length(): i32;
  /** Whether a request would start at once. */
  abstract admits(service: Service): bool;
  abstract offer(job: Job): void;
  abstract finished(job: Job): void;
  /** Takes a request out of its line. */
  abstract withdraw(job: Job): void;
}

/** A task. */
export class Station {
  readonly queue: JobQueue = new JobQueue();
  /** With a gate, `idle` stays 0. */
  gate: Gate | null = null;
  users: Users | null = null;
  idle: i32 = 0;

  constructor(
    readonly index: i32,
    readonly replica: i32,
    readonly cpu: Cpu,
    readonly threads: i32,
    /** Whether its queue is ordered by priority. */
    readonly isRanked: bool,
    readonly priority: i32,
    /** Its place among the groups or priorities that share its processor. */
    readonly share: i32,
    /** Free places for asynchronous requests. */
    public room: i32,
  ) {
    this.idle = threads;
  }
}

/** An entry. */
export class Service {
  readonly forwards: Route[] = [];
  /** For an entry that runs a graph: the slot of its two phases, and their histograms. */
  phaseSlot: Slot = 0;
  firstBins: Bins | null = null;
  secondBins: Bins | null = null;
  /** What it does to a lock. */
  takes: bool = false;
  reads: bool = false;
  /** Its requests that wait at joins across entries. */
  parked: i32 = 0;

  constructor(
    readonly index: i32,
    readonly slot: Slot,
    readonly station: Station,
    readonly start: Step,
    readonly spectrum: Spectrum | null,
  ) {}
}

/** A phase or an activity. */
export class Step {
  readonly routes: Route[] = [];
  slice: f64 = 0;
  shape: Shape = Shape.Exponential;
  shapeParameter: f64 = 0;
  think: f64 = 0;
  /** Whether it has demand or calls. */
  hasWork: bool = false;
  /** The entries that it answers. */
  readonly replies: Service[] = [];
  /** What follows a phase, and what follows an activity. */
  nextPhase: Step | null = null;
  junction: Junction | null = null;

  constructor(
    readonly index: i32,
    readonly slot: Slot,
    readonly isDeterministic: bool,
    readonly inGraph: bool,
    /** Executions that take longer are counted. */
    readonly limit: f64,
    readonly bins: Bins | null,
  ) {}
}

/** A precedence of an activity graph. */
export class Junction {
  readonly from: Step[] = [];
  /** Beside `from`, for a join across entries: the requests that wait there. */
  readonly parked: Job[][] = [];
  readonly to: Step[] = [];
  /** Beside `to`, for an OR fork or a loop: cumulative probabilities. */
  readonly thresholds: f64[] = [];
  /** For an AND fork: the joins that only its branches lead to. */
  readonly joins: Junction[] = [];

  constructor(
    readonly slot: Slot,
    readonly bins: Bins | null,
    /** Branches that must arrive; 0 unless it is an AND join. */
    readonly needed: i32,
    readonly isAcrossEntries: bool,
    readonly fork: Fork,
    readonly end: Step | null,
  ) {}
}

/** A call to one replica, or another way in which requests reach an entry. */
export class Route {
  /** Cumulative probability among its neighbours, or for a deterministic call its count. */
  threshold: f64 = 0;
  /** Whether its requests take a place in the task's buffer, and get no reply. */
  readonly isOneWay: bool;

  constructor(
    /** The call; for an abort path, the decision; otherwise the entry. */
    readonly index: i32,
    readonly slot: Slot,
    readonly kind: RouteKind,
    readonly target: Service,
    /** The priority of its requests at their task. */
    readonly rank: i32,
    readonly guard: Guard | null,
  ) {
    this.isOneWay = kind === RouteKind.Async || kind === RouteKind.Arrival;
  }
}

/** A decision over one route. */
export class Guard {
  queueLimit: f64 = 0;
  timeout: f64 = 0;
  maxRetries: f64 = 0;
  sleep: f64 = 0;
  backoff: f64 = 0;
  jitter: f64 = 0;
  abortDelay: f64 = 0;

  constructor(
    readonly index: i32,
    readonly slot: Slot,
    readonly endsOnReply: bool,
    readonly abortPath: Route | null,
  ) {}
}
