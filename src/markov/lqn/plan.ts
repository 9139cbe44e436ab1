import { type Network, NONE } from "../../model/network";
import { sum } from "../../queueing/network";
import { fitPhaseType, type PhaseType } from "../../queueing/phase-type";

export type ProcessorRule = "delay" | "shared" | "fifo" | "random" | "priority" | "preemptive";

/**
 * Who goes first when a reply makes two slices due at one processor. Under `random` both join the back of its queue
 * in either order, as in Carleton's Petri-net solver. Under `lqsim` the caller joins first, but half of the time a
 * second phase keeps its core.
 */
export type Ties = "random" | "lqsim";

/** What the chain needs to know of a Network, worked out once. */
export interface Plan {
  readonly network: Network;
  readonly ties: Ties;
  readonly rule: readonly ProcessorRule[];
  /** By activity. A slice of no length has no stages. */
  readonly slice: readonly (PhaseType | undefined)[];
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
  /** The entry that each port leads to. Ports are the calls, the open arrivals of entries, and abort paths. */
  readonly portEntry: Int32Array;
  /** The rate of steps that take no time but must be states, because they can repeat without end. */
  readonly instant: number;
}

export const openPort = ({ calls }: Network, entry: number): number => calls.count + entry;
export const abortPort = ({ calls, entries }: Network, decision: number): number =>
  calls.count + entries.count + decision;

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

/** The innermost AND fork from which every activity that `join` waits for can be reached. */
function matchingFork(network: Network, join: number): number {
  const { links } = network;
  let [best, fewest] = [NONE, Infinity];
  for (let fork = 0; fork < links.count; fork++) {
    if (links.fork[fork] !== "and" || links.task[fork] !== links.task[join] || fork === join) continue;
    const reached = reachable(network, links.to[fork], join);
    if (reached.size < fewest && links.from[join].every((from) => reached.has(from)))
      [best, fewest] = [fork, reached.size];
  }
  return best;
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
  return {
    network,
    ties,
    rule: processors.name.map((_, processor) => ruleOf(network, processor)),
    slice,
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
    forkOf: Int32Array.from(links.join, (join, link) => (join === "and" ? matchingFork(network, link) : NONE)),
    portEntry: Int32Array.from([...calls.to, ...entries.name.keys(), ...decisions.abortTo]),
    instant: 1e9 * rates.reduce((most, rate) => Math.max(most, rate), 1e-9),
  };
}
