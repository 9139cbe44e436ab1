import type { Diagnostic } from "../model/diagnostic";
import { groupBy } from "../model/group-by";
import { type Network, NONE } from "../model/network";
import type { Address, JobView } from "./instance";
import type { Replication } from "./replication";
import { Stage } from "./terms";

/** Stages that only another job can end. */
const isPassive = ({ stage }: JobView): boolean =>
  stage === Stage.Queued || stage === Stage.Blocked || stage === Stage.Forked || stage === Stage.AtJoin;

/** For each task, the tasks that it calls or forwards to. */
function calledTasks({ tasks, calls, entries, decisions }: Network): number[][] {
  const called = tasks.name.map((): number[] => []);
  calls.fromTask.forEach((task, call) => {
    const abortTo = calls.decision[call] === NONE ? NONE : decisions.abortTo[calls.decision[call]];
    for (const entry of [calls.to[call], abortTo]) if (entry !== NONE) called[task].push(entries.task[entry]);
  });
  return called;
}

/** The jobs that can never move. It errs toward saying that they may: a lock opens if anything that moves can reach it. */
function stuckJobs(replication: Replication): JobView[] {
  const { plant, kernel, blueprint } = replication;
  const jobs = replication.jobs().filter(({ stage }) => stage !== Stage.Trail);
  const byAddress = new Map(jobs.map((job) => [job.address, job]));
  const waiting = groupBy(jobs, (job) => (job.stage === Stage.Queued || job.stage === Stage.Parked ? job.station : 0));
  const partners = groupBy(jobs, (job) => job.holder);
  const called = calledTasks(blueprint.network);
  const live = new Set<Address>();
  const reached = new Set<number>();
  const open = (station: Address): void => {
    for (const job of waiting.get(station) ?? []) live.add(job.address);
    waiting.delete(station);
  };
  const reach = (first: number): void => {
    const tasks = [first];
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      if (reached.has(task)) continue;
      reached.add(task);
      tasks.push(...called[task]);
      if (plant.gated.has(task)) plant.stations[task].forEach(open);
    }
  };
  for (const { address, task } of plant.loads) if (kernel.api.isSet(address)) reach(task);
  for (const job of jobs) {
    if (job.attempt?.hasTimeout) live.add(job.attempt.request).add(job.address);
    if (!isPassive(job) && job.stage !== Stage.Parked) live.add(job.address);
  }
  // A set's iteration takes in what is added on the way.
  for (const address of live) {
    const job = byAddress.get(address);
    if (!job) continue;
    live.add(job.parent).add(job.hasReplied ? 0 : job.caller);
    for (const partner of partners.get(address) ?? []) live.add(partner.address);
    if (job.holdsThread) open(job.station);
    reach(job.task);
  }
  return jobs.filter((job) => !live.has(job.stage === Stage.AtJoin ? job.root : job.address));
}

/** For each task, the tasks that its stuck jobs wait for. A lock waits for the tasks that call it and are stuck elsewhere. */
function waitsFor(
  { calls, entries, tasks }: Network,
  stuck: readonly JobView[],
  gated: ReadonlySet<number>,
): Map<number, Set<number>> {
  const edges = new Map<number, Set<number>>();
  const add = (from: number, to: number): unknown => edges.set(from, (edges.get(from) ?? new Set<number>()).add(to));
  const gates = new Set<number>();
  const taskOf = new Map(stuck.map(({ address, task }) => [address, task]));
  for (const { caller, hasReplied, task, stage } of stuck) {
    const from = hasReplied ? undefined : taskOf.get(caller);
    if (from !== undefined) add(from, task);
    if (gated.has(task) && (stage === Stage.Queued || stage === Stage.Parked)) gates.add(task);
  }
  for (const gate of gates) {
    for (const call of tasks.entries[gate].flatMap((entry) => entries.incoming[entry])) {
      const task = calls.fromTask[call];
      if ([...(edges.get(task) ?? [])].some((other) => other !== gate)) add(gate, task);
    }
  }
  return edges;
}

/** The error for requests that can never move again, if there are any. */
export function findDeadlock(replication: Replication): Diagnostic | undefined {
  const { network } = replication.blueprint;
  const stuck = stuckJobs(replication);
  const first = stuck.find((job) => job.stage === Stage.Queued) ?? stuck.find(isPassive);
  if (!first) return undefined;
  const edges = waitsFor(network, stuck, replication.plant.gated);
  const path = [first.task];
  for (;;) {
    const options = [...(edges.get(path[path.length - 1]) ?? [])];
    const next = options.find((task) => task !== path[path.length - 2]) ?? options[0];
    if (next === undefined) break;
    path.push(next);
    if (path.indexOf(next) < path.length - 1) break;
  }
  const last = path[path.length - 1];
  const names = path.slice(path.indexOf(last)).map((task) => `"${network.tasks.name[task]}"`);
  const cause =
    names.length > 1
      ? `task ${names[0]} waits for ${names.slice(1).join(", which waits for ")}. Break the cycle, or give these tasks more threads`
      : `requests wait at task ${names[0]} for a release or a join that nothing is left to bring. Check that each lock is released and each join is reached by all its branches`;
  return {
    severity: "error",
    code: "deadlock",
    message: `The model deadlocks: ${cause}.`,
    element: { kind: "task", name: network.tasks.name[last] },
  };
}

/** Whether a model has anything that can hold a request for ever: a lock, a join, or a cycle among its tasks. */
export function canDeadlock(network: Network): boolean {
  const { links, entries } = network;
  if (links.join.includes("and") || entries.lock.some((lock) => lock !== undefined)) return true;
  const called = calledTasks(network);
  const callers = called.map(() => 0);
  for (const task of called.flat()) callers[task]++;
  const free = callers.flatMap((count, task) => (count === 0 ? [task] : []));
  for (const task of free) for (const other of called[task]) if (--callers[other] === 0) free.push(other);
  return free.length < called.length;
}
