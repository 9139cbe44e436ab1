import { type Job, Stage } from "./job";
import type { Machine } from "./machine";
import type { CoreScheduler, Cpu } from "./parts";

export interface TurnRules {
  readonly order: "arrival" | "priority" | "random";
  readonly preempts: boolean;
  /** The longest turn on a core; Infinity for no round robin. */
  readonly quantum: number;
}

/** Gives each core to one job at a time: by priority, at random, or round robin. */
export class TurnScheduler implements CoreScheduler {
  private readonly holders: Job[] = [];
  /** Beside `holders`: when each turn ends. */
  private readonly turnEnds: number[] = [];
  /** Beside `holders`: when each is due. */
  private readonly dueAt: number[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly cpu: Cpu,
    private readonly rules: TurnRules,
  ) {}

  compute(job: Job): void {
    const { cpu, rules } = this;
    if (job.onCore) {
      const first = cpu.queue.head;
      if (rules.preempts && first !== null && first.rank > job.rank) this.displace(job, job.rank + 1);
      else this.run(job, this.holders.indexOf(job));
      return;
    }
    job.rank = rules.order === "priority" ? job.station.priority : 0;
    this.enqueue(job, job.rank);
    if (cpu.idle > 0) {
      cpu.idle--;
      this.grant(this.holders.length);
    } else if (rules.preempts) this.preemptFor(job);
  }

  release(job: Job): void {
    const { holders, turnEnds, dueAt, cpu } = this;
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

  isContested(job: Job): boolean {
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
    this.turnEnds[core] = this.machine.now + this.rules.quantum;
    this.run(job, core);
  }

  private enqueue(job: Job, behind: number): void {
    job.since = this.machine.now;
    this.cpu.queue.insert(job, behind);
    this.machine.observer?.("ready", job);
  }

  /** Hands the job's core to the first in line, and puts the job behind those of rank `behind`. */
  private displace(job: Job, behind: number): void {
    this.release(job);
    this.enqueue(job, behind);
  }

  private preemptFor(job: Job): void {
    const { holders, machine } = this;
    let core = 0;
    for (let other = 1; other < holders.length; other++) if (holders[other].rank < holders[core].rank) core = other;
    const victim = holders[core];
    // A job whose slice ends at this instant is about to leave its core, or to look at the line itself.
    if (victim.rank >= job.rank || this.dueAt[core] <= machine.now) return;
    machine.calendar.cancel(victim.id);
    victim.stage = Stage.Slice;
    victim.work -= machine.now - victim.since;
    this.displace(victim, victim.rank + 1);
  }

  private grant(core: number): void {
    const { machine, rules } = this;
    const { queue } = this.cpu;
    let job = queue.head as Job;
    if (rules.order === "random") {
      for (let skipped = machine.random.below(queue.length); skipped > 0; skipped--) job = job.next as Job;
      queue.remove(job);
    } else queue.shift();
    job.onCore = true;
    job.waited += machine.now - job.since;
    this.holders[core] = job;
    this.turnEnds[core] = machine.now + rules.quantum;
    this.run(job, core);
  }

  private run(job: Job, core: number): void {
    const { machine } = this;
    let due = machine.now + Math.max(0, job.work);
    // The margin keeps rounding from giving a slice of whole quanta one more turn.
    if (job.work > 0 && due - this.turnEnds[core] > 1e-6 * this.rules.quantum) {
      due = Math.max(machine.now, this.turnEnds[core]);
      job.stage = Stage.Turn;
    }
    job.since = machine.now;
    this.dueAt[core] = due;
    machine.calendar.add(job.id, due);
    machine.observer?.("running", job);
  }
}
