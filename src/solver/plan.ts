import { type Network, NONE } from "../model/network";

/** One operation on times. `parts` are earlier steps. */
export type Step =
  | { readonly kind: "work"; readonly work: number }
  | { readonly kind: "sequence"; readonly parts: readonly number[] }
  | { readonly kind: "choice" | "loop"; readonly link: number; readonly parts: readonly number[] }
  /** The slowest of its parts, or the quorum of them that the `join` link asks for. */
  | { readonly kind: "parallel"; readonly join: number; readonly parts: readonly number[] }
  /** The time by which the first part outlasts the second. */
  | { readonly kind: "excess"; readonly parts: readonly number[] };

/** What a time runs to: the reply, the arrival at a join, or the end of all that starts before that join. */
type Goal = "reply" | "arrival" | "end";

/** An entry's activity graph as a formula for its times. It depends on structure alone. */
export interface Plan {
  /** The activities that it can run, each after those that lead to it. A work is an index into this. */
  readonly activities: readonly number[];
  readonly steps: readonly Step[];
  /** The steps whose times are those to the reply and to the end. */
  readonly reply: number;
  readonly end: number;
  /** For each work, whether the caller waits for it. */
  readonly awaited: readonly boolean[];
  /** For each work, whether the caller is sure to be blocked until it ends. A quorum may leave it behind. */
  readonly blocksCaller: readonly boolean[];
  /** Whether the thread can still be busy after the reply: with work that follows it, or with branches beyond a quorum. */
  readonly outlastsReply: boolean;
  /** For each work, those that are over for good when it runs: they lead to it, and share no loop with it. */
  readonly over: readonly ReadonlySet<number>[];
  /** For each AND fork, the works of each branch that run beside the other branches. */
  readonly forks: readonly (readonly (readonly number[])[])[];
}

function successors({ activities, links }: Network, activity: number): readonly number[] {
  const link = activities.next[activity];
  if (link === NONE) return [];
  return links.end[link] === NONE ? links.to[link] : [...links.to[link], links.end[link]];
}

/** The activities reachable from `start`, in topological order, without passing the link `barrier`. */
export function reachable(network: Network, start: number, barrier = NONE): number[] {
  const finished: number[] = [];
  const seen = new Set<number>();
  for (const stack = [start]; stack.length > 0; ) {
    const top = stack.pop() ?? NONE;
    if (top < 0) finished.push(~top);
    else if (!seen.has(top)) {
      seen.add(top);
      stack.push(~top, ...(network.activities.next[top] === barrier ? [] : successors(network, top)));
    }
  }
  return finished.reverse();
}

/** The links that control reaches from `start`, without passing the link `barrier`. */
function linksFrom(network: Network, start: number, barrier: number): Set<number> {
  return new Set(reachable(network, start, barrier).map((activity) => network.activities.next[activity]));
}

/**
 * The first of the `joins` before `stop` that most of these branches reach and none gets round, with those branches.
 * Where joins cross there may be none, and then each branch counts the activities that they share.
 */
function joinOf(
  network: Network,
  joins: readonly number[],
  branches: readonly number[],
  stop: number,
): { join: number; joined: number[] } {
  const reached = branches.map((branch) => linksFrom(network, branch, stop));
  const candidates = joins
    .map((join) => ({ join, joined: branches.filter((_, branch) => reached[branch].has(join)) }))
    .filter(({ join, joined }) => join !== stop && joined.length > 1)
    .sort((a, b) => b.joined.length - a.joined.length);
  const best = candidates.find(({ join, joined }, index) => {
    const peers = candidates.slice(index + 1).filter((other) => other.joined.length === joined.length);
    const later = [stop, ...peers.map((other) => other.join)].filter((link) => link !== NONE);
    return joined.every((branch) => {
      const before = linksFrom(network, branch, join);
      return !later.some((link) => before.has(link));
    });
  });
  return best ?? { join: stop, joined: [] };
}

function worksUnder(steps: readonly Step[], top: number): number[] {
  const works: number[] = [];
  const seen = new Set([top]);
  for (const index of seen) {
    const step = steps[index];
    if (step.kind === "work") works.push(step.work);
    else for (const part of step.parts) seen.add(part);
  }
  return works;
}

export function planEntry(network: Network, entry: number): Plan {
  const { activities, links } = network;
  const order = reachable(network, network.entries.start[entry]);
  const workOf = new Map(order.map((activity, work) => [activity, work]));
  const steps: Step[] = order.map((_, work) => ({ kind: "work", work }));
  const known = new Map<string, number>();
  const remembered = (key: string, make: () => number): number => {
    const step = known.get(key) ?? make();
    known.set(key, step);
    return step;
  };
  const add = (step: Step): number => remembered(JSON.stringify(step), () => steps.push(step) - 1);
  const sequence = (parts: number[]): number => (parts.length === 1 ? parts[0] : add({ kind: "sequence", parts }));
  const slowest = (parts: number[]): number =>
    parts.length === 1 ? parts[0] : add({ kind: "parallel", join: NONE, parts });
  const replies = (activity: number): boolean => activities.replies[activity].includes(entry);
  const forks = new Map<number, number[][]>();

  // From the back, a join is first met at its last input, so that joins come in reverse topological order.
  const joins = [...new Set(order.map((activity) => activities.next[activity]).reverse())]
    .filter((link) => link !== NONE && links.join[link] === "and")
    .reverse();

  /** The activities from which control can reach the goal. */
  const leadingTo = (stop: number, goal: Goal): Set<number> => {
    const leading = new Set<number>();
    for (const activity of order.toReversed()) {
      const isLast = goal === "end" || (goal === "reply" ? replies(activity) : activities.next[activity] === stop);
      if (isLast || successors(network, activity).some((next) => leading.has(next))) leading.add(activity);
    }
    return leading;
  };

  /** The times of these branches of a fork: one for each set of them that joins before `stop`. */
  const together = (branches: readonly number[], stop: number, goal: Goal): number[] => {
    if (branches.length < 2) return branches.map((branch) => span(branch, stop, goal));
    const leading = leadingTo(stop, goal);
    const isOnTheWay = (link: number): boolean =>
      goal === "end" || successors(network, links.from[link][0]).some((next) => leading.has(next));
    const { join, joined } = joinOf(network, joins.filter(isOnTheWay), branches, stop);
    if (joined.length === 0) return branches.map((branch) => span(branch, stop, goal));
    const arrivals = together(joined, join, "arrival");
    const meeting = add({ kind: "parallel", join, parts: arrivals });
    const onward = [after(join, stop, goal)];
    // The thread is free only when the branches beyond a quorum, and those that never join, have ended too.
    const ends = goal === "end" ? together(joined, join, "end") : [];
    if (ends.some((step) => links.quorum[join] > 0 || !arrivals.includes(step))) {
      onward.push(add({ kind: "excess", parts: [slowest(ends), meeting] }));
    }
    const others = branches.filter((branch) => !joined.includes(branch));
    return [sequence([meeting, slowest(onward)]), ...together(others, stop, goal)];
  };

  const throughFork = (fork: number, stop: number, goal: Goal): number => {
    const branches = links.to[fork];
    if (goal === "end") {
      const { join } = joinOf(network, joins, branches, stop);
      const worksOf = (branch: number): number[] => reachable(network, branch, join).map((a) => workOf.get(a) ?? NONE);
      forks.set(fork, branches.map(worksOf));
      return slowest(together(branches, stop, goal));
    }
    const toGoal = leadingTo(stop, goal);
    const leading = branches.filter((branch) => toGoal.has(branch));
    return leading.length > 0 ? slowest(together(leading, stop, goal)) : throughFork(fork, stop, "end");
  };

  /** The time from passing `link` to the goal, which lies no further than the link `stop`. */
  const after = (link: number, stop: number, goal: Goal): number => {
    if (link === NONE || link === stop || links.to[link].length === 0) return sequence([]);
    const to = links.to[link];
    switch (links.fork[link]) {
      case "single":
        return span(to[0], stop, goal);
      case "or":
        return add({ kind: "choice", link, parts: to.map((branch) => span(branch, stop, goal)) });
      case "and":
        return throughFork(link, stop, goal);
      case "loop": {
        const loop = add({ kind: "loop", link, parts: to.map((branch) => span(branch, NONE, "end")) });
        return links.end[link] === NONE ? loop : sequence([loop, span(links.end[link], stop, goal)]);
      }
    }
  };

  const span = (first: number, stop: number, goal: Goal): number =>
    remembered(`${first} ${stop} ${goal}`, () => {
      const parts: number[] = [];
      for (let activity = first; ; ) {
        parts.push(workOf.get(activity) ?? NONE);
        const link = activities.next[activity];
        if ((goal === "reply" && replies(activity)) || link === NONE || link === stop) return sequence(parts);
        if (links.fork[link] !== "single" || links.to[link].length === 0) {
          return sequence([...parts, after(link, stop, goal)]);
        }
        activity = links.to[link][0];
      }
    });

  const end = span(order[0], NONE, "end");
  const isUser = network.tasks.isReference[network.entries.task[entry]];
  const reply = !isUser && order.some(replies) ? span(order[0], NONE, "reply") : end;
  const awaited = order.map(() => false);
  for (const work of worksUnder(steps, reply)) awaited[work] = true;
  const blocksCaller = [...awaited];
  for (const [index, step] of steps.entries()) {
    if (reply === end || step.kind !== "parallel" || !(links.quorum[step.join] > 0)) continue;
    if (links.quorum[step.join] < step.parts.length)
      for (const work of worksUnder(steps, index)) blocksCaller[work] = false;
  }
  const outlastsReply = blocksCaller.includes(false);
  const over = worksOver(network, order, steps);
  return {
    activities: order,
    steps,
    reply,
    end,
    awaited,
    blocksCaller,
    outlastsReply,
    over,
    forks: [...forks.values()],
  };
}

function worksOver(network: Network, order: readonly number[], steps: readonly Step[]): Set<number>[] {
  const over = order.map(() => new Set<number>());
  if (order.length === 1) return over;
  const overAt = new Map(order.map((activity, work) => [activity, over[work]]));
  order.forEach((activity, work) => {
    for (const next of successors(network, activity))
      for (const done of [work, ...over[work]]) overAt.get(next)?.add(done);
  });
  steps.forEach(({ kind }, index) => {
    const looped = kind === "loop" ? worksUnder(steps, index) : [];
    for (const work of looped) for (const other of looped) over[work].delete(other);
  });
  return over;
}

/** The most branches that one request runs at once. */
export function widthOf({ forks }: Plan): number {
  return forks.reduce((sum, branches) => sum + branches.length - 1, 1);
}

/** Mean executions of each work of a plan, for one request. */
export function executionsOf({ activities, links }: Network, plan: Plan): number[] {
  if (plan.activities.length === 1) return [1];
  const executions = new Map([[plan.activities[0], 1]]);
  const pass = (activity: number, count: number): unknown =>
    executions.set(activity, (executions.get(activity) ?? 0) + count);
  return plan.activities.map((activity) => {
    const count = executions.get(activity) ?? 0;
    const link = activities.next[activity];
    if (link === NONE) return count;
    const passed = links.join[link] === "and" ? count / links.from[link].length : count;
    const weighted = links.fork[link] === "or" || links.fork[link] === "loop";
    links.to[link].forEach((to, branch) => void pass(to, weighted ? passed * links.weights[link][branch] : passed));
    if (links.end[link] !== NONE) pass(links.end[link], passed);
    return count;
  });
}
