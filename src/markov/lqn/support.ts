import { bufferOf } from "../../model/buffer";
import { describeElement } from "../../model/element";
import type { Network } from "../../model/network";
import { LEAST_CV_SQUARED } from "../../queueing/phase-type";
import { planOf } from "./plan";

function whyNotResources({ processors, groups, tasks }: Network): string | undefined {
  if (groups.count > 0) return `group "${groups.name[0]}" is scheduled by fair share`;
  for (const [p, name] of processors.name.entries()) {
    if (processors.replicas[p] > 1) return `processor "${name}" is replicated`;
    const ranked = new Set(processors.tasks[p].map((task) => tasks.priority[task])).size > 1;
    if (ranked && processors.scheduling[p].startsWith("ps-"))
      return `processor "${name}" has "${processors.scheduling[p]}" scheduling`;
  }
  for (const [t, name] of tasks.name.entries()) {
    if (tasks.replicas[t] > 1) return `task "${name}" is replicated`;
    if (["burst", "uniform", "poll"].includes(tasks.scheduling[t]))
      return `task "${name}" has "${tasks.scheduling[t]}" scheduling`;
    if (tasks.isReference[t] && tasks.threads[t] === Infinity) return `task "${name}" has endless users`;
  }
  return undefined;
}

function whyNotGraphs(network: Network): string | undefined {
  const { tasks, links } = network;
  if (!links.join.includes("and")) return undefined;
  const { joinsEntries } = planOf(network);
  const name = tasks.name.find((_, task) => joinsEntries[task] && tasks.threads[task] > 1);
  return name && `task "${name}" joins across entries with more than one thread`;
}

/** Why the network has no Markov chain here, as a clause that follows "because"; nothing if it has one. */
export function whyNotExact(network: Network): string | undefined {
  const { activities, calls, decisions } = network;
  for (const [a, ref] of activities.ref.entries()) {
    if (activities.deterministic[a] && activities.calls[a].some((call) => !Number.isInteger(calls.mean[call]))) {
      return `${describeElement(ref)} is deterministic but makes a fraction of a call`;
    }
    if (activities.demand[a] > 0 && activities.cvSquared[a] < LEAST_CV_SQUARED) {
      return `the demand of ${describeElement(ref)} is constant or nearly so, and a chain needs a squared coefficient of variation of at least ${LEAST_CV_SQUARED}`;
    }
  }
  for (const [d, name] of decisions.name.entries()) {
    if (decisions.isTimeout[d]) return `decision "${name}" has a timeout, and a fixed time has no Markov chain`;
    if (decisions.maxRetries[d] > 0)
      return `decision "${name}" sleeps between retries, and a fixed time has no Markov chain`;
  }
  return whyNotResources(network) ?? whyNotGraphs(network);
}

/** The entries at which open arrivals or messages can queue without limit, so that the chain must be cut off. */
export function unboundedEntries(network: Network): number[] {
  const { entries, calls } = network;
  return [...entries.name.keys()].filter((entry) => {
    const posted =
      entries.arrivalRate[entry] > 0 || entries.incoming[entry].some((call) => calls.kind[call] === "async");
    // Each unlock follows its lock, so they are as few as the holders.
    const unlocks = entries.lock[entry] === "r-unlock" || entries.lock[entry] === "w-unlock";
    return posted && !unlocks && bufferOf(network, entries.task[entry]) === Infinity;
  });
}

export const isUnbounded = (network: Network): boolean => unboundedEntries(network).length > 0;
