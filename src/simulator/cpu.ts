import type { Job } from "./job";
import type { Machine } from "./machine";
import type { CoreScheduler } from "./parts";

/** Processors as a job sees them. First come, first served and infinite ones are served here, at no virtual call. */

/** Runs `job.work` on the job's processor, on the core that it has or after waiting for one. Then the job is due. */
export function compute(machine: Machine, job: Job): void {
  const { cpu } = job;
  if (cpu.scheduler !== null) {
    cpu.scheduler.compute(job);
    return;
  }
  if (!job.onCore) {
    if (cpu.idle === 0) {
      job.since = machine.now;
      cpu.queue.push(job);
      machine.observer?.("ready", job);
      return;
    }
    cpu.idle--;
    job.onCore = true;
  }
  machine.calendar.add(job.id, machine.now + job.work);
  machine.observer?.("running", job);
}

/** The job leaves its core, if it has one. */
export function release(machine: Machine, job: Job): void {
  if (!job.onCore) return;
  const { cpu } = job;
  if (cpu.scheduler !== null) {
    (cpu.scheduler as CoreScheduler).release(job);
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
  machine.calendar.add(next.id, machine.now + next.work);
  machine.observer?.("running", next);
}

/**
 * Between two activities or requests a thread lets those that wait go first.
 * Returns whether it must also wait for what else falls due at this instant, such as slices of zero length.
 */
export function giveWay(machine: Machine, job: Job): boolean {
  const { cpu } = job;
  if (cpu.scheduler !== null) {
    if (job.onCore && (cpu.scheduler as CoreScheduler).isContested(job)) release(machine, job);
    return false;
  }
  if (cpu.queue.head !== null) release(machine, job);
  return !job.onCore && cpu.idle === 0 && machine.calendar.nextTime <= machine.now;
}
