import { type Diagnostic, modelError } from "../../model/diagnostic";
import type { Network } from "../../model/network";
import { sum } from "../../queueing/network";
import { longRun } from "../chain/steady-state";
import { vitalMessages } from "./cut-off";
import { estimateStates } from "./estimate";
import { Exploration, type Limits, tooManyStates } from "./explore";
import { Machine } from "./machine";
import { eventOf, Happening, type Trail } from "./path";
import { type Plan, planOf, type Ties } from "./plan";
import { refuseDeadlock, refuseStalled, refuseTimeless } from "./standstill";
import { isUnbounded, unboundedEntries, whyNotExact } from "./support";
import { Terms } from "./terms";

/** Takes about 1.5 GB. */
export const MAX_STATES = 2_500_000;
/** An estimate can be too high by this factor, so only one beyond it is refused unseen. */
const ESTIMATE_SLACK = 300;
/** And by this one more where locks keep requests apart, which it does not know. */
const LOCK_SLACK = 10;
/** Shares of dropped messages at which a cut-off chain is as good as exact, and beyond which it is no answer. */
const NEGLIGIBLE_DROP = 1e-8;
const TOLERABLE_DROP = 1e-4;

const SEVERAL_OUTCOMES: Diagnostic = {
  severity: "note",
  code: "several-outcomes",
  message:
    "The long run depends on how the model starts, as when users can never overtake each other. The figures are the mean over the runs from an empty start.",
};

/** The chain of a Network in its steady state. */
export interface SolvedChain {
  readonly plan: Plan;
  readonly exploration: Exploration;
  readonly probability: Float64Array;
  readonly converged: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** How often something happens in unit time. */
  frequency(kind: Happening, index: number): number;
}

/** Throws a ModelError that says why, unless the network has a chain that may fit. */
export function requireChain(network: Network, maxStates: number): void {
  const reason = whyNotExact(network);
  if (reason) throw modelError("method-unfit", `The exact method cannot solve this model, because ${reason}.`);
  const { lock } = network.entries;
  // Signals mostly follow waits, and so seldom pile up.
  const backlog = unboundedEntries(network).every((entry) => lock[entry] === "signal") ? 0 : 8;
  const estimate = estimateStates(network, { backlog });
  if (estimate > ESTIMATE_SLACK * (lock.some(Boolean) ? LOCK_SLACK : 1) * maxStates) {
    const size = estimate < 1e300 ? `about ${estimate.toExponential(0).replace("e+", " × 10^")}` : "over 10^300";
    throw tooManyStates(`it would have ${size} states, and ${maxStates.toLocaleString("en")} fit`);
  }
}

/** Tokens that a marking can hold without any message in it. */
function closedTokens({ tasks, entries }: Network): number {
  return (
    sum(tasks.threads.filter((_, task) => tasks.isReference[task])) +
    entries.arrivalRate.filter((rate) => rate > 0).length
  );
}

/** How often each event happens, given the time in each state, and how often each trail is `entered` by. */
export function frequencies(
  { transitions, machine }: Exploration,
  probability: Float64Array,
  entered: readonly number[] = [],
): Map<number, number> {
  const { trails } = machine.path;
  const flux = Float64Array.from(trails, ({ id }) => entered[id] ?? 0);
  for (let state = 0; state < probability.length; state++) {
    for (let t = transitions.starts[state]; t < transitions.starts[state + 1]; t++) {
      flux[transitions.label[t]] += probability[state] * transitions.rate[t];
    }
  }
  const byEvent = new Map<number, number>();
  for (let id = trails.length - 1; id > 0; id--) {
    const { event, before } = trails[id];
    flux[(before as Trail).id] += flux[id];
    byEvent.set(event, (byEvent.get(event) ?? 0) + flux[id]);
  }
  return byEvent;
}

/** Adds to `spared` the calls whose messages prove too important to drop. */
function solveWithin(plan: Plan, mostTokens: number, limits: Limits, spared = new Set<number>()): SolvedChain {
  const machine = new Machine(plan, new Terms(plan));
  machine.control.mostTokens = mostTokens;
  machine.control.spared = spared;
  const exploration = new Exploration(machine, limits);
  exploration.enterPopulated(new Int32Array(0), 1);
  exploration.explore();
  const generator = exploration.transitions.toGenerator();
  const vital = mostTokens < Infinity ? vitalMessages(exploration, generator) : [];
  for (const call of vital) spared.add(call);
  if (vital.length > 0) return solveWithin(plan, mostTokens, limits, spared);
  refuseDeadlock(exploration);
  const states = exploration.states.count;
  const { probability, converged, outcomes } = longRun(generator, exploration.start(), (residual) =>
    limits.onProgress?.({ stage: "solving", states, residual }),
  );
  refuseTimeless(exploration, probability);
  const byEvent = frequencies(exploration, probability);
  const frequency = (kind: Happening, index: number): number => byEvent.get(eventOf(kind, index)) ?? 0;
  return { plan, exploration, probability, converged, frequency, diagnostics: outcomes > 1 ? [SEVERAL_OUTCOMES] : [] };
}

/** The largest share of the messages through any port that the cut-off drops. */
function droppedShare({ plan, frequency }: SolvedChain): number {
  return plan.portEntry.reduce((most, _, port) => {
    const dropped = frequency(Happening.truncated, port);
    return dropped > 0 ? Math.max(most, dropped / (dropped + frequency(Happening.sent, port))) : most;
  }, 0);
}

/** Cuts unbounded queues off, further and further out, until next to nothing is dropped. */
function solveCutOff(plan: Plan, limits: Limits): SolvedChain {
  const closed = closedTokens(plan.network);
  const spared = new Set<number>();
  let [backlog, step, states, dropped] = [4, 2, 1, 1];
  for (;;) {
    const chain = solveWithin(plan, closed + backlog, limits, spared);
    const before = { states, dropped };
    [states, dropped] = [chain.exploration.states.count, droppedShare(chain)];
    if (dropped < NEGLIGIBLE_DROP) return chain;
    // The next cut-off is as far out as the last growth of the states suggests will fit.
    const growth = Math.log(states / before.states) / step;
    const room = Math.log((dropped < TOLERABLE_DROP / 100 ? 0.05 : 0.8) * (limits.maxStates / states));
    step = Math.min(backlog, Math.floor(Math.min(room, Math.log(30)) / Math.max(growth, 1e-9)));
    if (before.states === 1) step = 2;
    const stuck = backlog > 5000 && dropped > 0.9 * before.dropped;
    if (step >= 1 && !stuck) {
      backlog += step;
      continue;
    }
    const drops = `${dropped.toExponential(1)} of the open arrivals or messages`;
    if (stuck)
      throw modelError(
        "overloaded",
        `The model is overloaded: even with room for ${backlog} requests, ${drops} find none.`,
      );
    if (dropped > TOLERABLE_DROP)
      throw tooManyStates(`a chain that fits has room for ${backlog} queued requests, and drops ${drops}`);
    const message = `The chain is cut off at ${backlog} queued requests, which drops ${drops}.`;
    return { ...chain, diagnostics: [...chain.diagnostics, { severity: "note", code: "chain-truncated", message }] };
  }
}

export function chainMethod(states: number): string {
  return `Exact Markov chain of ${states.toLocaleString("en")} ${states === 1 ? "state" : "states"}`;
}

export function tiesOf({ pragmas }: Network): Ties | undefined {
  const { ties } = pragmas;
  if (ties === undefined || ties === "random" || ties === "lqsim") return ties;
  throw modelError("bad-pragma", `The pragma "ties" is "${ties}", but must be "random" or "lqsim".`, {
    kind: "pragma",
    name: "ties",
  });
}

/** The pragma `ties` goes before the argument. */
export function solvedChain(network: Network, limits: Limits, ties?: Ties): SolvedChain {
  requireChain(network, limits.maxStates);
  const plan = planOf(network, tiesOf(network) ?? ties);
  const chain = isUnbounded(network) ? solveCutOff(plan, limits) : solveWithin(plan, Infinity, limits);
  refuseStalled(chain);
  return chain;
}
