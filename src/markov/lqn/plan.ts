import { joinsUnderForks } from "../../model/joins";
import { type Network, NONE } from "../../model/network";
import { sum } from "../../queueing/network";
import { fitPhaseType, type PhaseType } from "../../queueing/phase-type";

type ProcessorRule = "delay" | "shared" | "fifo" | "random" | "priority" | "preemptive";

/**
 * Who goes first among slices that become due at one processor at the same instant. Under `random` they join the
 * back of its line in any order, as in Carleton's Petri-net solver. Under `lqsim` all goes as in the simulator.
 */
export type Ties = "random" | "lqsim";

/** What the chain needs to know of a Network, worked out once. */
export interface Plan {
  readonly network: Network;
  readonly ties: Ties;
  readonly rule: readonly ProcessorRule[];
  /** By activity. A slice of no length has no stages. */
  readonly slice: readonly (PhaseType | undefined)[];
  /** By activity: whether it has demand or calls. */
  readonly hasWork: readonly boolean[];
  /** By activity: the one that its time counts toward. That of a phase with nothing in it counts toward the next. */
  readonly countsAs: readonly number[];
  /** By activity: the chance of each call after a slice, and last that of ending. */
  readonly callChances: readonly (readonly number[])[];
  /** By activity: its calls in the order in which deterministic work makes them. */
  readonly callSequence: readonly (readonly number[])[];
  /** By link: the chance of each branch of an OR fork or loop, and for a loop last that of leaving it. */
  readonly branchChances: readonly (readonly number[])[];
  /** By entry: the chance of each forwarding, and last that of replying. */
  readonly forwardChances: readonly (readonly number[])[];
  /** By entry: whether a request may run in several strands, or leave its thread at a join across entries. */
  readonly forks: readonly boolean[];
  /** By link: for an AND join, the fork whose branches it joins; NONE if it joins across entries. */
  readonly forkOf: Int32Array;
  /** By task: whether it has a join across entries. */
  readonly joinsEntries: readonly boolean[];
  /** The entry that each port leads to. Ports are the calls, the open arrivals of entries, and abort paths. */
  readonly portEntry: Int32Array;
  /** The rate of steps that take no time but must be states, because they can repeat without end. */
  readonly instant: number;
}

export const openPort = ({ calls }: Network, entry: number): number => calls.count + entry;
export const abortPort = ({ calls, entries }: Network, decision: number): number =>
  calls.count + entries.count + decision;

/** Marks say why a caller is blocked: an entry's index that it has forwarded, and these that a decision took a path. */
export const successMark = ({ entries }: Network, decision: number): number => entries.count + 2 * decision;
export const abortMark = (network: Network, decision: number): number => successMark(network, decision) + 1;

/** The activities that control can reach from `starts`, those included, without passing the link `barrier`. */
export function reachable({ activities, links }: Network, starts: readonly number[], barrier = NONE): Set<number> {
  const reached = new Set(starts);
  for (const activity of reached) {
    const link = activities.next[activity];
    if (link === NONE || link === barrier) continue;
    for (const next of [...links.to[link], links.end[link]]) if (next !== NONE) reached.add(next);
  }
  return reached;
}

/** For each AND join, the innermost AND fork whose branches alone lead to it. */
function matchingForks(network: Network): Int32Array {
  const { links } = network;
  const forkOf = new Int32Array(links.count).fill(NONE);
  const size = (fork: number, join: number): number => reachable(network, links.to[fork], join).size;
  joinsUnderForks(network).forEach((joins, fork) => {
    for (const join of joins)
      if (forkOf[join] === NONE || size(fork, join) < size(forkOf[join], join)) forkOf[join] = fork;
  });
  return forkOf;
}

function ruleOf({ processors }: Network, processor: number): ProcessorRule {
  if (processors.cores[processor] === Infinity) return "delay";
  switch (processors.scheduling[processor]) {
    case "fcfs":
      return "fifo";
    case "rand":
      return "random";
    case "hol":
      return "priority";
    case "pri":
      return "preemptive";
    default:
      return "shared";
  }
}

/** Chances in proportion to `weights`, and to a last weight of one. */
function geometric(weights: readonly number[]): number[] {
  const all = 1 + sum(weights);
  return [...weights, 1].map((weight) => weight / all);
}

export function planOf(network: Network, ties: Ties = "random"): Plan {
  const { processors, tasks, entries, activities, links, calls, decisions } = network;
  const means = activities.calls.map((own) => own.map((call) => calls.mean[call]));
  const slice = means.map((own, a) => {
    const mean = activities.demand[a] / processors.speed[tasks.processor[activities.task[a]]] / (1 + sum(own));
    return mean > 0 ? fitPhaseType(mean, activities.cvSquared[a]) : undefined;
  });
  const delays = [...tasks.thinkTime, ...activities.thinkTime, ...decisions.abortDelay].filter((delay) => delay > 0);
  const rates = [
    ...slice.flatMap((stages) => stages?.rate ?? []),
    ...entries.arrivalRate,
    ...delays.map((delay) => 1 / delay),
  ];
  const hasWork = means.map((own, a) => slice[a] !== undefined || sum(own) > 0);
  const countsAs = (a: number): number => {
    const isEmptyPhase = activities.entry[a] !== NONE && !hasWork[a] && activities.thinkTime[a] === 0;
    return isEmptyPhase && activities.next[a] !== NONE ? countsAs(links.to[activities.next[a]][0]) : a;
  };
  const forkOf = matchingForks(network);
  return {
    network,
    ties,
    rule: processors.name.map((_, processor) => ruleOf(network, processor)),
    slice,
    hasWork,
    countsAs: means.map((_, a) => countsAs(a)),
    callChances: means.map(geometric),
    callSequence: activities.calls.map((own, a) =>
      activities.deterministic[a]
        ? own.flatMap((call) => new Array<number>(Math.round(calls.mean[call])).fill(call))
        : [],
    ),
    branchChances: links.weights.map((weights, link) =>
      links.fork[link] === "loop" ? geometric([...weights]) : [...weights].map((weight) => weight / sum(weights)),
    ),
    forwardChances: entries.forwards.map((forwards) => {
      const chances = forwards.map((call) => calls.mean[call]);
      return [...chances, sum(chances) > 1 - 1e-9 ? 0 : 1 - sum(chances)];
    }),
    forks: [...entries.start].map((start) =>
      [...reachable(network, [start])].some((a) => {
        const link = activities.next[a];
        return link !== NONE && (links.fork[link] === "and" || links.join[link] === "and");
      }),
    ),
    forkOf,
    joinsEntries: tasks.name.map((_, task) =>
      links.join.some((join, link) => join === "and" && forkOf[link] === NONE && links.task[link] === task),
    ),
    portEntry: Int32Array.from([...calls.to, ...entries.name.keys(), ...decisions.abortTo]),
    instant: 1e9 * rates.reduce((most, rate) => Math.max(most, rate), 1e-9),
  };
}
