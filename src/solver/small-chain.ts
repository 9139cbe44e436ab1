import { estimateStates, solveChain, whyNotExact } from "../markov";
import { ModelError } from "../model/diagnostic";
import type { Network } from "../model/network";
import type { Figure, Results, WorkResult } from "../model/results";

/** The estimate of a chain's size can be this many times too high, so it is tried up to that. */
const ESTIMATE_SLACK = 40;
/** There is no estimate for unbounded queues. With few entries, cutting them off often leaves a small chain. */
const FEW_ENTRIES = 5;

/** No model with more entries has a chain that is worth trying. */
const MOST_ENTRIES = 60;

const hasChain = (network: Network): boolean =>
  network.entries.count <= MOST_ENTRIES && whyNotExact(network) === undefined;

/** In the chain, a thread without demand needs no core. In the simulator and the layers it must wait for one. */
function hasIdleSlices({ activities, tasks, processors }: Network): boolean {
  return activities.calls.some((calls, activity) => {
    const processor = tasks.processor[activities.task[activity]];
    const isShared = processors.cores[processor] < Infinity && processors.tasks[processor].length > 1;
    return isShared && activities.demand[activity] === 0 && calls.length > 0;
  });
}

export function mayBeSmall(network: Network, maxStates: number): boolean {
  if (!hasChain(network) || hasIdleSlices(network)) return false;
  const estimate = estimateStates(network);
  return estimate < Infinity ? estimate <= ESTIMATE_SLACK * maxStates : network.entries.count <= FEW_ENTRIES;
}

/** The exact solution, if the chain has at most `maxStates` states. It follows the simulator where orders are tied. */
export function solveSmallChain(network: Network, maxStates: number, variances: boolean): Results | undefined {
  if (!hasChain(network)) return undefined;
  try {
    return solveChain(network, { maxStates, variances, ties: "lqsim" });
  } catch (error) {
    if (error instanceof ModelError && error.diagnostics[0].code === "too-many-states") return undefined;
    throw error;
  }
}

/** Keeps the layered solution's coefficient of variation about an exact mean. */
function rescaled(variance: Figure | undefined, from: Figure, to: Figure): Figure | undefined {
  return variance && { value: from.value > 0 ? variance.value * (to.value / from.value) ** 2 : 0 };
}

function withVariance<Work extends WorkResult>(exact: Work, layered: WorkResult | undefined): Work {
  if (!layered) return exact;
  const serviceVariance = rescaled(layered.serviceVariance, layered.serviceTime, exact.serviceTime);
  return { ...exact, serviceVariance, ...(layered.exceeded && { exceeded: layered.exceeded }) };
}

/** Exact means with the layered solution's bounds and variances, since each exact variance takes a further chain. */
export function completedBy(exact: Results, layered: Results): Results {
  return {
    ...exact,
    entries: exact.entries.map((entry, index) => {
      const { cvSquared, throughputBound, phases } = layered.entries[index];
      const own = entry.phases.map((phase) =>
        withVariance(
          phase,
          phases.find((other) => other.phase === phase.phase),
        ),
      );
      return { ...entry, cvSquared, throughputBound, phases: own };
    }),
    activities: exact.activities.map((activity, index) => withVariance(activity, layered.activities[index])),
    joins: exact.joins.map((join) => {
      const other = layered.joins.find(({ task, precedence }) => task === join.task && precedence === join.precedence);
      return other ? { ...join, delayVariance: rescaled(other.delayVariance, other.delay, join.delay) } : join;
    }),
  };
}
