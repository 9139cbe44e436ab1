import type { LockRole } from "../../model/model";
import { NONE } from "../../model/network";
import type { Path } from "./path";
import { reachable } from "./plan";
import { Kind, type Leaf, REPLIED, STRAND } from "./terms";

/** The role whose token each releasing role gives back. */
const GRANTED_BY: Partial<Record<LockRole, LockRole>> = { signal: "wait", "r-unlock": "r-lock", "w-unlock": "w-lock" };

export function grantsLock(role: LockRole | undefined): boolean {
  return role !== undefined && !GRANTED_BY[role];
}

/** Threads of a task that are held, for entries with one of `roles` if those are given. */
export function heldThreads({ marking, network }: Path, task: number, roles?: readonly LockRole[]): number {
  const { entries } = network;
  let held = 0;
  for (let run = 0; run < marking.runs; run++) {
    const { holds } = marking.leaf(run);
    for (let i = 0; i < holds.length; i++) {
      if (entries.task[holds[i]] !== task) continue;
      if (!roles || roles.includes(entries.lock[holds[i]] as LockRole)) held += marking.count(run);
    }
  }
  return held;
}

/** Requests that queue at a task for want of a thread; negative if threads are free. */
export function backlog(path: Path, task: number): number {
  const queued = path.marking.total((leaf) => leaf.kind === Kind.request && leaf.resource === task);
  return queued + heldThreads(path, task) - path.network.tasks.threads[task];
}

/** Messages in a task's buffer: those that queue, and those in service that have not passed their reply. */
export function buffered({ marking, network }: Path, task: number): number {
  return marking.total(({ kind, frame, resource }) => {
    if (!frame) return kind === Kind.request && resource === task;
    let root = frame;
    while (root.caller) root = root.caller;
    return network.entries.task[root.entry] === task && !(root.flags & (REPLIED | STRAND));
  });
}

/** The run of the held token that a request to `entry` would give back, or -1. */
export function tokenFor({ marking, network }: Path, entry: number): number {
  const { task, lock } = network.entries;
  const granting = GRANTED_BY[lock[entry] as LockRole];
  return marking.find(
    ({ kind, detail }) => kind === Kind.token && task[detail] === task[entry] && lock[detail] === granting,
  );
}

export function writerWaits({ marking, network, plan }: Path, task: number): boolean {
  const isWriter = ({ kind, resource, detail }: Leaf): boolean =>
    kind === Kind.request && resource === task && network.entries.lock[plan.portEntry[detail >> 1]] === "w-lock";
  return marking.find(isWriter) >= 0;
}

/** Writers go before readers. A lock lets the other side in as soon as its release begins. */
function lockAdmits(path: Path, task: number, entry: number, role: LockRole): boolean {
  const threads = path.network.tasks.threads[task];
  switch (role) {
    case "wait":
      return heldThreads(path, task) < threads;
    case "w-lock":
      return heldThreads(path, task, ["r-lock", "w-lock", "w-unlock"]) === 0;
    case "r-lock":
      if (writerWaits(path, task) || heldThreads(path, task, ["w-lock"]) > 0) return false;
      return heldThreads(path, task, ["r-lock", "r-unlock"]) < threads;
    default:
      return tokenFor(path, entry) >= 0;
  }
}

/** Whether an earlier request to `entry` still waits at a join across entries. */
function waitsAtJoin({ marking, network, plan }: Path, entry: number): boolean {
  const waiting = marking.find(
    ({ kind, detail }) =>
      kind === Kind.arrived &&
      plan.forkOf[network.activities.next[detail]] === NONE &&
      reachable(network, [network.entries.start[entry]], network.activities.next[detail]).has(detail),
  );
  return waiting >= 0;
}

/** The run of the first request in a task's queue that can be served now, or -1. */
export function nextRequest(path: Path, task: number): number {
  const { marking, network, plan } = path;
  for (let run = 0; run < marking.runs; run++) {
    const { kind, resource, detail } = marking.leaf(run);
    if (kind !== Kind.request || resource !== task) continue;
    const entry = plan.portEntry[detail >> 1];
    const role = network.entries.lock[entry];
    if (role) {
      if (lockAdmits(path, task, entry, role)) return run;
    } else if (heldThreads(path, task) >= network.tasks.threads[task]) return -1;
    else if (!plan.forks[entry] || !waitsAtJoin(path, entry)) return run;
  }
  return -1;
}
