import { Happening } from "../terms";
import { Job } from "./job";
import { Machine } from "./machine";
import { Scheduler } from "./parts";
import { TurnScheduler } from "./turn-scheduler";

/** Processors as a job sees them. First come, first served and infinite ones are served here, at no virtual call. */

/** Runs `job.work` on the job's processor, on the core that it has or after waiting for one. Then the job is due. */
export function compute(machine: Machine, job: Job): void {
  const cpu = job.cpu;
  if (cpu.scheduler !== null) {
    (cpu.scheduler as Scheduler).compute(job);
    return;
  }
  if (!job.onCore) {
    if (cpu.idle === 0) {
      job.since = machine.now;
      cpu.queue.push(job);
      machine.note(Happening.Ready, job);
      return;
    }
    cpu.idle--;
    job.onCore = true;
  }
  machine.calendar.add(job, machine.now + job.work);
  machine.note(Happening.Running, job);
}

/** The job leaves its core, if it has one. */
export function release(machine: Machine, job: Job): void {
  if (!job.onCore) return;
  const cpu = job.cpu;
  if (cpu.scheduler !== null) {
    (cpu.scheduler as TurnScheduler).release(job);
    return;
  }
  job.onCore = false;
  const next = cpu.queue.shift();
  if (next === null) {
    cpu.idle++;
    return;
  }
  next.onCore = true;
  next.waited += machine.now - next.since;
  machine.calendar.add(next, machine.now + next.work);
  machine.note(Happening.Running, next);
}

/**
 * Between two activities or requests a thread lets those that wait go first.
 * Returns whether it must also wait for what else falls due at this instant, such as slices of zero length.
 */
export function giveWay(machine: Machine, job: Job): bool {
  const cpu = job.cpu;
  if (cpu.scheduler !== null) {
    if (job.onCore && (cpu.scheduler as TurnScheduler).isContested(job)) release(machine, job);
    return false;
  }
  if (cpu.queue.head !== null) release(machine, job);
  return !job.onCore && cpu.idle === 0 && machine.calendar.nextTime <= machine.now;
}
