import type { Diagnostic } from "../model/diagnostic";
import type { Network } from "../model/network";
import { awaitsCore, holdsThread, type Job, Stage } from "./job";
import type { Machine } from "./machine";
import { UNLIMITED } from "./parts";

/** Waiting requests that nothing in the model bounds: for each task, then for each processor. */
export type Backlog = Float64Array;

/** Whether the job stems from traffic that does not wait for its replies, into a buffer without limit. */
function isUnbounded(job: Job): boolean {
  let origin = job.root;
  while (origin.caller !== null && !origin.replied) origin = origin.caller.root;
  return origin.route.isOneWay && origin.station.room > UNLIMITED / 2;
}

export function backlogOf({ jobs, network }: Machine): Backlog {
  const { tasks, processors } = network;
  const backlog = new Float64Array(tasks.count + processors.count);
  for (const job of jobs) {
    const isQueued = job.stage === Stage.Queued && job.route.guard === null;
    // Finite threads bound the line at a processor.
    const isReady = awaitsCore(job) && tasks.threads[job.station.index] === Infinity;
    if ((isQueued || isReady) && isUnbounded(job))
      backlog[isQueued ? job.station.index : tasks.count + job.cpu.index]++;
  }
  return backlog;
}

/** The error for the queue at `place` in a Backlog. */
export function overloaded({ tasks, processors }: Network, place: number): Diagnostic {
  const isTask = place < tasks.count;
  const name = isTask ? tasks.name[place] : processors.name[place - tasks.count];
  const remedy = isTask ? "give it more threads, less work or a queue length" : "give it more cores or less work";
  return {
    severity: "error",
    code: "overloaded",
    message: `${isTask ? "Task" : "Processor"} "${name}" is overloaded: requests arrive faster than it serves them, so its queue grows without end. Lower the load, or ${remedy}.`,
    element: { kind: isTask ? "task" : "processor", name },
  };
}

export function placeOfLargest(counts: ArrayLike<number>): number {
  let largest = 0;
  for (let place = 1; place < counts.length; place++) if (counts[place] > counts[largest]) largest = place;
  return largest;
}

/** Why a replication holds more requests than it has room for. */
export function crowded(machine: Machine): Diagnostic {
  const { jobs, network } = machine;
  const backlog = backlogOf(machine);
  const longest = placeOfLargest(backlog);
  if (backlog[longest] > jobs.length / 10) return overloaded(network, longest);
  const refusedBy = new Float64Array(network.tasks.count);
  const held = new Float64Array(network.tasks.count);
  for (const job of jobs) {
    const route = job.stage === Stage.Sleep ? job.attempt?.route : null;
    if (route && isUnbounded(job)) refusedBy[route.target.station.index]++;
    if (holdsThread(job) || job.stage === Stage.Queued) held[job.station.index]++;
  }
  const refusing = placeOfLargest(refusedBy);
  if (refusedBy[refusing] > jobs.length / 10) return overloaded(network, refusing);
  const name = network.tasks.name[placeOfLargest(held)];
  return {
    severity: "error",
    code: "too-many-requests",
    message: `More than ${jobs.length.toLocaleString("en")} requests are in the model at once, most of them at task "${name}", which is more than the simulator holds. Scale the model down, or solve it analytically.`,
    element: { kind: "task", name },
  };
}
