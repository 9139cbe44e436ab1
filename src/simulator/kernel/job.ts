import { Stage } from "../terms";
import { Timer } from "./calendar";
import { Attempt } from "./decisions";
import { Scope } from "./graph";
import { Cpu, Route, Service, Station, Step } from "./parts";
import { unset } from "./unset";

/**
 * A request from its sending until its thread is free again, or one branch of a fork within it.
 * Jobs are pooled, so a run allocates none once it has reached its largest population.
 */
export class Job extends Timer {
  route: Route = unset<Route>();
  service: Service = unset<Service>();
  station: Station = unset<Station>();
  cpu: Cpu = unset<Cpu>();
  step: Step = unset<Step>();
  /** The job behind it in the one list that it is in. */
  next: Job | null = null;
  /** The job that is blocked on its reply. */
  caller: Job | null = null;
  onCore: bool = false;
  /** Whether it may start its next activity without giving way to others. */
  keepsCore: bool = false;
  replied: bool = false;
  /** Its place in a list that is ordered by priority. */
  rank: i32 = 0;
  /** The next deterministic call, and how many of it have been made. */
  routeIndex: i32 = 0;
  callsMade: i32 = 0;
  /** What is left of the slice. */
  work: f64 = 0;
  /** When it last joined the line for a core, or got one. */
  since: f64 = 0;
  sentAt: f64 = 0;
  startedAt: f64 = 0;
  stepStartedAt: f64 = 0;
  /** Processor time and waiting in this activity so far. */
  used: f64 = 0;
  waited: f64 = 0;
  /** The request, for a branch; otherwise the job itself. */
  root: Job = unset<Job>();
  /** Its state in an activity graph, and in a guarded call. Made on first need and kept. */
  scope: Scope | null = null;
  attempt: Attempt | null = null;
  /** The entry that forwarded it. */
  trail: Job | null = null;
  /** Whether its caller has given it up. */
  isAbandoned: bool = false;

  /** Whether it is a request that has a thread, rather than one that waits for it, or a branch. */
  get holdsThread(): bool {
    return this.root === this && this.stage > Stage.Queued && this.stage < Stage.Parked;
  }
}

/** A line of jobs, linked through the jobs themselves. */
export class JobQueue {
  head: Job | null = null;
  private tail: Job | null = null;
  length: i32 = 0;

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
  insert(job: Job, least: i32): void {
    if (this.head === null || (this.tail as Job).rank >= least) {
      this.push(job);
      return;
    }
    let before: Job | null = null;
    let after = this.head as Job;
    for (; after.rank >= least; after = after.next as Job) before = after;
    job.next = after;
    if (before === null) this.head = job;
    else before.next = job;
    this.length++;
  }

  /** Returns whether it was here. */
  remove(job: Job): bool {
    let before: Job | null = null;
    let found = this.head;
    while (found !== null && found !== job) {
      before = found;
      found = found.next;
    }
    if (found === null) return false;
    if (before === null) this.head = job.next;
    else before.next = job.next;
    if (job === this.tail) this.tail = before;
    this.length--;
    return true;
  }
}
