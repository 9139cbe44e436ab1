import { Calendar } from "./calendar";
import type { Job } from "./job";
import { Alarm, type Machine } from "./machine";
import type { Scheduler } from "./parts";

/** Jobs that progress at one rate: all those of a processor, of a group or of a priority. */
export class Sharers {
  count = 0;
  /** Cores that they have between them. */
  cores = 0.5;
  /** Service that a job would have had if it had been here since they were last none. */
  attained = 0.5;
  /** Jobs by the attained service at which they end. */
  readonly ends = new Calendar();
}

/** Sets the `cores` of each class from the counts. No job can use more than one core. */
export type Division = (classes: readonly Sharers[], cores: number) => void;

/** Earlier classes take all that they can use. With one class, this is processor sharing. */
export const byPriority: Division = (classes, cores) => {
  let left = cores;
  for (const sharers of classes) {
    sharers.cores = Math.min(left, sharers.count);
    left -= sharers.cores;
  }
};

/**
 * Each group gets what it can use of its entitlement, in cores. Uncapped groups then divide the rest in
 * proportion to their entitlements, and those entitled to nothing divide what even these cannot use.
 */
export function byShare(entitled: readonly number[], capped: readonly boolean[]): Division {
  const weights = entitled.map((cores, group) => (capped[group] ? 0 : Math.max(cores, 1e-12)));
  return (classes, cores) => {
    let left = cores;
    for (let group = 0; group < classes.length; group++) {
      classes[group].cores = Math.min(entitled[group], classes[group].count);
      left -= classes[group].cores;
    }
    while (left > 1e-12) {
      let weight = 0;
      for (let group = 0; group < classes.length; group++) {
        if (classes[group].cores < classes[group].count) weight += weights[group];
      }
      if (weight === 0) return;
      const level = left / weight;
      for (let group = 0; group < classes.length; group++) {
        const sharers = classes[group];
        const raised = Math.min(sharers.count, sharers.cores + level * weights[group]);
        left -= raised - sharers.cores;
        sharers.cores = raised;
      }
    }
  };
}

/** Serves all jobs at once, as round robin does in the limit of a small quantum. A slice costs no more for being long. */
export class SharingScheduler extends Alarm implements Scheduler {
  private readonly classes: Sharers[];
  private updatedAt = 0.5;
  private firstToEnd: Sharers;

  constructor(
    machine: Machine,
    private readonly cores: number,
    classes: number,
    private readonly divide: Division,
  ) {
    super(machine);
    this.classes = Array.from({ length: classes }, () => new Sharers());
    this.firstToEnd = this.classes[0];
  }

  compute(job: Job): void {
    const { machine } = this;
    machine.observer?.("running", job);
    if (job.work === 0) {
      machine.calendar.add(job.id, machine.now);
      return;
    }
    this.catchUp();
    const sharers = this.classes[job.station.share];
    if (sharers.count++ === 0) sharers.attained = 0;
    sharers.ends.add(job.id, sharers.attained + job.work);
    job.since = machine.now;
    this.plan();
  }

  ring(): void {
    const { machine, firstToEnd } = this;
    this.catchUp();
    const job = machine.jobs[firstToEnd.ends.take() >> 1];
    firstToEnd.count--;
    job.waited += Math.max(0, machine.now - job.since - job.work);
    machine.calendar.add(job.id, machine.now);
    this.plan();
  }

  busyCores(): number {
    return this.classes.reduce((sum, sharers) => sum + (sharers.count > 0 ? sharers.cores : 0), 0);
  }

  private catchUp(): void {
    const elapsed = this.machine.now - this.updatedAt;
    this.updatedAt = this.machine.now;
    for (const sharers of this.classes) {
      if (sharers.count > 0) sharers.attained += (elapsed * sharers.cores) / sharers.count;
    }
  }

  private plan(): void {
    this.divide(this.classes, this.cores);
    let soonest = Infinity;
    for (const sharers of this.classes) {
      if (sharers.count === 0 || sharers.cores <= 0) continue;
      const left = (Math.max(0, sharers.ends.nextTime - sharers.attained) * sharers.count) / sharers.cores;
      if (left < soonest) {
        soonest = left;
        this.firstToEnd = sharers;
      }
    }
    this.set(this.machine.now + soonest);
  }
}
