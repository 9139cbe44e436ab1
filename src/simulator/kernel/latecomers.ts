import { Stage } from "../terms";
import { beginSlice } from "./flow";
import { Job, JobQueue } from "./job";
import { Alarm } from "./machine";

/** Jobs that have given way, and line up for their processor again once nothing else is due at this instant. */
export class Latecomers extends Alarm {
  private readonly jobs: JobQueue = new JobQueue();

  add(job: Job): void {
    job.stage = Stage.Slice;
    this.jobs.push(job);
    if (this.due === Infinity) this.set(this.machine.now);
  }

  ring(): void {
    const machine = this.machine;
    const jobs = this.jobs;
    if (machine.calendar.nextTime > machine.now) beginSlice(machine, jobs.shift() as Job);
    if (jobs.head !== null) this.set(machine.now);
  }
}
