import { Happening } from "../terms";
import { Calendar } from "./calendar";
import { Job } from "./job";
import { Alarm, Machine } from "./machine";
import { Scheduler } from "./parts";
import { unset } from "./unset";

/** Jobs that progress at one rate: all those of a processor, of a group or of a priority. */
export class Sharers {
  count: f64 = 0;
  /** Cores that they have between them. No job can use more than one. */
  cores: f64 = 0;
  /** Service that a job would have had if it had been here since they were last none. */
  attained: f64 = 0;
  /** Jobs by the attained service at which they end. */
  readonly ends: Calendar = new Calendar();

  constructor(
    /** Cores that they get if they can use them, as far as earlier classes leave any. */
    readonly entitled: f64,
    /** Their part in what is left over; 0 under a cap. */
    readonly weight: f64,
  ) {}
}

const NEGLIGIBLE: f64 = 1e-12;

class SliceEnd extends Alarm {
  owner: SharingScheduler = unset<SharingScheduler>();

  ring(): void {
    this.owner.endFirst();
  }
}

/** Serves all jobs at once, as round robin does in the limit of a small quantum. A slice costs no more for being long. */
export class SharingScheduler extends Scheduler {
  readonly classes: Sharers[] = [];
  private readonly alarm: SliceEnd;
  private updatedAt: f64 = 0;
  private firstToEnd: Sharers | null = null;

  constructor(
    private readonly machine: Machine,
    private readonly cores: f64,
  ) {
    super();
    this.alarm = new SliceEnd(machine);
    this.alarm.owner = this;
  }

  compute(job: Job): void {
    const machine = this.machine;
    machine.note(Happening.Running, job);
    if (job.work === 0) {
      machine.calendar.add(job, machine.now);
      return;
    }
    this.catchUp();
    const sharers = this.classes[job.station.share];
    if (sharers.count++ === 0) sharers.attained = 0;
    sharers.ends.add(job, sharers.attained + job.work);
    job.since = machine.now;
    this.plan();
  }

  endFirst(): void {
    const machine = this.machine;
    const sharers = this.firstToEnd as Sharers;
    this.catchUp();
    const job = sharers.ends.take() as Job;
    sharers.count--;
    job.waited += Math.max(0, machine.now - job.since - job.work);
    machine.calendar.add(job, machine.now);
    this.plan();
  }

  busyCores(): f64 {
    return this.classes.reduce<f64>((sum, sharers) => sum + sharers.cores, 0);
  }

  private catchUp(): void {
    const elapsed = this.machine.now - this.updatedAt;
    this.updatedAt = this.machine.now;
    for (let place = 0; place < this.classes.length; place++) {
      const sharers = this.classes[place];
      if (sharers.count > 0) sharers.attained += (elapsed * sharers.cores) / sharers.count;
    }
  }

  /** Each class gets what it can use of its entitlement. Those that could use more then divide the rest by weight. */
  private divide(): void {
    const classes = this.classes;
    let left = this.cores;
    for (let place = 0; place < classes.length; place++) {
      const sharers = classes[place];
      sharers.cores = min(left, min(sharers.entitled, sharers.count));
      left -= sharers.cores;
    }
    while (left > NEGLIGIBLE) {
      let weight: f64 = 0;
      for (let place = 0; place < classes.length; place++) {
        if (classes[place].cores < classes[place].count) weight += classes[place].weight;
      }
      if (weight === 0) return;
      const level = left / weight;
      for (let place = 0; place < classes.length; place++) {
        const sharers = classes[place];
        const raised = min(sharers.count, sharers.cores + level * sharers.weight);
        left -= raised - sharers.cores;
        sharers.cores = raised;
      }
    }
  }

  private plan(): void {
    this.divide();
    let soonest = Infinity;
    for (let place = 0; place < this.classes.length; place++) {
      const sharers = this.classes[place];
      if (sharers.cores <= 0) continue;
      const left = (Math.max(0, sharers.ends.nextTime - sharers.attained) * sharers.count) / sharers.cores;
      if (left < soonest) {
        soonest = left;
        this.firstToEnd = sharers;
      }
    }
    this.alarm.set(this.machine.now + soonest);
  }
}
