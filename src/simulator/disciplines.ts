import type { Network } from "../model/network";
import { entitledCores } from "../model/shares";
import type { Machine } from "./machine";
import type { Cpu, Scheduler } from "./parts";
import { byPriority, byShare, SharingScheduler } from "./sharing-scheduler";
import { TurnScheduler } from "./turn-scheduler";

/** Below this fraction of a mean slice, round robin is processor sharing to well within 1%. */
const NEGLIGIBLE_QUANTUM = 0.02;

export interface Discipline {
  /** Null for first come, first served. */
  scheduler(machine: Machine, cpu: Cpu): Scheduler | null;
  /** A task's place among the groups or priorities that share the processor. */
  shareOf?(task: number): number;
}

/** The mean length of one slice of an activity. */
export function meanSlice({ activities, calls, tasks, processors }: Network, activity: number): number {
  const made = activities.calls[activity].reduce((sum, call) => sum + calls.mean[call] * calls.fanOut[call], 0);
  return activities.demand[activity] / processors.speed[tasks.processor[activities.task[activity]]] / (made + 1);
}

function quantumMatters(network: Network, processor: number): boolean {
  const slices = network.processors.tasks[processor]
    .flatMap((task) => network.tasks.activities[task].map((activity) => meanSlice(network, activity)))
    .filter((slice) => slice > 0);
  const mean = slices.reduce((sum, slice) => sum + slice, 0) / slices.length;
  return network.processors.quantum[processor] >= NEGLIGIBLE_QUANTUM * mean;
}

function fairShare(network: Network, processor: number): Discipline {
  const { groups, tasks, processors } = network;
  const own = groups.name.flatMap((_, group) => (groups.processor[group] === processor ? [group] : []));
  const entitled = entitledCores(network);
  // Tasks of no group come last, and are entitled to nothing.
  const divide = byShare([...own.map((group) => entitled[group]), 0], [...own.map((g) => groups.capped[g]), false]);
  return {
    scheduler: (machine) => new SharingScheduler(machine, processors.cores[processor], own.length + 1, divide),
    shareOf: (task) => (own.includes(tasks.group[task]) ? own.indexOf(tasks.group[task]) : own.length),
  };
}

function sharing({ processors, tasks }: Network, processor: number, isRanked: boolean): Discipline {
  const rankOf = (task: number): number => (isRanked ? tasks.priority[task] : 0);
  const ranks = [...new Set(processors.tasks[processor].map(rankOf))].sort((a, b) => b - a);
  return {
    scheduler: (machine) => new SharingScheduler(machine, processors.cores[processor], ranks.length, byPriority),
    shareOf: (task) => ranks.indexOf(rankOf(task)),
  };
}

export function disciplineOf(network: Network, processor: number): Discipline {
  const { processors } = network;
  const scheduling = processors.scheduling[processor];
  if (scheduling === "fcfs" || processors.cores[processor] === Infinity) return { scheduler: () => null };
  if (scheduling === "cfs") return fairShare(network, processor);
  const isShared = scheduling === "ps" || scheduling === "ps-hol" || scheduling === "ps-pp";
  if (isShared && !quantumMatters(network, processor)) return sharing(network, processor, scheduling !== "ps");
  return {
    scheduler: (machine, cpu) =>
      new TurnScheduler(machine, cpu, {
        order: scheduling === "ps" ? "arrival" : scheduling === "rand" ? "random" : "priority",
        preempts: scheduling === "pri" || scheduling === "ps-pp",
        quantum: isShared ? processors.quantum[processor] : Infinity,
      }),
  };
}
