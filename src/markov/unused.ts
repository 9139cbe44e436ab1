import type { Network } from "../model/network";
import type { Results, WorkResult } from "../model/results";
import { reachable } from "./lqn/plan";

/** The entries that get no requests, and so have no times in a steady state. */
export function unusedEntries({ entries }: Results): number[] {
  return [...entries.keys()].filter((entry) => entries[entry].throughput.value === 0);
}

function withTimes<Work extends WorkResult>(own: Work, other: WorkResult): Work {
  const { serviceVariance: _, ...rest } = own;
  const { serviceTime, serviceVariance, processorWait } = other;
  return { ...rest, serviceTime, processorWait, ...(serviceVariance && { serviceVariance }) } as Work;
}

/** Gives an entry that gets no requests, and the work that only it would do, the times that they have in `other`. */
export function withTimesOf(network: Network, results: Results, entry: number, other: Results): Results {
  const { entries, activities, links, calls } = network;
  const named = [...activities.ref.keys()].filter((a) => activities.ref[a].kind === "activity");
  const own = reachable(network, [entries.start[entry]]);
  for (const [row, a] of named.entries()) if (results.activities[row].throughput.value > 0) own.delete(a);
  const isOwnCall = (call: number): boolean =>
    calls.kind[call] === "forward" ? calls.from[call] === entry : own.has(calls.from[call]);
  const joins = [...own].map((a) => activities.next[a]).filter((link) => links.join[link] === "and");
  const { phases, serviceTime, responseTime, cvSquared } = other.entries[entry];
  const idle = { value: 0 };
  return {
    ...results,
    entries: results.entries.with(entry, {
      ...results.entries[entry],
      serviceTime,
      responseTime,
      cvSquared,
      phases: phases.map((phase) => ({ ...phase, utilization: idle })),
    }),
    activities: results.activities.map((row, at) => (own.has(named[at]) ? withTimes(row, other.activities[at]) : row)),
    calls: results.calls.map((row, call) => (isOwnCall(call) ? { ...row, wait: other.calls[call].wait } : row)),
    joins: results.joins.map((row) => {
      const isOwn = joins.some((link) => links.precedence[link] === row.precedence);
      const found = other.joins.find(({ task, precedence }) => task === row.task && precedence === row.precedence);
      return found && isOwn && row.task === results.entries[entry].task ? found : row;
    }),
  };
}
