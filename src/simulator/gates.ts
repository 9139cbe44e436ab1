import { start } from "./flow";
import { type Job, JobQueue } from "./job";
import { addTime, addToBins, type Bins, LockCell } from "./layout";
import type { Machine } from "./machine";
import type { Gate, Service } from "./parts";

/**
 * A task with a join across entries. Each entry may have as many requests at joins as the task has threads;
 * later ones stay in line, and requests to other entries pass them.
 */
export class JoinGate implements Gate {
  private readonly queue = new JobQueue();
  private readonly held = new Map<Service, number>();
  private idle: number;

  constructor(
    private readonly machine: Machine,
    private readonly threads: number,
  ) {
    this.idle = threads;
  }

  get length(): number {
    return this.queue.length;
  }

  admits(service: Service): boolean {
    return this.idle > 0 && (this.held.get(service) ?? 0) < this.threads;
  }

  offer(job: Job): void {
    if (!this.admits(job.service)) {
      this.queue.push(job);
      return;
    }
    this.idle--;
    start(this.machine, job, true);
  }

  finished(): void {
    this.idle++;
    this.startAdmitted();
  }

  withdraw(job: Job): void {
    this.queue.remove(job);
  }

  hold({ service }: Job): void {
    this.held.set(service, (this.held.get(service) ?? 0) + 1);
  }

  letGo({ service }: Job): void {
    this.held.set(service, (this.held.get(service) ?? 0) - 1);
    this.startAdmitted();
  }

  private startAdmitted(): void {
    while (this.idle > 0) {
      const job = this.queue.extract(isAdmitted, this);
      if (job === null) return;
      this.offer(job);
    }
  }
}

const isAdmitted = (job: Job, gate: Gate): boolean => gate.admits(job.service);

const takes = ({ lock }: Service): boolean => lock === "wait" || lock === "r-lock" || lock === "w-lock";

/**
 * Tokens that each run the taking entry, stay held, run the releasing entry, and are free again.
 * A release that finds no token held waits for one, as at a full buffer.
 */
export class Semaphore implements Gate {
  private readonly takers = new JobQueue();
  private readonly releasers = new JobQueue();
  private held: number;
  /** When the tokens that are out were taken, the oldest first. */
  private readonly takenAt: number[];

  constructor(
    private readonly machine: Machine,
    private readonly slot: number,
    private readonly bins: Bins | null,
    tokens: number,
    private free: number,
  ) {
    this.held = tokens - free;
    this.takenAt = new Array(this.held).fill(0);
  }

  get length(): number {
    return this.takers.length;
  }

  admits(service: Service): boolean {
    return (takes(service) ? this.free : this.held) > 0;
  }

  offer(job: Job): void {
    if (!this.admits(job.service)) {
      this.lineOf(job).push(job);
      return;
    }
    if (takes(job.service)) {
      this.free--;
      this.takenAt.push(this.machine.now);
    } else this.held--;
    start(this.machine, job, true);
  }

  finished(job: Job): void {
    const wasTaken = takes(job.service);
    if (wasTaken) this.held++;
    else {
      const { tally, now } = this.machine;
      const time = now - (this.takenAt.shift() as number);
      addTime(tally, this.slot, time);
      addToBins(tally, this.bins, time);
      this.free++;
    }
    const next = (wasTaken ? this.releasers : this.takers).shift();
    if (next !== null) this.offer(next);
  }

  withdraw(job: Job): void {
    this.lineOf(job).remove(job);
  }

  private lineOf(job: Job): JobQueue {
    return takes(job.service) ? this.takers : this.releasers;
  }
}

const reads = ({ lock }: Service): boolean => lock === "r-lock" || lock === "r-unlock";

/** Many readers or one writer. A waiting writer goes before readers, and the lock passes on as the unlock arrives. */
export class ReadWriteLock implements Gate {
  private readonly readTokens: Semaphore;
  private readonly writeToken: Semaphore;
  private readonly waitingReaders = new JobQueue();
  private readonly waitingWriters = new JobQueue();
  private readers = 0;
  private isWritten = false;

  constructor(machine: Machine, slot: number, bins: Bins | null, readers: number) {
    this.readTokens = new Semaphore(machine, slot + LockCell.Readers, bins, readers, readers);
    this.writeToken = new Semaphore(machine, slot + LockCell.Writers, null, 1, 1);
  }

  get length(): number {
    return this.waitingReaders.length + this.waitingWriters.length + this.readTokens.length + this.writeToken.length;
  }

  admits(service: Service): boolean {
    return this.isOpenTo(service) && this.tokensOf(service).admits(service);
  }

  offer(job: Job): void {
    const { service } = job;
    if (takes(service)) {
      if (this.isOpenTo(service)) this.enter(job);
      else (reads(service) ? this.waitingReaders : this.waitingWriters).push(job);
      return;
    }
    // As in lqsim, a writer is in line for the processor before the readers that come or go.
    this.count(service, false);
    if (reads(service)) this.passOn();
    this.tokensOf(service).offer(job);
    this.passOn();
  }

  finished(job: Job): void {
    this.tokensOf(job.service).finished(job);
  }

  withdraw(job: Job): void {
    const { service } = job;
    const wasOutside = (reads(service) ? this.waitingReaders : this.waitingWriters).extract(Object.is, job);
    if (!wasOutside) {
      this.tokensOf(service).withdraw(job);
      this.count(service, !takes(service));
    }
    this.passOn();
  }

  private tokensOf(service: Service): Semaphore {
    return reads(service) ? this.readTokens : this.writeToken;
  }

  private isOpenTo(service: Service): boolean {
    if (!takes(service)) return true;
    return !this.isWritten && this.waitingWriters.length === 0 && (reads(service) || this.readers <= 0);
  }

  private count(service: Service, isTaken: boolean): void {
    if (reads(service)) this.readers += isTaken ? 1 : -1;
    else this.isWritten = isTaken;
  }

  private enter(job: Job): void {
    this.count(job.service, true);
    this.tokensOf(job.service).offer(job);
  }

  private passOn(): void {
    if (this.isWritten) return;
    if (this.waitingWriters.length === 0) {
      for (let job = this.waitingReaders.shift(); job !== null; job = this.waitingReaders.shift()) this.enter(job);
    } else if (this.readers <= 0) this.enter(this.waitingWriters.shift() as Job);
  }
}
