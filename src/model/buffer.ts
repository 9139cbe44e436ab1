import type { Network } from "./network";

/** Room for the one-way requests of a task, counting those that wait and those in their first phase. */
export function bufferOf({ tasks, pragmas }: Network, task: number): number {
  const forAllTasks = Number(pragmas["queue-size"]);
  return forAllTasks > 0 ? forAllTasks : tasks.queueLength[task] || Infinity;
}
