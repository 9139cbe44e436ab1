import type { Attempt } from "./decisions";
import type { Scope } from "./graph";
import type { Cpu, Route, Service, Station, Step } from "./parts";

/** What a job is waiting for. */
export enum Stage {
  Unused = 0,
  /** A thread. */
  Queued = 1,
  /** The end of a slice, on a core or in line for one. */
  Slice = 2,
  /** The end of a turn on a core, with part of the slice left. */
  Turn = 3,
  Think = 4,
  /** A reply. */
  Blocked = 5,
  /** The next attempt at a guarded call. */
  Sleep = 6,
  AbortDelay = 7,
  /** The branches that it started. */
  Forked = 8,
  /** Other branches, at a join. */
  AtJoin = 9,
  /** A core, on which to look at its join again. */
  Joining = 10,
  /** A request to another entry, at a join across entries. It holds no thread. */
  Parked = 11,
  /** Nothing: it stands for an entry that forwarded a request which is not yet answered. */
  Trail = 12,
}

/**
 * A request from its sending until its thread is free again, or one branch of a fork within it.
 * Jobs are pooled, so a run allocates none once it has reached its largest population.
 */
export class Job {
  stage: Stage = Stage.Unused;
  station: Station;
  cpu: Cpu;
  service: Service;
  step: Step;
  /** The job behind it in the one list that it is in. */
  next: Job | null = null;
  /** The job that is blocked on its reply. */
  caller: Job | null = null;
  onCore = false;
  /** Whether it may start its next activity without giving way to others. */
  keepsCore = false;
  replied = false;
  /** Its place in a list that is ordered by priority. */
  rank = 0;
  /** The next deterministic call, and how many of it have been made. */
  routeIndex = 0;
  callsMade = 0;
  // Times start as fractions so that the engine stores them unboxed from the first.
  /** What is left of the slice. */
  work = 0.5;
  /** When it last joined the line for a core, or got one. */
  since = 0.5;
  sentAt = 0.5;
  startedAt = 0.5;
  stepStartedAt = 0.5;
  /** Processor time and waiting in this activity so far. */
  used = 0.5;
  waited = 0.5;
  /** The request, for a branch; otherwise the job itself. */
  root: Job = this;
  /** Its state in an activity graph, and in a guarded call. Made on first need and kept. */
  scope: Scope | null = null;
  attempt: Attempt | null = null;
  /** The guarded call that it serves, once the caller has given it up. */
  abandonedBy: Route | null = null;
  /** The entry that forwarded it. */
  trail: Job | null = null;

  constructor(
    readonly id: number,
    public route: Route,
  ) {
    this.service = route.target;
    this.station = this.service.station;
    this.cpu = this.station.cpu;
    this.step = this.service.start;
  }
}

/** A line of jobs, linked through the jobs themselves. */
export class JobQueue {
  head: Job | null = null;
  private tail: Job | null = null;
  length = 0;

  push(job: Job): void {
    if (this.head === null) this.head = job;
    else (this.tail as Job).next = job;
    this.tail = job;
    job.next = null;
    this.length++;
  }

  shift(): Job | null {
    const job = this.head;
    if (job !== null) {
      this.head = job.next;
      this.length--;
    }
    return job;
  }

  /** Behind all jobs whose rank is at least `least`. */
  insert(job: Job, least: number): void {
    if (this.head === null || (this.tail as Job).rank >= least) {
      this.push(job);
      return;
    }
    let before: Job | null = null;
    let after = this.head;
    for (; after.rank >= least; after = after.next as Job) before = after;
    job.next = after;
    if (before === null) this.head = job;
    else before.next = job;
    this.length++;
  }

  /** Removes the first job that passes `test`, and returns it. */
  extract<Subject>(test: (job: Job, subject: Subject) => boolean, subject: Subject): Job | null {
    let before: Job | null = null;
    let job = this.head;
    for (; job !== null && !test(job, subject); job = job.next) before = job;
    if (job === null) return null;
    if (before === null) this.head = job.next;
    else before.next = job.next;
    if (job === this.tail) this.tail = before;
    this.length--;
    return job;
  }

  remove(job: Job): void {
    this.extract(Object.is, job);
  }
}

/** Whether the job is a request that has a thread, rather than one that waits for it, or a branch. */
export function holdsThread(job: Job): boolean {
  return job.root === job && job.stage > Stage.Queued && job.stage < Stage.Parked;
}

/** Whether the job could compute but has no core. Under processor sharing every job counts as in line. */
export function awaitsCore(job: Job): boolean {
  return (job.stage === Stage.Slice || job.stage === Stage.Joining) && !job.onCore;
}
