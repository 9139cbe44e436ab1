import { Stage } from "../terms";
import { endAbortDelay, retry } from "./decisions";
import { beginSlice, endSlice } from "./flow";
import { checkJoin } from "./graph";
import { Job } from "./job";
import { Alarm, Machine } from "./machine";
import { TurnScheduler } from "./turn-scheduler";

/**
 * The simulator's kernel: all that happens for each event. This folder is AssemblyScript, which is TypeScript with
 * machine types, and `npm run build:kernel` compiles it to WebAssembly. Memory is only ever freed all at once.
 */

export * from "./assembly";
export * from "./inspection";

function resume(machine: Machine, job: Job): void {
  if (job.stage === Stage.Think) beginSlice(machine, job);
  else if (job.stage === Stage.Turn) (job.cpu.scheduler as TurnScheduler).endTurn(job);
  else if (job.stage === Stage.Joining) checkJoin(machine, job);
  else if (job.stage === Stage.Sleep) retry(machine, job);
  else endAbortDelay(machine, job);
}

/** Handles at most `most` events that are due before `until`, and returns how many. If fewer, the time is then `until`. */
export function runEvents(machine: Machine, until: f64, most: i32): i32 {
  const calendar = machine.calendar;
  for (let handled = 0; handled < most; handled++) {
    const time = calendar.nextTime;
    if (time >= until) {
      if (until < Infinity) machine.now = until;
      return handled;
    }
    machine.now = time;
    const timer = calendar.take();
    if (timer.stage === Stage.Slice) endSlice(machine, timer as Job);
    else if (timer.stage !== Stage.Alarm) resume(machine, timer as Job);
    else {
      (timer as Alarm).due = Infinity;
      (timer as Alarm).ring();
    }
  }
  return most;
}
