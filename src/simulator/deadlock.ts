import type { Diagnostic } from "../model/diagnostic";
import { type Network, NONE } from "../model/network";
import { holdsThread, type Job, Stage } from "./job";
import type { Machine } from "./machine";
import type { Station } from "./parts";
import type { Plant } from "./plant";
import { Users } from "./sources";

/** Stages that only another job can end. */
const isPassive = ({ stage }: Job): boolean =>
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

/** Which jobs may yet move. It errs toward saying that they may: a lock opens if anything that moves can reach it. */
class Liveness {
  readonly live = new Set<Job>();
  private readonly pending: Job[] = [];
  private readonly reached = new Set<number>();
  private readonly opened = new Set<Station>();
  private readonly queued = new Map<Station, Job[]>();
  private readonly called: number[][];

  constructor(
    { network }: Machine,
    private readonly plant: Plant,
    jobs: readonly Job[],
  ) {
    this.called = calledTasks(network);
    for (const job of jobs) {
      if (job.stage !== Stage.Queued && job.stage !== Stage.Parked) continue;
      if (this.queued.has(job.station)) this.queued.get(job.station)?.push(job);
      else this.queued.set(job.station, [job]);
    }
    for (const load of plant.loads) {
      if (load.due < Infinity) this.reach(load instanceof Users ? load.task : load.route.target.station.index);
    }
    for (const job of jobs) {
      const hasTimeout = job.attempt !== null && job.attempt.due < Infinity;
      if (hasTimeout) this.mark(job.attempt?.request);
      if (hasTimeout || !(isPassive(job) || job.stage === Stage.Parked)) this.mark(job);
    }
    for (let job = this.pending.pop(); job; job = this.pending.pop()) this.spreadFrom(job);
    for (const job of jobs) if (job.stage === Stage.AtJoin && this.live.has(job.root)) this.live.add(job);
  }

  private mark(job: Job | null | undefined): void {
    if (!job || this.live.has(job)) return;
    this.live.add(job);
    this.pending.push(job);
  }

  private spreadFrom(job: Job): void {
    if (!job.replied) this.mark(job.caller);
    this.mark(job.scope?.parent);
    for (const partner of job.scope?.partners ?? []) this.mark(partner);
    if (holdsThread(job)) this.open(job.station);
    this.reach(job.station.index);
  }

  private open(station: Station): void {
    if (this.opened.has(station)) return;
    this.opened.add(station);
    for (const job of this.queued.get(station) ?? []) this.mark(job);
  }

  private reach(first: number): void {
    const tasks = [first];
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      if (this.reached.has(task)) continue;
      this.reached.add(task);
      tasks.push(...this.called[task]);
      for (const station of this.plant.stations[task]) {
        if (station.gate !== null) this.open(station);
      }
    }
  }
}

/** For each task, the tasks that its stuck jobs wait for. A lock waits for the tasks that call it and are stuck elsewhere. */
function waitsFor({ calls, entries, tasks }: Network, stuck: readonly Job[]): Map<number, Set<number>> {
  const edges = new Map<number, Set<number>>();
  const add = (from: number, to: number): unknown => edges.set(from, (edges.get(from) ?? new Set<number>()).add(to));
  const gates = new Set<number>();
  for (const { caller, replied, station, stage } of stuck) {
    if (caller !== null && !replied) add(caller.station.index, station.index);
    if (station.gate !== null && (stage === Stage.Queued || stage === Stage.Parked)) gates.add(station.index);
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
export function findDeadlock(machine: Machine, plant: Plant): Diagnostic | undefined {
  const { network } = machine;
  const jobs = machine.jobs.filter((job) => job.stage !== Stage.Unused && job.stage !== Stage.Trail);
  const { live } = new Liveness(machine, plant, jobs);
  const stuck = jobs.filter((job) => !live.has(job));
  const first = stuck.find((job) => job.stage === Stage.Queued) ?? stuck.find(isPassive);
  if (!first) return undefined;
  const edges = waitsFor(network, stuck);
  const path = [first.station.index];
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
