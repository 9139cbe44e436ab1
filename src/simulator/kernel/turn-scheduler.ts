import { Happening, Order, Stage } from "../terms";
import { Job } from "./job";
import { Machine } from "./machine";
import { Cpu, Scheduler } from "./parts";

/** Gives each core to one job at a time: by priority, at random, or round robin. */
export class TurnScheduler extends Scheduler {
  private readonly holders: Job[] = [];
  /** Beside `holders`: when each turn ends. */
  private readonly turnEnds: f64[] = [];
  /** Beside `holders`: when each is due. */
  private readonly dueAt: f64[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly cpu: Cpu,
    private readonly order: Order,
    private readonly preempts: bool,
    /** The longest turn on a core; Infinity for no round robin. */
    private readonly quantum: f64,
  ) {
    super();
  }

  busyCores(): f64 {
    return this.holders.length;
  }

  compute(job: Job): void {
    const cpu = this.cpu;
    if (job.onCore) {
      const first = cpu.queue.head;
      if (this.preempts && first !== null && first.rank > job.rank) this.displace(job, job.rank + 1);
      else this.run(job, this.holders.indexOf(job));
    } else {
      job.rank = this.order === Order.Priority ? job.station.priority : 0;
      this.enqueue(job, job.rank);
      if (cpu.idle > 0) {
        cpu.idle--;
        this.grant(this.holders.length);
      }
    }
    if (this.preempts) this.preempt();
  }

  release(job: Job): void {
    this.vacate(job);
    if (this.preempts) this.preempt();
  }

  private vacate(job: Job): void {
    const holders = this.holders;
    const turnEnds = this.turnEnds;
    const dueAt = this.dueAt;
    const cpu = this.cpu;
    const core = holders.indexOf(job);
    job.onCore = false;
    if (cpu.queue.head !== null) {
      this.grant(core);
      return;
    }
    cpu.idle++;
    const last = holders.length - 1;
    holders[core] = holders[last];
    turnEnds[core] = turnEnds[last];
    dueAt[core] = dueAt[last];
    holders.pop();
  }

  /** Whether a job that ends an activity or a turn must let another have its core. */
  isContested(job: Job): bool {
    const first = this.cpu.queue.head;
    return first !== null && first.rank >= job.rank;
  }

  endTurn(job: Job): void {
    job.stage = Stage.Slice;
    job.work -= this.machine.now - job.since;
    if (this.isContested(job)) {
      this.displace(job, job.rank);
      return;
    }
    const core = this.holders.indexOf(job);
    this.turnEnds[core] = this.machine.now + this.quantum;
    this.run(job, core);
  }

  private enqueue(job: Job, behind: i32): void {
    job.since = this.machine.now;
    this.cpu.queue.insert(job, behind);
    this.machine.note(Happening.Ready, job);
  }

  /** Hands the job's core to the first in line, and puts the job behind those of rank `behind`. */
  private displace(job: Job, behind: i32): void {
    this.vacate(job);
    this.enqueue(job, behind);
  }

  /** Takes cores from the lowest priority for as long as a higher one waits. */
  private preempt(): void {
    const machine = this.machine;
    for (let victim = this.victim(); victim !== null; victim = this.victim()) {
      machine.calendar.cancel(victim);
      victim.stage = Stage.Slice;
      victim.work -= machine.now - victim.since;
      this.displace(victim, victim.rank + 1);
    }
  }

  /** Any one of the lowest priority, if the first in line outranks it. */
  private victim(): Job | null {
    const holders = this.holders;
    const first = this.cpu.queue.head;
    if (first === null) return null;
    let lowest = first.rank;
    for (let core = 0; core < holders.length; core++) lowest = min(lowest, holders[core].rank);
    if (lowest === first.rank) return null;
    let victim: Job | null = null;
    let seen = 0;
    for (let core = 0; core < holders.length; core++) {
      if (holders[core].rank > lowest) continue;
      // A job whose slice ends at this instant is about to leave its core, or to look at the line itself.
      if (this.dueAt[core] <= this.machine.now) return null;
      if (++seen === 1 || this.machine.random.below(seen) === 0) victim = holders[core];
    }
    return victim;
  }

  private grant(core: i32): void {
    const machine = this.machine;
    const queue = this.cpu.queue;
    let job = queue.head as Job;
    if (this.order === Order.Random) {
      for (let skipped = machine.random.below(queue.length); skipped > 0; skipped--) job = job.next as Job;
      queue.remove(job);
    } else queue.shift();
    job.onCore = true;
    job.waited += machine.now - job.since;
    if (core === this.holders.length) this.holders.push(job);
    else this.holders[core] = job;
    if (core === this.dueAt.length) {
      this.dueAt.push(0);
      this.turnEnds.push(0);
    }
    this.turnEnds[core] = machine.now + this.quantum;
    this.run(job, core);
  }

  private run(job: Job, core: i32): void {
    const machine = this.machine;
    let due = machine.now + Math.max(0, job.work);
    // The margin keeps rounding from giving a slice of whole quanta one more turn.
    if (job.work > 0 && due - this.turnEnds[core] > 1e-6 * this.quantum) {
      due = Math.max(machine.now, this.turnEnds[core]);
      job.stage = Stage.Turn;
    }
    job.since = machine.now;
    this.dueAt[core] = due;
    machine.calendar.add(job, due);
    machine.note(Happening.Running, job);
  }
}
