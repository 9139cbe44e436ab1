import type { Network } from "../model/network";
import { entitledCores } from "../model/shares";
import { meanSlice } from "./slices";
import { Order } from "./terms";

/** Below this fraction of a mean slice, round robin is taken as processor sharing. */
const NEGLIGIBLE_QUANTUM = 0.02;
/** The weight of a group that is entitled to nothing, so that it gets only what no other can use. */
const LEAST_WEIGHT = 1e-12;

/** How a processor is scheduled. With neither `turns` nor `sharers`, it is first come, first served. */
export interface Discipline {
  readonly turns?: { readonly order: Order; readonly preempts: boolean; readonly quantum: number };
  /** Classes that are served at once: the cores that each gets in turn if it can use them, and its weight in the rest. */
  readonly sharers?: readonly { readonly entitled: number; readonly weight: number }[];
  /** A task's place among the `sharers`. */
  shareOf?(task: number): number;
}

function quantumMatters(network: Network, processor: number): boolean {
  const slices = network.processors.tasks[processor]
    .flatMap((task) => network.tasks.activities[task].map((activity) => meanSlice(network, activity)))
    .filter((slice) => slice > 0);
  const mean = slices.reduce((sum, slice) => sum + slice, 0) / slices.length;
  return network.processors.quantum[processor] >= NEGLIGIBLE_QUANTUM * mean;
}

function fairShare(network: Network, processor: number): Discipline {
  const { groups, tasks } = network;
  const own = groups.name.flatMap((_, group) => (groups.processor[group] === processor ? [group] : []));
  const cores = entitledCores(network);
  const sharers = own.map((group) => ({
    entitled: cores[group],
    weight: groups.capped[group] ? 0 : Math.max(cores[group], LEAST_WEIGHT),
  }));
  const hasLoners = network.processors.tasks[processor].some((task) => !own.includes(tasks.group[task]));
  return {
    sharers: hasLoners ? [...sharers, { entitled: 0, weight: LEAST_WEIGHT }] : sharers,
    shareOf: (task) => (own.includes(tasks.group[task]) ? own.indexOf(tasks.group[task]) : own.length),
  };
}

function sharing({ processors, tasks }: Network, processor: number, isRanked: boolean): Discipline {
  const rankOf = (task: number): number => (isRanked ? tasks.priority[task] : 0);
  const ranks = [...new Set(processors.tasks[processor].map(rankOf))].sort((a, b) => b - a);
  return {
    sharers: ranks.map(() => ({ entitled: Infinity, weight: 0 })),
    shareOf: (task) => ranks.indexOf(rankOf(task)),
  };
}

export function disciplineOf(network: Network, processor: number): Discipline {
  const { processors } = network;
  const scheduling = processors.scheduling[processor];
  if (scheduling === "fcfs" || processors.cores[processor] === Infinity) return {};
  if (scheduling === "cfs") return fairShare(network, processor);
  const isShared = scheduling === "ps" || scheduling === "ps-hol" || scheduling === "ps-pp";
  if (isShared && !quantumMatters(network, processor)) return sharing(network, processor, scheduling !== "ps");
  const order = scheduling === "ps" ? Order.Arrival : scheduling === "rand" ? Order.Random : Order.Priority;
  const preempts = scheduling === "pri" || scheduling === "ps-pp";
  return { turns: { order, preempts, quantum: isShared ? processors.quantum[processor] : Infinity } };
}
