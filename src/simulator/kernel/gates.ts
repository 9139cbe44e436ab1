import { start } from "./flow";
import { Job, JobQueue } from "./job";
import { Machine } from "./machine";
import { Gate, Service } from "./parts";
import { addTime, addToBins, Bins, Slot } from "./tally";

/**
 * A task with a join across entries. Each entry may have as many requests at joins as the task has threads;
 * later ones stay in line, and requests to other entries pass them.
 */
export class JoinGate extends Gate {
  private readonly queue: JobQueue = new JobQueue();

  constructor(
    private readonly machine: Machine,
    private idle: i32,
  ) {
    super();
  }

  length(): i32 {
    return this.queue.length;
  }

  admits(service: Service): bool {
    return this.idle > 0 && service.parked < service.station.threads;
  }

  offer(job: Job): void {
    if (!this.admits(job.service)) {
      job.rank = job.station.isRanked ? job.route.rank : 0;
      this.queue.insert(job, job.rank);
      return;
    }
    this.idle--;
    start(this.machine, job, true);
  }

  finished(_: Job): void {
    this.idle++;
    this.startAdmitted();
  }

  withdraw(job: Job): void {
    this.queue.remove(job);
  }

  startAdmitted(): void {
    let job = this.queue.head;
    while (job !== null && this.idle > 0) {
      const next: Job | null = job.next;
      if (this.admits(job.service)) {
        this.queue.remove(job);
        this.offer(job);
      }
      job = next;
    }
  }
}

/**
 * Tokens that each run the taking entry, stay held, run the releasing entry, and are free again.
 * A release that finds no token held waits for one, as at a full buffer.
 */
export class Semaphore extends Gate {
  private readonly takers: JobQueue = new JobQueue();
  private readonly releasers: JobQueue = new JobQueue();
  /** When the tokens that are out were taken, the oldest first, after `outFromStart` that have never been free. */
  private readonly takenAt: f64[] = [];
  private outFromStart: i32 = 0;

  constructor(
    private readonly machine: Machine,
    private readonly slot: Slot,
    private readonly bins: Bins | null,
    private free: i32,
    private held: i32,
  ) {
    super();
    this.outFromStart = held;
  }

  length(): i32 {
    return this.takers.length;
  }

  admits(service: Service): bool {
    return (service.takes ? this.free : this.held) > 0;
  }

  offer(job: Job): void {
    if (!this.admits(job.service)) {
      this.lineOf(job).push(job);
      return;
    }
    if (job.service.takes) {
      this.free--;
      this.takenAt.push(this.machine.now);
    } else this.held--;
    start(this.machine, job, true);
  }

  finished(job: Job): void {
    if (job.service.takes) this.held++;
    else {
      const time = this.machine.now - (this.outFromStart > 0 ? 0 : this.takenAt.shift());
      if (this.outFromStart > 0) this.outFromStart--;
      addTime(this.slot, time);
      addToBins(this.bins, time);
      this.free++;
    }
    const next = (job.service.takes ? this.releasers : this.takers).shift();
    if (next !== null) this.offer(next);
  }

  withdraw(job: Job): void {
    this.lineOf(job).remove(job);
  }

  private lineOf(job: Job): JobQueue {
    return job.service.takes ? this.takers : this.releasers;
  }
}

/** Many readers or one writer. A waiting writer goes before readers, and the lock passes on as the unlock arrives. */
export class ReadWriteLock extends Gate {
  private readonly waitingReaders: JobQueue = new JobQueue();
  private readonly waitingWriters: JobQueue = new JobQueue();
  private readers: i32 = 0;
  private isWritten: bool = false;

  constructor(
    private readonly readTokens: Semaphore,
    private readonly writeToken: Semaphore,
  ) {
    super();
  }

  length(): i32 {
    return (
      this.waitingReaders.length + this.waitingWriters.length + this.readTokens.length() + this.writeToken.length()
    );
  }

  admits(service: Service): bool {
    return this.isOpenTo(service) && this.tokensOf(service).admits(service);
  }

  offer(job: Job): void {
    const service = job.service;
    if (service.takes) {
      if (this.isOpenTo(service)) this.enter(job);
      else this.lineOf(service).push(job);
      return;
    }
    // As in lqsim, a writer is in line for the processor before the readers that come or go.
    this.count(service, false);
    if (service.reads) this.passOn();
    this.tokensOf(service).offer(job);
    this.passOn();
  }

  finished(job: Job): void {
    this.tokensOf(job.service).finished(job);
  }

  withdraw(job: Job): void {
    const service = job.service;
    if (!this.lineOf(service).remove(job)) {
      this.tokensOf(service).withdraw(job);
      this.count(service, !service.takes);
    }
    this.passOn();
  }

  private lineOf(service: Service): JobQueue {
    return service.reads ? this.waitingReaders : this.waitingWriters;
  }

  private tokensOf(service: Service): Semaphore {
    return service.reads ? this.readTokens : this.writeToken;
  }

  private isOpenTo(service: Service): bool {
    if (!service.takes) return true;
    return !this.isWritten && this.waitingWriters.length === 0 && (service.reads || this.readers <= 0);
  }

  private count(service: Service, isTaken: bool): void {
    if (service.reads) this.readers += isTaken ? 1 : -1;
    else this.isWritten = isTaken;
  }

  private enter(job: Job): void {
    this.count(job.service, true);
    this.tokensOf(job.service).offer(job);
  }

  private passOn(): void {
    if (this.isWritten) return;
    if (this.waitingWriters.length === 0) {
      while (this.waitingReaders.length > 0) this.enter(this.waitingReaders.shift() as Job);
    } else if (this.readers <= 0) this.enter(this.waitingWriters.shift() as Job);
  }
}
