import { estimateStates, solveChain, unusedEntries, whyNotExact, withTimesOf } from "../markov";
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

export function mayBeSmall(network: Network, maxStates: number): boolean {
  if (!hasChain(network)) return false;
  const estimate = estimateStates(network);
  return estimate < Infinity ? estimate <= ESTIMATE_SLACK * maxStates : network.entries.count <= FEW_ENTRIES;
}

/**
 * The exact solution, if the chain has at most `maxStates` states. It follows the simulator where orders are tied.
 * Unless it `isAlone`, it leaves out what takes further chains, for `completedBy` to add.
 */
export function solveSmallChain(network: Network, maxStates: number, isAlone: boolean): Results | undefined {
  if (!hasChain(network)) return undefined;
  try {
    return solveChain(network, { maxStates, ties: "lqsim", ...(!isAlone && { variances: false, unusedTimes: false }) });
  } catch (error) {
    const code = error instanceof ModelError && error.diagnostics[0].code;
    // The layers still have figures for those who are not starved, and warn of the others.
    if (code === "too-many-states" || (code === "starved" && !isAlone)) return undefined;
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

/** Exact means with the layered solution's bounds, its variances, and its times of entries that get no requests. */
export function completedBy(network: Network, exact: Results, layered: Results): Results {
  const completed: Results = {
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
  return unusedEntries(exact).reduce((results, entry) => withTimesOf(network, results, entry, layered), completed);
}
