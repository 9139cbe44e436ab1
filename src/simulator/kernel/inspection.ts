import { EntryCell, JobField, Spectra, Stage, UNLIMITED } from "../terms";
import { Attempt } from "./decisions";
import { Job } from "./job";
import { Alarm, Machine } from "./machine";
import { Cpu, Guard, Route } from "./parts";
import { add, Slot, Spectrum } from "./tally";

/** How the code outside looks into a replication. */

export function timeOf(machine: Machine): f64 {
  return machine.now;
}

/** The most jobs that it has held at once. */
export function jobCount(machine: Machine): i32 {
  return machine.jobs.length;
}

/** Null if that job is not in use. */
export function jobAt(machine: Machine, place: i32): Job | null {
  return machine.jobs[place].stage === Stage.Unused ? null : machine.jobs[place];
}

export function isSet(alarm: Alarm): bool {
  return alarm.due < Infinity;
}

export function busyCores(cpu: Cpu): f64 {
  const scheduler = cpu.scheduler;
  return scheduler === null ? <f64>(cpu.cores - cpu.idle) : scheduler.busyCores();
}

/** The first bin above 0 that holds any count, or with `step` -1 the last. Out of that range if none does. */
export function edgeOf(spectrum: Spectrum, step: i32): i32 {
  let bin = step > 0 ? 1 : Spectra.Bins - 1;
  while (bin > 0 && bin < Spectra.Bins && spectrum[bin] === 0) bin += step;
  return bin;
}

/** Adds the thread time so far of unfinished requests, times `sign`, to the tally. */
export function countUnfinished(machine: Machine, sign: f64): void {
  for (let place = 0; place < machine.jobs.length; place++) {
    const job = machine.jobs[place];
    if (job.holdsThread) add(job.service.slot, EntryCell.Unfinished, sign * (machine.now - job.startedAt));
  }
}

/** Whether the job stems from traffic that does not wait for its replies, into a buffer without limit. */
function isUnbounded(job: Job): bool {
  let origin = job.root;
  while (origin.caller !== null && !origin.replied) origin = (origin.caller as Job).root;
  return origin.route.isOneWay && origin.station.room > UNLIMITED / 2;
}

/** Counts the waiting requests that nothing in the model bounds: for each task, then for each processor. */
export function countBacklog(machine: Machine, backlog: Slot, tasks: i32): void {
  for (let place = 0; place < machine.jobs.length; place++) {
    const job = machine.jobs[place];
    const isQueued = job.stage === Stage.Queued && job.route.guard === null;
    // Finite threads bound the line at a processor.
    const isReady = job.stage === Stage.Slice && !job.onCore && job.station.threads === UNLIMITED;
    if ((isQueued || isReady) && isUnbounded(job))
      add(backlog, isQueued ? job.station.index : tasks + job.cpu.index, 1);
  }
}

const row = new StaticArray<i32>(JobField.Size);

/** The job as a row of `JobField`s, which the next call overwrites. */
export function describe(machine: Machine, job: Job): StaticArray<i32> {
  const route = job.route;
  const scope = job.scope;
  const attempt: Attempt | null = job.attempt !== null && (job.attempt as Attempt).route !== null ? job.attempt : null;
  row[JobField.Stage] = job.stage;
  row[JobField.Entry] = job.service.index;
  row[JobField.Task] = job.station.index;
  row[JobField.Replica] = job.station.replica;
  row[JobField.Station] = changetype<i32>(job.station);
  row[JobField.Activity] = changetype<usize>(job.step) === 0 ? -1 : job.step.index;
  row[JobField.Route] = route.index;
  row[JobField.RouteKind] = route.kind;
  row[JobField.Guard] = route.guard === null ? -1 : (route.guard as Guard).index;
  row[JobField.Caller] = changetype<i32>(job.caller);
  row[JobField.Root] = changetype<i32>(job.root);
  row[JobField.Parent] = scope === null ? 0 : changetype<i32>(scope.parent);
  row[JobField.Holder] = scope === null ? 0 : changetype<i32>(scope.holder);
  row[JobField.HasReplied] = i32(job.replied);
  row[JobField.HoldsThread] = i32(job.holdsThread);
  row[JobField.IsUnbounded] = i32(job.stage === Stage.Sleep && isUnbounded(job));
  row[JobField.AttemptGuard] = attempt === null ? -1 : attempt.guard.index;
  row[JobField.AttemptTask] = attempt === null ? -1 : (attempt.route as Route).target.station.index;
  row[JobField.AttemptRequest] = attempt === null ? 0 : changetype<i32>(attempt.request);
  row[JobField.HasTimeout] = i32(attempt !== null && isSet(attempt));
  row[JobField.Retries] = attempt === null ? 0 : <i32>min(attempt.retries, UNLIMITED);
  row[JobField.BeganNow] = i32(job.stepStartedAt === machine.now);
  return row;
}
