import { Happening, Stage } from "../terms";
import { Calendar, Timer } from "./calendar";
import { Job } from "./job";
import { Latecomers } from "./latecomers";
import { Route } from "./parts";
import { Random } from "./random";

/** Supplied by whoever starts the kernel. */
declare function tell(happening: Happening, job: Job): void;

/** The state that all parts of one replication share. */
export class Machine {
  now: f64 = 0;
  readonly calendar: Calendar = new Calendar();
  readonly jobs: Job[] = [];
  latecomers: Latecomers | null = null;
  private unused: Job | null = null;

  constructor(
    readonly random: Random,
    readonly isTraced: bool,
  ) {}

  note(happening: Happening, job: Job): void {
    if (this.isTraced) tell(happening, job);
  }

  /** A request on `route`, sent now. */
  newJob(route: Route, caller: Job | null): Job {
    let job = this.unused;
    if (job === null) job = this.grow();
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

  private grow(): Job {
    const job = new Job();
    job.root = job;
    this.jobs.push(job);
    return job;
  }
}

/** Something other than a job that happens at a set time. */
export abstract class Alarm extends Timer {
  /** Infinity while it is not set. */
  due: f64 = Infinity;

  constructor(readonly machine: Machine) {
    super();
    this.stage = Stage.Alarm;
  }

  /** Replaces the time that it was set to. Infinity clears it. */
  set(time: f64): void {
    const calendar = this.machine.calendar;
    if (this.due !== Infinity) calendar.cancel(this);
    this.due = time;
    if (time !== Infinity) calendar.add(this, time);
  }

  abstract ring(): void;
}
