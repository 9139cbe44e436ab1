import type { Network } from "../model/network";
import { Calendar } from "./calendar";
import { Job, Stage } from "./job";
import type { Latecomers } from "./latecomers";
import type { Layout } from "./layout";
import type { Route } from "./parts";
import { Random } from "./random";

/** What can happen to a job. */
export type Happening =
  | "posting"
  | "sent"
  | "lost"
  | "queued"
  | "started"
  | "activity"
  | "ready"
  | "running"
  | "thinking"
  | "blocked"
  | "forked"
  | "branched"
  | "merged"
  | "replied"
  | "forwarded"
  | "finished"
  | "refused"
  | "timed-out"
  | "sleeping"
  | "retried"
  | "aborted";

export type Observer = (happening: Happening, job: Job) => void;

/** The state that all parts of one replication share. In the calendar, jobs have even numbers and alarms odd. */
export class Machine {
  now = 0.5;
  readonly calendar = new Calendar();
  readonly random: Random;
  readonly tally: Float64Array;
  readonly jobs: Job[] = [];
  readonly alarms: Alarm[] = [];
  observer: Observer | null = null;
  latecomers: Latecomers | null = null;
  private unused: Job | null = null;

  constructor(
    /** A step in load replaces it by one of the same structure. */
    public network: Network,
    readonly layout: Layout,
    seed: number,
    stream: number,
  ) {
    this.now = 0;
    this.random = new Random(seed, stream);
    this.tally = new Float64Array(layout.size);
  }

  /** A request on `route`, sent now. */
  newJob(route: Route, caller: Job | null): Job {
    const job = this.unused ?? this.grow(route);
    this.unused = job.next;
    const service = route.target;
    job.route = route;
    job.service = service;
    job.station = service.station;
    job.cpu = service.station.cpu;
    job.caller = caller;
    job.replied = false;
    job.sentAt = this.now;
    return job;
  }

  recycle(job: Job): void {
    job.stage = Stage.Unused;
    job.next = this.unused;
    this.unused = job;
  }

  private grow(route: Route): Job {
    const job = new Job(2 * this.jobs.length, route);
    job.used = 0;
    job.waited = 0;
    this.jobs.push(job);
    return job;
  }
}

/** Something other than a job that happens at a set time. */
export abstract class Alarm {
  /** Infinity while it is not set. */
  due = Infinity;
  private readonly id: number;

  constructor(protected readonly machine: Machine) {
    this.id = 2 * machine.alarms.push(this) - 1;
  }

  /** Replaces the time that it was set to. Infinity clears it. */
  set(time: number): void {
    const { calendar } = this.machine;
    if (this.due !== Infinity) calendar.cancel(this.id);
    this.due = time;
    if (time !== Infinity) calendar.add(this.id, time);
  }

  abstract ring(): void;
}
