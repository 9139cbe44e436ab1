import { bufferOf } from "../../model/buffer";
import { type Network, NONE } from "../../model/network";
import { sum } from "../../queueing/network";
import { fitPhaseType } from "../../queueing/phase-type";
import { reachable } from "./plan";
import { isUnbounded } from "./support";

/** Element n is the number of ways to arrange n requests. */
type Ways = readonly number[];

/** Populations are counted up to this, and the growth is extrapolated beyond it. */
const COUNTED = 64;

function combine(a: Ways, b: Ways): Ways {
  return a.map((_, n) => {
    let ways = 0;
    for (let i = 0; i <= n; i++) if (a[i] > 0 && b[n - i] > 0) ways += a[i] * b[n - i];
    return ways;
  });
}

/** Ways to put n like requests into `places`. */
function spread(places: number, n: number): number {
  let ways = 1;
  for (let i = 1; i <= n; i++) ways *= (places + i - 1) / i;
  return ways;
}

/**
 * Counts the arrangements of each task's threads among its slices and calls, as if no two callers shared a server,
 * and then allows for the orders in which they can queue where they do.
 */
function countStates(network: Network, shrink: number, backlog: number): number {
  const { processors, tasks, entries, activities, links, calls } = network;
  const threads = [...tasks.threads].map((count) => (count > COUNTED / 2 ? Math.ceil(count * shrink) : count));
  const sources = sum(threads.filter((_, task) => tasks.isReference[task])) + backlog;
  const upTo = (most: number, ways: (n: number) => number): Ways => Array.from({ length: most + 1 }, (_, n) => ways(n));
  const callers = tasks.entries.map(
    (own) => new Set(own.flatMap((e) => entries.incoming[e].map((call) => calls.fromTask[call]))).size,
  );
  const afterReply = tasks.activities.map((own, task) => {
    const next = own.filter((a) => activities.replies[a].length > 0).map((a) => activities.next[a]);
    return tasks.isReference[task]
      ? new Set<number>()
      : reachable(
          network,
          next.flatMap((link) => links.to[link] ?? []),
        );
  });
  const steps = (a: number): number =>
    activities.deterministic[a] ? 1 + sum(activities.calls[a].map((call) => calls.mean[call])) : 1;
  const known = new Map<number, Ways>();

  /** Ways for n requests from these call sites to be at one task. */
  const atTask = (task: number, targets: readonly number[], most: number): Ways => {
    const served =
      known.get(task) ??
      working(
        task,
        tasks.activities[task].filter((a) => !afterReply[task].has(a)),
      );
    known.set(task, served);
    const sites = targets.length / new Set(targets).size;
    const alone = callers[task] <= 1 && afterReply[task].size === 0;
    const kinds = targets.length * Math.sqrt(Math.max(1, callers[task]));
    return upTo(most, (n) => {
      const busy = Math.min(n, served.length - 1);
      return sum(upTo(busy, (k) => (k === busy || !alone ? served[k] * sites ** k * kinds ** (n - k) : 0)));
    });
  };

  /** Ways for n threads of a task to be in these activities. */
  const working = (task: number, work: readonly number[]): Ways => {
    const most = Math.min(threads[task], tasks.isReference[task] ? Infinity : sources + afterReply[task].size);
    known.set(task, [1]);
    const processor = tasks.processor[task];
    const queues = !["ps", "inf", "cfs"].includes(processors.scheduling[processor]);
    const cores = queues ? processors.cores[processor] : Infinity;
    const sharers = cores < Infinity ? processors.tasks[processor].length : 1;
    const slices = sum(
      work.map((a) =>
        activities.demand[a] > 0 || (cores < Infinity && activities.calls[a].length > 0) ? steps(a) : 0,
      ),
    );
    const stages = sum(
      work.map((a) => (activities.demand[a] > 0 ? steps(a) * fitPhaseType(1, activities.cvSquared[a]).rate.length : 0)),
    );
    const delays = work.filter((a) => activities.thinkTime[a] > 0).length + (tasks.thinkTime[task] > 0 ? 1 : 0);
    let ways = combine(
      upTo(most, (n) => spread(delays, n)),
      upTo(most, (n) => spread(stages, Math.min(n, cores)) * slices ** Math.max(0, n - cores) * sharers ** (n / 2)),
    );
    const targets = new Map<number, number[]>();
    for (const call of work.flatMap((a) => activities.calls[a])) {
      if (calls.kind[call] !== "sync") continue;
      const guard = calls.decision[call];
      const reached = new Set(
        [calls.to[call], guard === NONE ? NONE : network.decisions.abortTo[guard]].filter((e) => e !== NONE),
      );
      for (const entry of reached) {
        for (const forward of entries.forwards[entry]) reached.add(calls.to[forward]);
        const sites = new Array<number>(
          activities.deterministic[calls.from[call]] ? Math.ceil(calls.mean[call]) : 1,
        ).fill(entry);
        if (sites.length > 0) targets.set(entries.task[entry], [...(targets.get(entries.task[entry]) ?? []), ...sites]);
      }
    }
    for (const [callee, sites] of targets) ways = combine(ways, atTask(callee, sites, most));
    const forks = work.map((a) => activities.next[a]).filter((link) => links.fork[link] === "and");
    const strands = 1 + sum([...new Set(forks)].map((link) => links.to[link].length - 1));
    known.delete(task);
    return ways.map((count, n) =>
      strands > 1 && n > 0 ? Math.max(count, spread(ways[1] + strands, strands) ** n) : Math.max(1, count),
    );
  };

  let states = 1;
  for (let task = 0; task < tasks.count && states < Infinity; task++) {
    if (tasks.isReference[task]) states *= working(task, tasks.activities[task]).at(-1) ?? 1;
    else if (afterReply[task].size > 0) states *= sum(working(task, [...afterReply[task]]));
    const posted = tasks.entries[task].filter(
      (e) => entries.arrivalRate[e] > 0 || entries.incoming[e].some((call) => calls.kind[call] === "async"),
    );
    const room = bufferOf(network, task) < Infinity ? Math.min(bufferOf(network, task), 4 * COUNTED) : backlog;
    if (posted.length > 0) states *= sum(atTask(task, posted, room));
  }
  return states;
}

/**
 * About how many states the chain has: a rough count that errs upward. It depends on the structure and on which
 * numbers are zero, not on their size. Queues without a limit count as endless unless `backlog` gives them one.
 */
export function estimateStates(network: Network, { backlog }: { backlog?: number } = {}): number {
  const unbounded = isUnbounded(network);
  if (unbounded && backlog === undefined) return Infinity;
  const count = (shrink: number): number => countStates(network, shrink, unbounded ? (backlog ?? 0) : 0);
  const { threads, isReference } = network.tasks;
  const largest = threads.reduce((most, users, task) => (isReference[task] ? Math.max(most, users) : most), 0);
  if (largest <= COUNTED) return Math.ceil(count(1));
  const [half, whole] = [count(COUNTED / 2 / largest), count(COUNTED / largest)];
  return whole < Infinity ? Math.ceil(whole * (largest / COUNTED) ** Math.ceil(Math.log2(whole / half))) : Infinity;
}
