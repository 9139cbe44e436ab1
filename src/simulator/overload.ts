import type { Diagnostic } from "../model/diagnostic";
import type { Network } from "../model/network";
import type { JobView } from "./instance";
import { Stage } from "./terms";

/** Waiting requests that nothing in the model bounds: for each task, then for each processor. */
export type Backlog = Float64Array;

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

function placeOfLargest(counts: ArrayLike<number>): number {
  let largest = 0;
  for (let place = 1; place < counts.length; place++) if (counts[place] > counts[largest]) largest = place;
  return largest;
}

/** Why a replication holds more requests than it has room for. */
export function crowded(network: Network, jobs: readonly JobView[], backlog: Backlog): Diagnostic {
  const longest = placeOfLargest(backlog);
  if (backlog[longest] > jobs.length / 10) return overloaded(network, longest);
  const refusedBy = new Float64Array(network.tasks.count);
  const held = new Float64Array(network.tasks.count);
  for (const job of jobs) {
    if (job.attempt && job.isUnbounded) refusedBy[job.attempt.task]++;
    if (job.holdsThread || job.stage === Stage.Queued) held[job.task]++;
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

/** Why events go on and on at one instant. */
export function timeStands({ decisions, tasks }: Network, jobs: readonly JobView[]): Diagnostic {
  const base = { severity: "error", code: "no-time-passes" } as const;
  const attempt = jobs.find((job) => (job.attempt?.retries ?? 0) > 100)?.attempt;
  if (attempt) {
    const name = decisions.name[attempt.decision];
    const message = `Decision "${name}" retries without end and without a pause, so no time passes. Give it a sleep above 0.`;
    return { ...base, message, element: { kind: "decision", name }, field: "sleep" };
  }
  const looping = jobs.find((job) => job.beganNow);
  const name = looping && tasks.name[looping.task];
  const who = name ? `Task "${name}"` : "The model";
  const message = `${who} goes round without any time passing. Give its cycle a demand or a think time above 0.`;
  return { ...base, message, ...(name && { element: { kind: "task", name } }) };
}
