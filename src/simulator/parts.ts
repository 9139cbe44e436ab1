import type { ForkKind, LockRole } from "../model/model";
import type { Shape } from "./demand";
import { type Job, JobQueue } from "./job";
import type { Bins } from "./layout";
import type { Spectrum } from "./spectrum";

/**
 * The parts that a replication runs on: one for each replica of each element, linked to each other directly.
 * `index` is the element's row in the Network, and `slot` its place in the tally.
 */

/** Stands for an infinite multiplicity, so that counts stay small integers. */
export const UNLIMITED = 2 ** 30 - 1;

/** Any discipline of a processor but first come, first served. */
export interface Scheduler {
  /** Runs `job.work`, then makes the job due. */
  compute(job: Job): void;
  /** For a discipline that does not count its cores in `Cpu.idle`. */
  busyCores?(): number;
}

/** A discipline under which a job holds a core. */
export interface CoreScheduler extends Scheduler {
  release(job: Job): void;
  /** Whether a job that ends an activity must let another have its core. */
  isContested(job: Job): boolean;
  endTurn(job: Job): void;
}

/** A processor. */
export class Cpu {
  scheduler: Scheduler | null = null;
  readonly queue = new JobQueue();
  idle: number;

  constructor(
    readonly index: number,
    readonly cores: number,
  ) {
    this.idle = cores;
  }
}

/** Admits the requests of a task whose threads are not all alike: locks, and joins across entries. */
export interface Gate {
  /** Requests that wait. */
  readonly length: number;
  /** Whether the request would start at once. */
  admits(service: Service): boolean;
  offer(job: Job): void;
  finished(job: Job): void;
  /** Takes a request out of its line. */
  withdraw(job: Job): void;
}

/** Users who think, or open arrivals. */
export interface Source {
  /** A user has ended a cycle. */
  rest(): void;
}

/** A task. */
export class Station {
  readonly queue = new JobQueue();
  gate: Gate | null = null;
  users: Source | null = null;
  /** Whether its queue is ordered by priority. */
  isRanked = false;
  /** Whether it has more than one thread. */
  isPool = false;
  priority = 0;
  /** Its place among the groups or priorities that share its processor. */
  share = 0;
  /** Free places for asynchronous requests. */
  room = UNLIMITED;

  constructor(
    readonly index: number,
    readonly replica: number,
    readonly cpu: Cpu,
    public idle: number,
  ) {}

  /** From now on requests start only through `gate`. */
  close(gate: Gate): void {
    this.gate = gate;
    this.idle = 0;
  }
}

/** An entry. */
export class Service {
  readonly forwards: Route[] = [];
  spectrum: Spectrum | null = null;
  lock: LockRole | undefined = undefined;
  /** For an entry that runs a graph; otherwise -1. */
  phaseSlot = -1;
  phaseBins: readonly (Bins | null)[] = [];

  constructor(
    readonly index: number,
    readonly slot: number,
    readonly station: Station,
    readonly start: Step,
  ) {}
}

/** A phase or an activity. */
export class Step {
  readonly routes: Route[] = [];
  slice = 0.5;
  shape: Shape | null = null;
  think = 0.5;
  isDeterministic = false;
  /** Whether it has demand or calls. */
  hasWork = false;
  /** Whether it belongs to an activity graph, which `replies` and `junction` then describe. */
  inGraph = false;
  /** Whether it is a first phase that answers its request. */
  answers = false;
  nextPhase: Step | null = null;
  replies: readonly Service[] = [];
  junction: Junction | null = null;
  /** Whether it has a `limit` or `bins`. */
  isWatched = false;
  limit = Infinity;
  bins: Bins | null = null;

  constructor(
    readonly index: number,
    readonly slot: number,
  ) {}
}

/** A precedence of an activity graph. */
export interface Junction {
  readonly index: number;
  readonly slot: number;
  readonly bins: Bins | null;
  readonly from: readonly Step[];
  /** Branches that must arrive; 0 unless it is an AND join. */
  readonly needed: number;
  /** For a join across entries: the requests that wait at each of `from`. */
  readonly parked: readonly Job[][] | null;
  readonly fork: ForkKind;
  readonly to: Step[];
  /** Cumulative probabilities of `to`, for an OR fork or a loop. */
  readonly thresholds: Float64Array;
  readonly end: Step | null;
  /** For an AND fork: the joins that only its branches lead to. */
  readonly joins: Junction[];
}

export enum RouteKind {
  Sync = 0,
  Async = 1,
  Forward = 2,
  Arrival = 3,
  User = 4,
  Abort = 5,
}

/** A call to one replica, or another way in which requests reach an entry. */
export class Route {
  /** Cumulative probability among its neighbours, or for a deterministic call its count. */
  threshold = 0.5;
  guard: Guard | null = null;
  /** The priority of its requests at their task. */
  rank = 0;
  /** Whether its requests take a place in the task's buffer, and get no reply. */
  readonly isOneWay: boolean;

  constructor(
    /** The call; for an abort path, the decision; otherwise the entry. */
    readonly index: number,
    readonly slot: number,
    readonly kind: RouteKind,
    readonly target: Service,
  ) {
    this.isOneWay = kind === RouteKind.Async || kind === RouteKind.Arrival;
  }
}

/** A decision. Its numbers are read from the Network. */
export interface Guard {
  readonly index: number;
  readonly slot: number;
  readonly abort: Route | null;
}
