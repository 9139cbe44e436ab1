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
  /** Whether the thread can still be busy after the reply: with work that follows it, or with branches beyond a quorum. */
  readonly outlastsReply: boolean;
  /** For each AND fork, the works of each branch that run beside the other branches. */
  readonly forks: readonly (readonly (readonly number[])[])[];
}

function successors({ activities, links }: Network, activity: number): readonly number[] {
  const link = activities.next[activity];
  if (link === NONE) return [];
  return links.end[link] === NONE ? links.to[link] : [...links.to[link], links.end[link]];
}

/** The activities reachable from `start`, in topological order, without passing the link `barrier`. */
function reachable(network: Network, start: number, barrier = NONE): number[] {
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

/** The first AND join that most branches of a fork reach and none gets round, with those branches. */
function joinOf(network: Network, order: readonly number[], fork: number): { join: number; joined: number[] } {
  const { activities, links } = network;
  const reached = links.to[fork].map((branch) => new Set(reachable(network, branch).map((a) => activities.next[a])));
  let best = { join: NONE, joined: [] as number[] };
  // From the back, a join is first met at its last input, so that joins come in reverse topological order.
  for (const link of new Set(order.map((activity) => activities.next[activity]).reverse())) {
    if (link === NONE || links.join[link] !== "and") continue;
    const joined = links.to[fork].filter((_, branch) => reached[branch].has(link));
    if (joined.length === 0 || joined.length < best.joined.length) continue;
    const getsRound = (branch: number): boolean =>
      reachable(network, branch, link).some((activity) => activities.next[activity] === best.join);
    if (joined.length > best.joined.length || !joined.some(getsRound)) best = { join: link, joined };
  }
  return best;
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
  const add = (step: Step): number => steps.push(step) - 1;
  const sequence = (parts: number[]): number => (parts.length === 1 ? parts[0] : add({ kind: "sequence", parts }));
  const slowest = (parts: number[]): number =>
    parts.length === 1 ? parts[0] : add({ kind: "parallel", join: NONE, parts });
  const replies = (activity: number): boolean => activities.replies[activity].includes(entry);
  const forks = new Map<number, number[][]>();
  const known = new Map<string, number>();
  const remembered = (key: string, make: () => number): number => {
    const step = known.get(key) ?? make();
    known.set(key, step);
    return step;
  };

  const throughFork = (fork: number, stop: number, toReply: boolean): number => {
    const { join, joined } = joinOf(network, order, fork);
    const branches = links.to[fork].map((branch) => span(branch, join, false));
    const works = branches.map((branch) => worksUnder(steps, branch));
    forks.set(fork, works);
    const replying = toReply ? works.findIndex((branch) => branch.some((work) => replies(order[work]))) : -1;
    if (replying >= 0) return span(links.to[fork][replying], join, true);
    if (join === NONE) return slowest(branches);
    const parts = joined.map((branch) => span(branch, join, false));
    const meeting = remembered(`join ${fork}`, () => add({ kind: "parallel", join, parts }));
    const rest = after(join, stop, toReply);
    if (toReply) return sequence([meeting, rest]);
    // The thread is free only when the branches beyond a quorum, and those that never join, have ended too.
    const stragglers = links.quorum[join] === 0 ? [] : [add({ kind: "excess", parts: [slowest(parts), meeting] })];
    const dangling = branches.filter((branch) => !parts.includes(branch));
    return slowest([sequence([meeting, slowest([rest, ...stragglers])]), ...dangling]);
  };

  /** The time from passing `link` until the `stop` link, the end, or with `toReply` the reply. */
  const after = (link: number, stop: number, toReply: boolean): number => {
    if (link === NONE || link === stop || links.to[link].length === 0) return sequence([]);
    const to = links.to[link];
    switch (links.fork[link]) {
      case "single":
        return span(to[0], stop, toReply);
      case "or":
        return add({ kind: "choice", link, parts: to.map((branch) => span(branch, stop, toReply)) });
      case "and":
        return throughFork(link, stop, toReply);
      case "loop": {
        const loop = add({ kind: "loop", link, parts: to.map((branch) => span(branch, NONE, false)) });
        return links.end[link] === NONE ? loop : sequence([loop, span(links.end[link], stop, toReply)]);
      }
    }
  };

  const span = (first: number, stop: number, toReply: boolean): number =>
    remembered(`${first} ${stop} ${toReply}`, () => {
      const parts: number[] = [];
      for (let activity = first; ; ) {
        parts.push(workOf.get(activity) ?? NONE);
        const link = activities.next[activity];
        if ((toReply && replies(activity)) || link === NONE || link === stop) return sequence(parts);
        if (links.fork[link] !== "single" || links.to[link].length === 0) {
          return sequence([...parts, after(link, stop, toReply)]);
        }
        activity = links.to[link][0];
      }
    });

  const end = span(order[0], NONE, false);
  const isUser = network.tasks.isReference[network.entries.task[entry]];
  const reply = !isUser && order.some(replies) ? span(order[0], NONE, true) : end;
  const awaited = order.map(() => false);
  for (const work of worksUnder(steps, reply)) awaited[work] = true;
  const outlastsReply = awaited.includes(false) || (reply !== end && steps.some(({ kind }) => kind === "excess"));
  return { activities: order, steps, reply, end, awaited, outlastsReply, forks: [...forks.values()] };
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
